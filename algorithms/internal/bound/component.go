package bound

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// component is a connected piece of the input graph.
type component struct {
	graph  *graph.Graph
	nodes  []graph.Node // the input node that each of its nodes is; nil if they are the same
	mass   []float64
	inside float64 // the sum of mass
}

// piecesFrom returns those of count labelled pieces that have at least this mass.
func piecesFrom(least float64, g *graph.Graph, mass []float64, label []int32, count int) []component {
	totals := graph.PartWeights(mass, label, count)
	if count == 1 && totals[0] >= least {
		return []component{{graph: g, mass: mass, inside: totals[0]}}
	}
	var pieces []component
	first, members := graph.Group(label, count)
	local := graph.Filled[graph.Node](g.Nodes(), graph.None)
	for i, total := range totals {
		if nodes := members[first[i]:first[i+1]]; total >= least {
			pieces = append(pieces, component{g.Induced(nodes, local), nodes, pick(mass, nodes), total})
		}
	}
	return pieces
}

// heaviestComponent also returns the mass in all other components.
func heaviestComponent(g *graph.Graph, mass []float64) (c component, outside float64) {
	label, count := g.Components(nil)
	totals := graph.PartWeights(mass, label, count)
	slices.Sort(totals)
	return piecesFrom(totals[count-1], g, mass, label, count)[0], graph.Total(totals[:count-1])
}

// within returns the parts of a component's nodes.
func within(c component, part []int32) []int32 {
	if c.nodes == nil {
		return part
	}
	return pick(part, c.nodes)
}

// side returns the cut of n nodes that has these in part 1.
func side(n int, members []graph.Node) []int32 {
	part := make([]int32, n)
	for _, v := range members {
		part[v] = 1
	}
	return part
}

// pick returns the values at the given places.
func pick[T int32 | float64](values []T, places []int32) []T {
	picked := make([]T, len(places))
	for i, at := range places {
		picked[i] = values[at]
	}
	return picked
}
