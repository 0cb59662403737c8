// Package initial is the initial partitioning phase of the multilevel method: greedy
// graph growing for two parts, recursive bisection for more, and bin packing where
// edges do not matter.
package initial

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
)

const (
	smallLevel = 1000   // nodes, up to which a level is cheap enough for restarts
	largeCore  = 20_000 // nodes, as very many parts need, from which one try is enough
	tinyCore   = 24     // nodes, few enough that one move shifts a whole community
	tinyTries  = 4      // bisections of such a core
)

// Partitioner cuts the coarse levels of its uncoarsener's graph, towards that one's
// goal. It is for one goroutine.
type Partitioner struct {
	refine.Uncoarsener
	Tries int // bisections of a core
}

// tries returns the cuts of count calls of try on g, which may run side by side. Once time is
// up, only the first is made.
func (p *Partitioner) tries(count int, g *graph.Graph, try func(*Partitioner) refine.Cut) []refine.Cut {
	cuts := make([]refine.Cut, count)
	p.Each(count, g, func(i int, u *refine.Uncoarsener) {
		if i == 0 || !p.Pool().Stopped() {
			cuts[i] = try(p.with(u))
		}
	})
	return slices.DeleteFunc(cuts, func(c refine.Cut) bool { return c.Part == nil })
}

func (p *Partitioner) with(u *refine.Uncoarsener) *Partitioner {
	return &Partitioner{Uncoarsener: *u, Tries: p.Tries}
}

// Cuts returns several cuts of a core, best first, each improved by FM. Two parts come
// from greedy graph growing (Karypis and Kumar), and more from recursive bisection.
// Where nodes are fixed, or connected parts must share out several components, a further
// cut grows from those.
func (p *Partitioner) Cuts(core *graph.Graph) []refine.Cut {
	cuts, grow := p.relaxed(core, (*Partitioner).cuts), core.Fixed != nil
	if p.Goal.Connected && !grow {
		_, components := core.Components(nil)
		grow = components > 1
	}
	if grow {
		cuts = append(cuts, p.improved(core, Spread(core, p.Goal, p.Random())))
	}
	return refine.Best(cuts, len(cuts))
}

func (p *Partitioner) cuts(core *graph.Graph) []refine.Cut {
	goal := p.GoalOn(core)
	tries := p.Tries
	if goal.Parts() > 2 {
		tries = 1
	}
	return refine.Best(p.tries(tries, core, func(p *Partitioner) refine.Cut {
		if goal.Parts() == 2 {
			p.Refiner.Grow(core, goal, graph.Node(p.Random().Intn(core.Nodes())), p.target(core))
		} else {
			p.Refiner.Load(core, goal, refine.Cut{Part: p.shuffledBisection(core, goal)})
		}
		p.Improve(core)
		return p.Refiner.Cut()
	}), tries)
}

// Restarts bisects a small level several times, each through a hierarchy of its own.
// That finds the cuts whose sides are several communities with little between them.
func (p *Partitioner) Restarts(g *graph.Graph) []refine.Cut {
	if p.Goal.Parts() > 2 || g.Nodes() > smallLevel {
		return nil
	}
	return p.relaxed(g, func(p *Partitioner, g *graph.Graph) []refine.Cut {
		return p.tries(p.Tries/2, g, func(p *Partitioner) refine.Cut { return p.bisect(g, p.GoalOn(g)) })
	})
}

// target draws a weight for part 1 from those that the limits allow.
func (p *Partitioner) target(core *graph.Graph) float64 {
	total := graph.Total(core.Weight)
	least, most := total-p.Goal.Max[0], min(total, p.Goal.Max[1])
	return least + (most-least)*p.Random().Float()
}
