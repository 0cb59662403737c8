// Package initial is the initial partitioning phase of the multilevel method: greedy
// graph growing for two parts, recursive bisection for more, and bin packing where
// edges do not matter.
package initial

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
	"github.com/cutsql/cutsql/algorithms/internal/par"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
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
	Tries     int // bisections of a core
	KWayTries int // recursive bisections of a core, for more than two parts
	Random    *rng.Stream
	Pool      *par.Pool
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
		cuts = append(cuts, p.improved(core, Spread(core, p.Goal, p.Random)))
	}
	return refine.Best(cuts, len(cuts))
}

func (p *Partitioner) cuts(core *graph.Graph) []refine.Cut {
	goal := p.GoalOn(core)
	tries := p.Tries
	if goal.Parts() > 2 {
		tries = min(p.KWayTries, 1+largeCore/core.Nodes())
	}
	var cuts []refine.Cut
	for len(cuts) == 0 || len(cuts) < tries && !p.Pool.Stopped() {
		if goal.Parts() == 2 {
			p.Refiner.Grow(core, goal, graph.Node(p.Random.Intn(core.Nodes())), p.target(core))
		} else {
			p.Refiner.Load(core, goal, refine.Cut{Part: p.shuffledBisection(core, goal)})
		}
		p.Improve(core)
		cuts = append(cuts, p.Refiner.Cut())
	}
	return refine.Best(cuts, tries)
}

// Restarts bisects a small level several times, each through a hierarchy of its own.
// That finds the cuts whose sides are several communities with little between them.
func (p *Partitioner) Restarts(g *graph.Graph) []refine.Cut {
	if p.Goal.Parts() > 2 || g.Nodes() > smallLevel {
		return nil
	}
	return p.relaxed(g, func(p *Partitioner, g *graph.Graph) (cuts []refine.Cut) {
		for len(cuts) < p.Tries/2 && !p.Pool.Stopped() {
			cuts = append(cuts, p.bisect(g, p.GoalOn(g)))
		}
		return cuts
	})
}

// Periphery cuts the periphery of a network off its dense centre, by greedy growing in
// which any node may be next. Clustering hides that cut, since it joins peripheral
// nodes to their hubs. O(m log n).
func (p *Partitioner) Periphery(g *graph.Graph) refine.Cut {
	return p.relaxed(g, (*Partitioner).periphery)[0]
}

func (p *Partitioner) periphery(g *graph.Graph) []refine.Cut {
	goal, total := p.GoalOn(g), graph.Total(g.Weight)
	target := total - goal.Max[0]
	if goal.Ratio {
		target = p.target(g)
	}
	p.Refiner.Grow(g, goal, graph.None, target)
	p.Improve(g)
	return []refine.Cut{p.Refiner.Cut()}
}

// target draws a weight for part 1 from those that the limits allow.
func (p *Partitioner) target(core *graph.Graph) float64 {
	total := graph.Total(core.Weight)
	least, most := total-p.Goal.Max[0], min(total, p.Goal.Max[1])
	return least + (most-least)*p.Random.Float()
}
