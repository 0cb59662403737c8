package traffic

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/route"
)

// Upgrade finds the cheapest capacity to add so that the demands fit: it minimises
// Σ cost · max(0, load − capacity).
//
// Under any prices from 0 up to the costs, a plan costs at least Σ price · (load −
// capacity), and so at least Σ demand · distance − Σ price · capacity.
type Upgrade struct {
	*Flow

	Added []float64 // for each link
	Cost  float64   // of Added
	Best  Routing   // which fits once Added is there, to within rounding

	AtLeast float64   // no plan costs less
	Prices  []float64 // which prove it

	schedule
	capacity, cost []float64
	typical        float64 // the mean cost of what the best plan adds
	now, misplaced float64 // the cost of the present flow, and the part that is on links priced below their cost
	clean          bool    // Added has nothing on such links
	withinGap      int     // the rounds that have ended within the gap
	scratch        []float64
}

// NewUpgrade takes over a new flow, and the cost of a unit of capacity on each link.
func NewUpgrade(f *Flow, cost []float64, keepPaths bool) *Upgrade {
	u := &Upgrade{
		Flow: f, Cost: math.Inf(1), Best: Routing{keepPaths: keepPaths}, Prices: make([]float64, len(cost)),
		schedule: schedule{penalty: leastPenalty}, capacity: f.net.Capacities(), cost: cost,
	}
	for e, capacity := range u.capacity {
		if u.links[e] = (link{limit: capacity, ceiling: cost[e], barrier: cost[e]}); capacity == 0 {
			u.links[e].multiplier = cost[e]
		}
	}
	return u
}

// Start gives each pair a path, as all must have one. It reports false if the pool
// stops or the limits look too tight.
func (u *Upgrade) Start(limits Limits) bool {
	if u.reprice(); !u.round(math.Inf(1), limits) || u.Unrouted() != nil {
		return false
	}
	u.measure(1)
	return true
}

// Done reports whether the plan is within gap of the best, and free of the slivers
// that an unsettled flow leaves on full links.
// After settling rounds within the gap, slivers are accepted.
func (u *Upgrade) Done(gap float64) bool {
	const settling = 25
	return u.Cost == 0 || u.Cost <= u.AtLeast*gap && (u.clean || u.withinGap >= settling)
}

// measure prefers a clean plan to one that is cheaper by less than gap.
func (u *Upgrade) measure(gap float64) {
	rounding := route.Margin(3 * u.recount())
	u.scratch, u.now, u.misplaced = u.scratch[:0], 0, 0
	volume := 0.0
	for e, capacity := range u.capacity {
		l, added := &u.links[e], 0.0
		if l.load > capacity*(1+rounding) {
			added = l.load - capacity
		}
		u.scratch, u.now, volume = append(u.scratch, added), u.now+added*u.cost[e], volume+added
		if l.price(l.load) < u.cost[e] {
			u.misplaced += added * u.cost[e]
		}
	}
	if 0 < u.now && u.now <= u.Cost { // following a worse flow too would swing between two plans
		u.typical = u.now / volume
	}
	goodAndClean := func(cost float64, clean bool) bool { return clean && cost <= u.AtLeast*gap }
	if goodAndClean(u.now, u.misplaced == 0) || u.now < u.Cost && !goodAndClean(u.Cost, u.clean) {
		u.Added, u.Cost, u.clean = append(u.Added[:0], u.scratch...), u.now, u.misplaced == 0
		u.Best.take(u.Flow)
	}
}

// Improve runs one round towards a ratio of gap between Cost and AtLeast. It reports
// false if the pool stops or the limits are reached.
func (u *Upgrade) Improve(gap float64, limits Limits) bool {
	tolerance := u.tolerance(u.Cost/u.AtLeast, gap, 0)
	u.setTerms(tolerance, gap)
	slack := ignored * tolerance * u.Cost / u.totalDemand()
	going := u.round(slack, limits)
	for i := 0; i < rebalances && !u.pool.Stopped(); i++ {
		u.rebalance(slack)
	}
	u.recount()
	u.boundByPrices(gap, !going)
	u.measure(gap)
	u.scratch = u.prices(u.scratch)
	for e, price := range u.scratch {
		u.links[e].multiplier = price
	}
	if u.Cost <= u.AtLeast*gap {
		u.withinGap++
	}
	u.advance(u.misplaced, u.gain)
	return going
}

// setTerms gives the barriers together a share of tolerance in the cost. It aims
// just below each capacity, so that the flow settles inside it, for a third of the gap.
// Links that get less count as slightly dearer, so that among equal plans one with few
// links wins (reweighted ℓ1 minimisation, by Candès, Wakin and Boyd).
func (u *Upgrade) setTerms(tolerance, gap float64) {
	var crowding, priced float64
	for e := range u.links {
		l := &u.links[e]
		crowding += min(u.cost[e], u.typical) * l.crowding(l.load) * l.load
		priced += l.multiplier * l.limit
	}
	spare := min(1e-3, (gap-1)/3*u.Cost/priced)
	most := slices.Max(u.Added)
	negligible := 0.01 * u.Cost / u.typical / float64(len(u.links)) // a narrower link's price would only jump
	for e, capacity := range u.capacity {
		l := &u.links[e]
		l.ceiling = u.cost[e] * (1 + (gap-1)/2*(1-u.Added[e]/most))
		if l.barrier = min(u.cost[e], u.typical) * tolerance * u.Cost / crowding; capacity > 0 {
			l.limit, l.slope = capacity*(1-spare), u.penalty*(l.multiplier+u.typical)/max(capacity, negligible)
		}
	}
	u.reprice()
}

// boundByPrices tries the prices and the lengths in turn, cut off at the costs.
func (u *Upgrade) boundByPrices(gap float64, last bool) {
	if u.scratch = u.prices(u.scratch); u.rounds%2 == 1 {
		copy(u.scratch, u.Length)
	}
	for e, cost := range u.cost {
		u.scratch[e] = min(u.scratch[e], cost)
	}
	hope := u.knownCost(u.scratch) - volume(u.scratch, u.capacity)
	if !(hope > u.AtLeast) || hope*gap < u.Cost && !last && u.rounds%3 != 2 {
		return
	}
	u.Try(u.scratch)
}

// Try raises AtLeast to the bound from some prices, each from 0 up to its link's cost.
func (u *Upgrade) Try(prices []float64) {
	if bound := u.leastCost(prices)*(1-route.Margin(3*u.stored)) - volume(prices, u.capacity); bound > u.AtLeast {
		u.AtLeast, u.Prices = bound, slices.Clone(prices)
	}
}
