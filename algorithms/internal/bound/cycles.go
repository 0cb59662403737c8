package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

const (
	firstPasses = 100  // of work, which the first cycle is planned for at most
	flowsShare  = 0.42 // of that, what its flows are sized for

	// The necks of all flows, in multiples of the aim.
	wantedNeck  = 5    // they must leave room for the flows that only pass by
	starvedNeck = 1.5  // with less, shifts cannot help
	starvedWork = 0.85 // and flows may take this share of the work

	firstShifts = 30 // they double with each cycle, as do the necks
	leastShifts = 10 // that new bushes must leave work for, or a third of that if the last ones stalled
	heldArcs    = 12e6
)

// cycles improves a mix by adding bushes and equalizing all that it holds, in turns of
// growing length. On a graph too large for that, it only adds flows.
type cycles struct {
	*prover
	held        equalizer
	workers     []*worker
	least, most float64 // the shares of the first cycle's work that new flows take
	mostArcs    int     // that the bushes may have
	mostWork    float64 // less than the budget at strong effort, since cycles converge sooner than cases do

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
	c.stage, c.least, c.most = stage{lengthPower: 2, rebalancings: 2, byCurrent: p.suitsCurrent}, 0.45, 0.6
	if p.smallWorld {
		c.rebalancings = 1 // the number of roots counts for more than each flow's quality
	}
	if p.uneven { // Only new flows find ways round a narrow edge, and only under sharp lengths.
		c.lengthPower, c.least, c.most = 3, 0.7, 0.8
	}
	if p.nesting = forShifts; !p.holds {
		p.nesting = forSumming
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
		work, shifts := float64(c.work), leastShifts
		if c.tired {
			shifts /= 3
		}
		if spare := c.until - work - float64(shifts*c.held.shiftWork()); c.held.bushes == nil || spare > work/4 && c.held.arcs < c.mostArcs {
			c.build(work+c.most*min(spare, max(c.flowsWork/flowsShare, 4*work)), max(wantedNeck*c.aim, 2*c.neck), enough)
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
		wanted := next < c.least*min(c.until, c.flowsWork/flowsShare) || c.neck < neck && next < most
		starved := c.neck < starvedNeck*c.aim && next < starvedWork*c.until
		more = (wanted || starved) && c.held.arcs < c.mostArcs && c.mayWork()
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
