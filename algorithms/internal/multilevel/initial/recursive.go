package initial

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/coarsen"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
)

// partsAfterDeadline is the most parts that are still bisected once time is up.
const partsAfterDeadline = 64

func (p *Partitioner) hurried() bool {
	return p.Pool().Stopped() && p.Goal.Parts() > partsAfterDeadline
}

// bisect cuts a small graph by a multilevel cycle of its own.
func (p *Partitioner) bisect(g *graph.Graph, goal constraint.Goal) refine.Cut {
	sub := *p
	sub.Graph, sub.Goal, sub.Tries = g, goal, tinyTries
	sample := coarsen.Hierarchy(g, tinyCore, p.Random(), p.Pool())
	return sub.Uncoarsen(sample, sub.Cuts(sample.Core)[0])
}

// shuffledBisection is deep with parts of different sizes in random order,
// since it matters which of them share a side.
func (p *Partitioner) shuffledBisection(g *graph.Graph, goal constraint.Goal) []int32 {
	if goal.Even() {
		return p.deep(g, goal)
	}
	order := p.Random().Perm(goal.Parts())
	return graph.Pick(order, p.deep(g, goal.Of(order)))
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
	if p.hurried() {
		return inOrder(g.Weight, parts)
	}
	part, first := p.halve(g, goal), []int32{0, int32(parts / 2), int32(parts)}
	if parts > 2 {
		p.inBlocks(g, part, 2, func(p *Partitioner, side int, sub *graph.Graph) ([]int32, int32) {
			return p.recursiveBisection(sub, goal.Range(first[side], first[side+1])), first[side]
		})
	}
	return part
}

// halve cuts g between the first half of the goal's parts and the rest.
func (p *Partitioner) halve(g *graph.Graph, goal constraint.Goal) []int32 {
	tries, halves := 1, goal.Grouped(g, []int32{0, int32(goal.Parts() / 2), int32(goal.Parts())})
	if g.Nodes() < largeCore {
		tries = max(1, p.Tries/8)
	}
	return refine.Best(p.tries(tries, g, func(p *Partitioner) refine.Cut { return p.bisect(g, halves) }), 1)[0].Part
}
