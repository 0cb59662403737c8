package evolve

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
)

// mqiArcs is the most of a side that MQI takes on, since flows take more than linear time.
const mqiArcs = 1 << 20

// lowDegrees returns a cut whose side keeps its nodes of the lowest degrees, up to mqiArcs, as
// the small sparse cuts of a network lie among those. It is nil if that is all or none of them.
func lowDegrees(g *graph.Graph, part []int32, side int32) []int32 {
	const highest = 1 << 10
	var arcs [highest + 1]int
	for v, p := range part {
		if degree := g.Degree(graph.Node(v)); p == side {
			arcs[min(degree, highest)] += int(degree)
		}
	}
	left, last := mqiArcs, int32(0)
	for ; arcs[last] <= left; last++ {
		if left -= arcs[last]; last == highest {
			return nil
		}
	}
	part = slices.Clone(part)
	for v, p := range part {
		degree := g.Degree(graph.Node(v))
		if p == side && min(degree, highest) == last {
			left -= int(degree)
		}
		if p == side && (min(degree, highest) > last || min(degree, highest) == last && left < 0) {
			part[v] = 1 - side
		}
	}
	if !slices.Contains(part, side) {
		return nil
	}
	return part
}

// mqiOnSides finds the best subset of each side of a cut, by MQI. Any small cut that
// the given one does not run through is such a subset. It skips a narrow boundary on a
// large graph, where the flows are slow and the levels show small cuts well.
func (r *Ratio) mqiOnSides(balanced refine.Cut) {
	p := r.all
	var subsets [2]refine.Cut
	p.task.Pool.Each(2, func(side int) {
		c := p.newCycle(p.seed.For("trim").At(side))
		c.Refiner.Load(p.g, p.goal, refine.Cut{Part: slices.Clone(balanced.Part)})
		if c.Refiner.WideBoundary() || len(p.g.Head) <= 4*p.plan.Corridor {
			if part := lowDegrees(p.g, balanced.Part, int32(side)); part != nil {
				c.Refiner.Load(p.g, p.goal, refine.Cut{Part: part})
			}
			c.Refiner.MQI(int32(side), len(p.g.Head))
			subsets[side] = c.Local(c.Refiner.Cut())
		}
	})
	for _, cut := range subsets {
		if cut.Part != nil {
			p.rank(cut, "core")
		}
	}
}
