package evolve

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/coarsen"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/initial"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

// freshFrom is the share of the weight that must be free to move, for a partition made
// from nothing to stand a chance.
const freshFrom = 0.3

// repair searches from the nodes' homes. Each member is a V-cycle, in which weight
// shifts on the coarse levels first (Schloegel, Karypis and Kumar's multilevel diffusion).
// Where much may move, a new partition with matched numbers joins them (their
// scratch-remap).
func (p *population) repair() {
	t := p.task
	members := make([]refine.Cut, 1+max(1, p.plan.samples/2))
	t.Pool.Each(len(members), func(i int) {
		if c := p.newCycle(p.seed.For("repair").At(i)); i == 0 {
			members[i] = c.inPlace(t.Refine)
		} else if t.Refine && !t.Pool.Stopped() {
			members[i] = c.diffuse()
		}
	})
	p.keep(members)
	if p.members[0].Excess > 0 || p.freeShare() >= freshFrom {
		p.keep(append(p.members, p.remapped()...))
	}
	p.plan.generations /= 4
	p.improve()
	p.rankRepairs()
}

// inPlace repairs the start on the graph itself.
func (c *cycle) inPlace(improve bool) refine.Cut {
	start := initial.Spread(c.Graph, c.Goal, c.Random())
	c.Refiner.Load(c.Graph, c.Goal, refine.Cut{Part: slices.Clone(start)})
	if c.Refiner.FM(0, 0); c.Refiner.Score().Excess > 0 {
		c.Refiner.Load(c.Graph, c.Goal, refine.Cut{Part: start})
		c.Refiner.BalanceThriftily()
	}
	if improve {
		c.Improve(c.Graph)
	}
	return c.Refiner.Cut()
}

// diffuse repairs the start on a hierarchy that keeps its parts.
func (c *cycle) diffuse() refine.Cut {
	sample := coarsen.Constrained(c.Graph, c.Goal, c.Random(), c.Pool())
	c.Refiner.Load(sample.Core, c.GoalOn(sample.Core), refine.Cut{Part: initial.Spread(sample.Core, c.Goal, c.Random())})
	c.Improve(sample.Core)
	return c.Uncoarsen(sample, c.Refiner.Cut())
}

// freeShare is the share of the weight that has no part yet, or may leave it.
func (p *population) freeShare() float64 {
	free, total := p.goal.Moves.Max, graph.Total(p.g.Weight)
	if total == 0 {
		return 1
	}
	for v, home := range p.g.Home {
		if home == graph.None && (p.g.Fixed == nil || p.g.Fixed[v] == graph.None) {
			free += p.g.Weight[v]
		}
	}
	return free / total
}

// remapped searches as if there were no start, and numbers the best results after it.
func (p *population) remapped() []refine.Cut {
	fresh := *p
	fresh.g, fresh.goal.Moves = p.g.Marked(graph.Marks{More: p.g.More, Fixed: p.g.Fixed}), nil
	fresh.breed(nil)
	cuts := fresh.members[:min(p.plan.offspring, len(fresh.members))]
	p.task.Pool.Each(len(cuts), func(i int) {
		c := p.newCycle(p.seed.For("remap").At(i))
		initial.MatchHomes(p.g, p.goal, cuts[i].Part)
		c.Refiner.Load(p.g, p.goal, cuts[i])
		if c.Refiner.FM(0, 0); p.task.Refine {
			c.Improve(p.g)
		}
		cuts[i] = c.Refiner.Cut()
	})
	return cuts
}

// rankRepairs ranks the best member, and those that cut more. One that cuts less does
// not gain enough for what it moves.
func (p *population) rankRepairs() {
	t, best := p.task, math.Inf(1)
	r := refine.New(rng.Seed(0).Stream(), t.Pool)
	for _, member := range p.members {
		member.Part = slices.Clone(member.Part)
		r.Load(p.g, p.goal, member)
		r.ReturnHome()
		cut := t.Judge(p.onInput(member.Part), "repair")
		if math.IsInf(best, 1) {
			best = cut.Objective
		}
		if !t.Refine {
			t.Found.SawUnrefined(cut.Objective)
		}
		if cut.Objective >= best {
			t.Found.Add(cut)
		}
		if t.Found.Bar() <= best && cut.Feasible() {
			return
		}
	}
}
