package coarsen

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

// Constrained is a Hierarchy for a goal that is not plain, which the task's samples
// know nothing of. If parts must be connected, no cluster spans two components.
func Constrained(g *graph.Graph, goal constraint.Goal, random *rng.Stream, pool *par.Pool) *jtree.Sample {
	var class []int32
	if goal.Connected {
		if component, count := g.Components(nil); count > 1 {
			class = component
		}
	}
	sample, _ := withinClasses(g, withPins(g, class), 3*coreNodes(goal), random, pool)
	return sample
}

// withPins splits classes, which may be nil, until the nodes of each have the same
// Fixed and Home marks.
func withPins(g *graph.Graph, class []int32) []int32 {
	for _, pins := range [][]int32{g.Fixed, g.Home} {
		if pins == nil {
			continue
		}
		label := make([]int32, len(pins))
		for v, p := range pins {
			label[v] = p + 1
		}
		if class != nil {
			label = intersect(class, label, int(max(slices.Max(class), slices.Max(label)))+1)
		}
		class = label
	}
	return class
}

// clusters is jtree.Coarsen by the sum of the graph's weights, each as a share of its
// total, so that no cluster is heavy in any.
func clusters(g *graph.Graph, class []int32, floor int, random *rng.Stream, pool *par.Pool) (jtree.Level, *graph.Graph) {
	if g.More == nil {
		return jtree.Coarsen(g, class, floor, random, pool)
	}
	sum := make([]float64, g.Nodes())
	for _, weight := range append([][]float64{g.Weight}, g.More...) {
		if total := graph.Total(weight); total > 0 {
			for v, w := range weight {
				sum[v] += w / total
			}
		}
	}
	level, core := jtree.Coarsen(g.Reweighted(sum), class, floor, random, pool)
	level.Graph, core.Weight = g, graph.PartWeights(g.Weight, level.Cluster, core.Nodes())
	return level, core
}
