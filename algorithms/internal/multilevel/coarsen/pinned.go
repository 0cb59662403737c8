package coarsen

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/par"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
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
