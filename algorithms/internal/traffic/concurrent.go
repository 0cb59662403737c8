package traffic

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/internal/par"
)

// Concurrent finds the largest multiple of the demands that fits: it minimises
// the level θ subject to load ≤ θ · capacity on every link.
type Concurrent struct {
	*Flow
	Capacity []float64

	AtLeast float64 // the rate of Best
	Best    Routing // of the demands themselves

	// ByLengths is Σ length · capacity ÷ Σ demand · distance under Lengths, which no
	// rate can exceed. Until one has been computed it is +Inf.
	ByLengths float64
	Lengths   []float64

	ByCut  float64 // a positive rate that cannot be exceeded, from the caller
	Enough float64 // if positive, a rate beyond which nothing is wanted

	schedule
	level, peak float64 // θ, and the highest congestion
	typical     float64 // the mean price of the capacity that has one, weighted by price
	scratch     []float64
}

// NewConcurrent takes over a flow. With keepPaths, Best has its paths.
func NewConcurrent(f *Flow, byCut float64, keepPaths bool) *Concurrent {
	c := &Concurrent{Flow: f, Capacity: f.net.Capacities(), ByCut: byCut, Best: Routing{keepPaths: keepPaths}}
	for e, capacity := range c.Capacity {
		c.links[e] = link{limit: capacity / byCut, ceiling: math.Inf(1), barrier: 1 / capacity / idleBarrier}
	}
	return c
}

// CopyTo is [Flow.CopyTo] with the prices. Call Start on the copy.
func (c *Concurrent) CopyTo(other *Concurrent, pool *par.Pool) *Concurrent {
	if other == nil {
		other = &Concurrent{}
	}
	other.Flow, other.Capacity = c.Flow.CopyTo(other.Flow, pool), append(other.Capacity[:0], c.Capacity...)
	other.typical, other.level = c.typical, c.level
	return other
}

// AtMost is the least rate that is proven not to be exceeded.
func (c *Concurrent) AtMost() float64 { return min(c.ByCut, c.ByLengths) }

// aim is the least level worth reaching.
func (c *Concurrent) aim() float64 {
	if c.Enough > 0 {
		return 1 / min(c.AtMost(), c.Enough)
	}
	return 1 / c.AtMost()
}

// Start gives a path to each pair that has none, and forgets earlier results. It
// reports false if the pool stops or the limits look too tight. AtLeast stays 0 if
// a pair has no route.
func (c *Concurrent) Start(limits Limits) bool {
	c.AtLeast, c.ByLengths, c.schedule = 0, math.Inf(1), schedule{penalty: leastPenalty}
	c.reprice()
	if !c.round(math.Inf(1), limits) {
		return false
	}
	if c.Unrouted() != nil {
		return true
	}
	c.measure()
	if c.level = min(c.peak, (c.aim()+c.peak)/2); c.typical == 0 {
		crowded := 0.0
		for e, capacity := range c.Capacity {
			if c.links[e].load >= 0.999*c.level*capacity {
				crowded += capacity
			}
		}
		c.typical = 1 / crowded
	}
	return true
}

func (c *Concurrent) measure() {
	paths := c.recount()
	c.peak = 0
	for e, capacity := range c.Capacity {
		if load := c.links[e].load; load > 0 {
			c.peak = max(c.peak, load/capacity)
		}
	}
	if rate := (1 - route.Margin(3*paths)) / c.peak; rate > c.AtLeast {
		c.AtLeast = rate
		c.Best.take(c.Flow)
	}
}

// Improve runs one round towards a ratio of gap between AtMost and AtLeast. It
// reports false if the pool stops or the limits are reached.
func (c *Concurrent) Improve(gap float64, limits Limits) bool {
	tolerance := c.tolerance(1/c.aim()/c.AtLeast, gap, c.peak/c.level-1)
	c.setTerms(tolerance)
	slack := ignored * tolerance * c.level / c.totalDemand()
	going := c.round(slack, limits)
	for i := 0; i < rebalances && !c.pool.Stopped(); i++ {
		c.setLevel()
		c.rebalance(slack)
	}
	c.measure()
	c.setLevel()
	if c.AtLeast*gap < 1/c.aim() {
		c.boundByLengths(gap, !going)
	}
	c.advance(c.peak/c.level-1, c.gain/c.level/c.updateMultipliers())
	return going
}

// setTerms gives the barriers together a share of tolerance in the prices' volume, which is 1.
func (c *Concurrent) setTerms(tolerance float64) {
	crowding := 0.0
	for e, capacity := range c.Capacity {
		if l := &c.links[e]; capacity > 0 {
			l.limit = c.level * capacity
			crowding += min(1, l.crowding(l.load))
		}
	}
	for e, capacity := range c.Capacity {
		if l := &c.links[e]; capacity > 0 {
			l.slope, l.barrier = c.penalty*(l.multiplier+c.typical)/l.limit, tolerance/crowding/capacity
		}
	}
	c.setLevel()
}

// setLevel minimises the augmented Lagrangian over θ, which makes Σ price · capacity
// equal to 1. That sum is convex and falls with θ, so Newton's method rises to it.
func (c *Concurrent) setLevel() {
	c.level = c.aim()
	for range 50 {
		sum, slope := 0.0, 0.0
		for e, capacity := range c.Capacity {
			l := &c.links[e]
			l.limit = c.level * capacity
			if price := l.price(l.load); price > 0 {
				sum, slope = sum+price*capacity, slope+l.slope*capacity*capacity
			}
		}
		if c.Work += len(c.links) / 4; sum < 1.001 {
			break
		}
		c.level += (sum - 1) / slope
	}
	c.reprice()
}

// boundByLengths pays for a search from every source only every third round, or
// when the known paths suggest that the gap has closed.
func (c *Concurrent) boundByLengths(gap float64, last bool) {
	capacity := volume(c.Length, c.Capacity)
	hope := capacity / c.knownCost(c.Length)
	closing := hope < c.AtLeast*gap && c.gain < 10*(gap-1)*c.level
	if !(hope < c.AtMost()) || !closing && !last && c.rounds%3 != 2 {
		return
	}
	if bound := capacity / c.leastCost(c.Length); bound < c.ByLengths {
		c.ByLengths, c.Lengths = bound, append(c.Lengths[:0], c.Length...)
	}
}

// updateMultipliers sets them to the prices, scaled to a volume of 1, and returns
// the volume that they had.
func (c *Concurrent) updateMultipliers() float64 {
	c.scratch = c.prices(c.scratch)
	total := volume(c.scratch, c.Capacity)
	if total == 0 {
		return 1
	}
	c.typical = 0
	for e, capacity := range c.Capacity {
		price := c.scratch[e] / total
		c.links[e].multiplier, c.typical = price, c.typical+price*capacity*price
	}
	return total
}

// Change prepares a copy for other demands, in the order of the first ones, and for
// the loss of some links. Each pair keeps its shares of the paths that remain.
func (c *Concurrent) Change(demand []float64, lost []int32) {
	for _, e := range lost {
		c.Capacity[e], c.links[e], c.marked[e] = 0, link{barrier: math.Inf(1)}, true
	}
	same := true
	for i := range c.pairs {
		p := &c.pairs[i]
		if p.demand != demand[p.index] {
			p.demand, same = demand[p.index], false
		}
		if p.demand == 0 {
			p.paths = p.paths[:0]
		} else if len(lost) > 0 && c.usesMarked(p.paths) {
			c.dropMarked(p)
		}
	}
	for _, e := range lost {
		c.marked[e], c.links[e].load = false, 0
	}
	if !same {
		c.recount()
	}
}

func (f *Flow) usesMarked(paths []path) bool {
	for _, q := range paths {
		for _, e := range q.links {
			if f.marked[e] {
				return true
			}
		}
	}
	return false
}

// dropMarked moves a pair's flow from the paths with a marked link to its other paths.
func (f *Flow) dropMarked(p *pair) {
	add := func(share float64) {
		for _, q := range p.paths {
			for _, e := range q.links {
				f.links[e].load = max(0, f.links[e].load+share*q.flow)
			}
		}
	}
	add(-1)
	p.paths = slices.DeleteFunc(p.paths, func(q path) bool { return f.usesMarked([]path{q}) })
	p.scale()
	add(1)
}
