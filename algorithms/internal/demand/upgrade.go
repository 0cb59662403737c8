package demand

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/traffic"
)

// Plan is capacity to add. Its lists follow Evidence.Links.
type Plan struct {
	// There is no plan, and Added is nil, if some demands have no route at any
	// capacity, or if there was no time or room to route them.
	Unroutable []graph.Edge

	Added   []float64
	Cost    float64
	Routing Routing // of UpgradeTo times the demands

	AtLeast float64   // no plan costs less
	Prices  []float64 // which prove it
}

// upgrade plans for s.UpgradeTo, given what routing has shown of the network as it is.
func (s *solver) upgrade(known Evidence) *Plan {
	m := len(s.traffic.Links)
	if s.flow != nil && s.flow.AtLeast >= s.UpgradeTo {
		return &Plan{Added: make([]float64, m), Prices: make([]float64, m), Routing: s.scaled(&s.flow.Best, s.UpgradeTo)}
	}
	if known.AtMost == 0 {
		if lost := s.traffic.Unroutable(make([]float64, m), s.matrix, s.wideLimits().Work, nil); lost != nil {
			return &Plan{Unroutable: lost}
		}
	}
	wanted, cost := slices.Clone(s.matrix), spread(graph.Filled(m, 1.0), s.traffic.Links, s.Costs)
	for i := range wanted {
		wanted[i].Capacity *= s.UpgradeTo
	}
	// The first plan is finished even if time is up, as a first cut is.
	flow := traffic.NewFlow(s.traffic, wanted, s.Seed.For("upgrade").Stream(), nil)
	u := traffic.NewUpgrade(flow, cost, s.KeepProof)
	if !u.Start(s.wideLimits()) {
		return &Plan{}
	}
	flow.Use(s.Pool)
	u.Try(s.cutPrices(cost))
	limits := s.laterLimits(flow.Work)
	limits.Work *= 2
	for round, going := 0, true; going && round < 2*s.rounds && !u.Done(s.upgradeGap); round++ {
		going = u.Improve(s.upgradeGap, limits)
	}
	return &Plan{Added: u.Added, Cost: u.Cost, Routing: s.scaled(&u.Best, 1), AtLeast: u.AtLeast, Prices: u.Prices}
}

// cutPrices prices the links of the best cut at the least of their costs.
func (s *solver) cutPrices(cost []float64) []float64 {
	prices, least := make([]float64, len(cost)), math.Inf(1)
	var crossing []int
	for e, l := range s.traffic.Links {
		if s.crosses(l, s.Found.Cuts()[0].Part) {
			crossing, least = append(crossing, e), min(least, cost[e])
		}
	}
	for _, e := range crossing {
		prices[e] = least
	}
	return prices
}
