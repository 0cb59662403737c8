package initial

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/coarsen"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
)

// partsAfterDeadline is the most parts that are still bisected once time is up.
const partsAfterDeadline = 64

// bisect cuts a small graph by a multilevel cycle of its own, with one cut on each level.
func (p *Partitioner) bisect(g *graph.Graph, goal constraint.Goal) refine.Cut {
	sub := *p
	sub.Graph, sub.Goal, sub.Tries, sub.Beam = g, goal, tinyTries, 0
	sample := coarsen.Hierarchy(g, tinyCore, p.Random, p.Pool)
	return sub.Uncoarsen(sample, sub.Cuts(sample.Core))
}

// shuffledBisection is recursiveBisection with parts of different sizes in random order,
// since it matters which of them share a side.
func (p *Partitioner) shuffledBisection(g *graph.Graph, goal constraint.Goal) []int32 {
	if goal.Even() {
		return p.recursiveBisection(g, goal)
	}
	order := p.Random.Perm(goal.Parts())
	return graph.Pick(order, p.recursiveBisection(g, goal.Of(order)))
}

// recursiveBisection cuts g into the goal's k parts, in O((n + m) log k) for each try.
func (p *Partitioner) recursiveBisection(g *graph.Graph, goal constraint.Goal) []int32 {
	parts := goal.Parts()
	if parts == 1 {
		return make([]int32, g.Nodes())
	}
	if g.Nodes() <= parts {
		return graph.NewSets(g.Nodes())
	}
	if p.Pool.Stopped() && p.Goal.Parts() > partsAfterDeadline {
		return inOrder(g.Weight, parts)
	}
	bisection, sides := goal.Bisect(g)
	cuts := []refine.Cut{p.bisect(g, bisection)}
	for len(cuts) < p.Tries/8 && g.Nodes() < largeCore && !p.Pool.Stopped() {
		cuts = append(cuts, p.bisect(g, bisection))
	}
	part := refine.Best(cuts, 1)[0].Part
	start, members := graph.Group(part, 2)
	local := graph.Filled[graph.Node](g.Nodes(), graph.None)
	for side, within := range sides {
		nodes := members[start[side]:start[side+1]]
		for i, own := range p.recursiveBisection(g.Induced(nodes, local), within) {
			part[nodes[i]] = own + int32(side*sides[0].Parts())
		}
	}
	return part
}
