package coarsen

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	smallPiece = 1.0 / 8 // of the smallest limit
	tightRoom  = 1.25    // the limits over the total weight, up to which few parts are small
)

// Kernel contracts the nodes that the goal keeps together, and returns the kernel's
// node for each node of g, or nil if nothing is contracted. O(n + m).
//
// The fixed nodes of a part become one, unless parts must be connected. Then a piece
// that hangs on a cut vertex, and is too light to hold a part, joins that vertex: no
// single move could take the two along.
func Kernel(g *graph.Graph, goal constraint.Goal, pool *par.Pool) (*graph.Graph, []graph.Node) {
	var attempts []graph.Sets
	switch {
	case goal.Connected:
		total := graph.Total(g.Weight)
		// With many parts, the others have room for all of one. Small pieces are still
		// of little use as parts.
		least, small := goal.Least(total), smallPiece*slices.Min(goal.Max)
		if small > least && graph.Total(goal.Max) <= tightRoom*total {
			attempts = append(attempts, hanging(g, small))
		}
		attempts = append(attempts, hanging(g, least))
	case g.Fixed != nil:
		sets, first := graph.NewSets(g.Nodes()), graph.Filled[graph.Node](goal.Parts(), graph.None)
		for v, p := range g.Fixed {
			if p != graph.None && first[p] == graph.None {
				first[p] = graph.Node(v)
			} else if p != graph.None {
				sets.Union(first[p], graph.Node(v))
			}
		}
		attempts = append(attempts, sets)
	}
	for _, sets := range attempts {
		if cluster, count := sets.Labels(); count < g.Nodes() && count >= goal.Parts() {
			if kernel := g.Contract(cluster, count, pool); slices.Max(kernel.Weight) <= slices.Max(goal.Max) {
				return kernel, cluster
			}
		}
	}
	return g, nil
}

// hanging joins the pieces below a weight to their cut vertices, as far as marks agree.
func hanging(g *graph.Graph, weight float64) graph.Sets {
	sets := graph.NewSets(g.Nodes())
	for v, up := range g.Hanging(weight) {
		if up != graph.None && (g.Fixed == nil || g.Fixed[v] == graph.None || g.Fixed[v] == g.Fixed[up]) &&
			(g.Home == nil || g.Home[v] == g.Home[up]) {
			sets.Union(graph.Node(v), up)
		}
	}
	return sets
}
