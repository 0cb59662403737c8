package evolve

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/coarsen"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Partition adds partitions with little capacity between their parts to t.Found. If
// none is allowed, it returns the one that came closest.
func Partition(t *search.Task, goal constraint.Goal, marks graph.Marks) (closest []int32) {
	g := t.Graph
	if marks.More != nil || marks.Pinned() {
		g = g.Marked(marks)
	}
	kernel, cluster := coarsen.Kernel(g, goal, t.Pool)
	p := newPopulation(t, kernel, goal, t.Samples.Usual())
	p.cluster = cluster
	if marks.Fixed != nil && goal.Moves == nil {
		p.plan.AnnealWide *= 2 // the edges of fixed nodes widen the boundary, and so each sweep
	}
	if goal.Moves != nil {
		p.repair()
	} else if !p.packComponents() {
		p.search(nil)
	}
	if p.packNodes(); math.IsInf(t.Found.Best(), 1) {
		return p.onInput(p.members[0].Part)
	}
	return nil
}
