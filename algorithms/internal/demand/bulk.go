package demand

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/bound"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// routeInBulk proves a rate where there are too many pairs for a path each.
// Trees suit pairs that lie close together, and flows to common roots those far apart.
func (s *solver) routeInBulk() float64 {
	rate := s.routeOnTrees(2 * s.leastTrees)
	if s.Bound && rate*s.gap < s.Found.Best() {
		rate = max(rate, bound.Demand(s.Task, s.demands))
	}
	return rate
}

// routeOnTrees routes all demands on each of count spanning forests, as far as
// each has room, and takes their cuts. Each forest avoids what the others fill.
func (s *solver) routeOnTrees(count int) (rate float64) {
	random := s.Seed.For("bulk").Stream()
	packed, length := make([]float64, len(s.net.Cap)), make([]float64, len(s.net.Links))
	carried, peak := 0.0, 1.0
	for round := 0; round < count && !s.Pool.Stopped(); round++ {
		for a, l := range s.net.Links {
			length[a] = route.Power(1+packed[l.Edge]/peak, 3) / s.net.Cap[l.Edge]
		}
		f := tree.LowStretch(s.Graph, length, random)
		load, congestion := f.Loads(s.demands), make([]float64, len(s.net.Cap))
		for v, p := range f.Parent {
			for _, l := range s.net.At(graph.Node(v)) {
				if l.Head == p {
					congestion[l.Edge] = load[v] / s.net.Cap[l.Edge]
				}
			}
		}
		share := 1 / slices.Max(congestion)
		for e, x := range congestion {
			packed[e] += share * x
		}
		carried, peak = carried+share, slices.Max(packed)
		rate = max(rate, carried/peak*(1-route.Margin(4*count)))
		if s.Refine {
			s.consider(s.subtrees(f, "routing"))
		}
	}
	return rate
}
