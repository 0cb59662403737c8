package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

const (
	firstPasses  = 100  // of work, which the first cycle is planned for at most
	flowsShare   = 0.42 // of that, what its flows should take
	mostFlowWork = 0.6  // of a cycle's work, what they may take
	starvedWork  = 0.85 // and if their necks are too narrow for shifts to help

	starvedNeck = 1.5 // times the aim, below which they are
	wantedNeck  = 5   // times the aim: the necks must leave room for the flows that only pass by

	firstShifts = 30 // they double with each cycle, as do the necks
	leastShifts = 10 // that new bushes must leave work for
	heldArcs    = 12e6
)

// cycles improves a mix by adding bushes and equalizing all that it holds, in turns of
// growing length. On a graph too large for that, it only adds flows.
type cycles struct {
	*prover
	held     equalizer
	workers  []*worker
	mostArcs int     // that the bushes may have
	mostWork float64 // less than the budget at strong effort, since cycles converge sooner than cases do

	neck    float64 // the bound that the necks of all flows would allow
	touched int     // the edges of the flows since the lengths were set
	shifts  int     // for the next cycle
	tired   bool    // the last cycle's shifts stopped helping
}

// newCycles takes how many times the default work the prover may spend.
func newCycles(p *prover, workers int, factor float64) *cycles {
	factor = max(1, factor)
	c := &cycles{prover: p, mostArcs: int(heldArcs * min(2, factor)), mostWork: p.budget / math.Pow(factor, 0.25), shifts: firstShifts}
	c.held.region, p.flowsWork = p.region, flowsShare*min(p.budget, firstPasses*float64(p.pass()))
	if c.stage = (stage{lengthPower: 1, focus: 1, rebalancings: 2, byCurrent: p.suitsCurrent}); p.smallWorld {
		c.lengthPower, c.rebalancings = 2, 1 // the number of roots counts for more than each flow's quality
	}
	if p.nesting = forShifts; !p.holds {
		c.lengthPower, p.nesting = 2, forSumming
	}
	c.workers = make([]*worker, workers)
	p.net.Each(p.pool, workers, func(i int) {
		if c.workers[i] = newWorker(p.region); p.smallWorld {
			c.workers[i].firstRoot, c.workers[i].rootStep = graph.Node(i), graph.Node(workers)
		}
	})
	return c
}

// improve implements method.
func (c *cycles) improve(enough func(lower float64) bool) {
	c.until = min(c.until, c.mostWork)
	if !c.holds {
		c.build(c.until, math.Inf(1), enough)
		return
	}
	for !enough(c.lower) && c.mayWork() && !c.hasStalled() {
		if c.tired && c.held.arcs >= c.mostArcs {
			c.held.settle()
			c.settle()
		}
		work, left := float64(c.work), c.until-float64(c.work)
		if spare := left - float64(leastShifts*c.held.shiftWork()); c.held.bushes == nil || spare > left/3 && c.held.arcs < c.mostArcs {
			c.build(work+mostFlowWork*min(spare, max(c.flowsWork/flowsShare, 4*work)), max(wantedNeck*c.aim, 2*c.neck), enough)
		} else if c.tired {
			return
		}
		if c.held.bushes != nil && !enough(c.lower) && !c.shift(enough) {
			return
		}
	}
}

// shift equalizes the bushes, and reports whether any work is left.
func (c *cycles) shift(enough func(lower float64) bool) bool {
	each := c.held.shiftWork()
	affordable := int(c.until-float64(c.work))/each - 1 // less one for rounding
	if affordable < 1 {
		return false
	}
	shifts := affordable
	if 2*affordable > 5*c.shifts {
		shifts, c.shifts = c.shifts, 2*c.shifts
	}
	made := c.held.equalize(shifts, enough)
	c.work, c.tired, c.unsettled = c.work+each*(1+made), made < shifts, c.held.round()
	c.findLevel()
	return made < affordable
}

// build adds flows until the work is about most, or their necks allow so high a bound.
func (c *cycles) build(most, neck float64, enough func(lower float64) bool) {
	flows, edges := make([]*flow, len(c.workers)), c.net.Edges()
	for more, stale := c.mayWork(), true; more && !enough(c.lower); {
		if stale {
			c.reprice()
			c.touched = 0
		}
		seed, before := c.random.Seed(), c.work
		c.net.Each(c.pool, len(flows), func(i int) { flows[i] = c.workers[i].route(seed.At(i).Stream()) })
		if c.pool.Stopped() {
			break // the flows may be incomplete
		}
		for _, f := range flows {
			c.take(f)
		}
		next := float64(c.work + (c.work-before)/2)
		more = (next < most || c.neck < starvedNeck*c.aim && next < starvedWork*c.until) && c.neck < neck && c.held.arcs < c.mostArcs && c.mayWork()
		// Small flows share the steps that take O(m).
		if stale = 2*c.touched >= edges || c.scaledBy == 0; stale && more {
			c.findLevel()
		} else if more {
			for _, f := range flows {
				c.lengthen(f)
			}
		}
	}
	c.findLevel()
}

// take adds a flow to the mix, with a share that follows its strength.
func (c *cycles) take(f *flow) {
	if c.touched, c.work, c.flows = c.touched+len(f.edges), c.work+f.work, c.flows+1; !f.usable() {
		return
	}
	weight := c.join(f)
	if c.neck += f.neck * f.gain / f.whole; !c.holds {
		c.note(f, weight)
		return
	}
	f.bush.weight = weight
	if c.held.hold(f); c.keep {
		c.unsettled = append(c.unsettled, weighted(weight, f.record))
	}
}

// finish implements method.
func (c *cycles) finish() (balls [][]graph.Node) {
	for _, w := range c.workers {
		balls = append(balls, w.order)
	}
	return balls
}
