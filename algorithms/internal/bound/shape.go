package bound

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

const hubs = 32 // about how many roots a default budget has for flows of one root each

// needsManyRoots reports whether a graph is like a random one, in which no ball has room
// inside for several roots, and lacks hubs that could take a flow of this capacity.
func needsManyRoots(g *graph.Graph, hops, capacity float64) bool {
	return hops <= 1+1.5*randomHops(g) && hubCapacity(g) < capacity/2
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
