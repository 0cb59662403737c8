package bound

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

const (
	hubs = 32 // about how many roots a default budget has for flows of one root each

	thinDegree  = 8    // the mean degree below which a node has too few arcs to spread its load
	evenMeans   = 1.25 // the most that the mean of even capacities is above their harmonic mean
	ballNodes   = 100  // that get numbers in a row
	widestRange = 1e4  // of the capacities in a circuit, which is solved in single precision
)

// shape is what decides how a graph's flows are made.
type shape struct {
	size         int     // in nodes
	hops         float64 // about the mean distance in edges
	smallWorld   bool    // that is about as short as in a random graph
	uneven       bool    // the capacities vary so much that a few edges decide the bound
	suitsCurrent bool    // electrical flows are worth their cost
}

func shapeOf(g *graph.Graph, hops float64) shape {
	s := shape{size: g.Nodes(), hops: hops, smallWorld: hops <= 1+1.5*randomHops(g)}
	s.suitsCurrent = (s.smallWorld || len(g.Head) < thinDegree*g.Nodes()) && g.Nodes() >= leastCircuit && highest(g.Cap.Occurring()) <= widestRange*slices.Min(g.Cap.Occurring())
	capacities, inverses := g.Cap.Occurring(), 0.0
	for _, capacity := range capacities {
		inverses += 1 / capacity
	}
	s.uneven = graph.Total(capacities)*inverses > evenMeans*float64(len(capacities))*float64(len(capacities))
	return s
}

// randomHops is about the mean distance in a random graph with the same degrees.
func randomHops(g *graph.Graph) float64 {
	onward := 0.0
	for v := range graph.Node(g.Nodes()) {
		onward += float64(g.Degree(v)) * float64(g.Degree(v)-1) / float64(len(g.Head))
	}
	return math.Log(float64(g.Nodes())) / math.Log(max(2, onward))
}

// hubCapacity is the capacity at the few nodes that have the most.
func hubCapacity(g *graph.Graph) float64 {
	volume := g.Volumes()
	slices.Sort(volume)
	return graph.Total(volume[max(0, len(volume)-hubs):])
}

// breadthFirst lists the nodes from the one of highest degree, and returns their mean
// number of steps from it.
func breadthFirst(g *graph.Graph) (order []graph.Node, hops float64) {
	start := graph.Node(0)
	for v := range graph.Node(g.Nodes()) {
		if g.Degree(v) > g.Degree(start) {
			start = v
		}
	}
	depth := make([]int32, g.Nodes()) // from 1
	order, depth[start] = append(make([]graph.Node, 0, len(depth)), start), 1
	for i := 0; i < len(order); i++ {
		heads, _ := g.Arcs(order[i])
		for _, u := range heads {
			if depth[u] == 0 {
				order, depth[u] = append(order, u), depth[order[i]]+1
				hops += float64(depth[order[i]])
			}
		}
	}
	return order, hops / float64(len(order))
}

// inBalls lists the nodes in small balls, each grown from the first node in order that is in none yet.
func inBalls(g *graph.Graph, order []graph.Node) []graph.Node {
	listed, taken := make([]graph.Node, 0, len(order)), make([]bool, len(order))
	for _, start := range order {
		if taken[start] {
			continue
		}
		first := len(listed)
		listed, taken[start] = append(listed, start), true
		for i := first; i < len(listed) && len(listed) < first+ballNodes; i++ {
			heads, _ := g.Arcs(listed[i])
			for _, u := range heads {
				if !taken[u] {
					listed, taken[u] = append(listed, u), true
				}
			}
		}
	}
	return listed
}
