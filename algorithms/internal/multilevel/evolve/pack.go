package evolve

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/multilevel/coarsen"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/initial"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
)

// packComponents ranks a cut of whole components, which has capacity 0. It reports
// whether that is allowed and no further cuts are wanted.
func (p *population) packComponents() bool {
	// No cluster joins a component with an edge to another, and a core is quicker to search.
	if p.goal.Plain(p.g) {
		if core := coarsen.Trunk(p.task.Samples, p.goal, p.task.Pool); core != p.task.Graph && core.Edges() > 0 {
			if _, count := core.Components(nil); count == 1 {
				return false
			}
		}
	}
	part := initial.Components(p.g, p.goal)
	if part == nil {
		return false
	}
	p.task.Found.AddUnrefined(p.task.Judge(p.onInput(part), "components"))
	return p.task.Found.Bar() == 0
}

// packNodes is the last resort where node weights leave so little room that the
// search found no allowed cut: it packs the nodes by weight alone, and refines that.
func (p *population) packNodes() {
	t := p.task
	if !math.IsInf(t.Found.Best(), 1) {
		return
	}
	c := p.newCycle(p.seed.For("pack"))
	for _, part := range initial.Packings(p.g, p.goal) {
		t.Found.AddUnrefined(t.Judge(p.onInput(slices.Clone(part)), "packing"))
		if t.Refine {
			c.Refiner.Load(p.g, p.goal, refine.Cut{Part: part})
			c.Improve(p.g)
			p.rank(c.Polish(c.Refiner.Cut()), "packing")
		}
	}
}
