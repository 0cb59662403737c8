package demand

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/bound"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// routeInBulk serves an undirected network with too many pairs for a path each.
// Trees suit pairs that lie close together. Flows to common roots suit those far
// apart, and raise the bound without giving loads.
func (s *solver) routeInBulk(answer *Answer, findCuts bool) {
	rate, load := s.routeOnTrees(s.bulkTrees, findCuts)
	if !s.Bound || rate == 0 {
		return
	}
	answer.Evidence.Routed, answer.Evidence.AtLeast, answer.Evidence.Routing.Load = true, rate, make([]float64, len(s.traffic.Links))
	for e, l := range s.traffic.Links {
		if a := s.Links.Arc(l.Src, l.Dst); a != graph.None {
			answer.Evidence.Routing.Load[e] = load[s.net.Links[a].Edge]
		}
	}
	if rate*s.gap < s.Found.Best() {
		rate = max(rate, bound.Demand(s.Task, s.demands.Graph))
	}
	answer.Lower = s.proven(rate)
}

// routeOnTrees routes all demands on each of count spanning forests, as far as
// each has room, and takes their cuts. Each forest avoids what the others fill.
func (s *solver) routeOnTrees(count int, findCuts bool) (rate float64, loads []float64) {
	random := s.Seed.For("bulk").Stream()
	packed, length := make([]float64, s.net.Edges()), make([]float64, len(s.net.Links))
	carried, peak := 0.0, 1.0
	for round := 0; round < count && !s.Pool.Stopped(); round++ {
		for a, l := range s.net.Links {
			length[a] = route.Power(1+packed[l.Edge]/peak, 3) / s.net.Cap.At(l.Edge)
		}
		f := tree.LowStretch(s.Graph, length, random)
		load, congestion := f.Loads(s.demands.Graph), make([]float64, s.net.Edges())
		for v, p := range f.Parent {
			for _, l := range s.net.At(graph.Node(v)) {
				if l.Head == p {
					congestion[l.Edge] = load[v] / s.net.Cap.At(l.Edge)
				}
			}
		}
		share := 1 / slices.Max(congestion)
		for e, x := range congestion {
			packed[e] += share * x
		}
		carried, peak = carried+share, slices.Max(packed)
		if scale := (1 - route.Margin(4*count)) / peak; carried*scale > rate {
			rate, loads = carried*scale, loads[:0]
			for e, x := range packed {
				loads = append(loads, x*scale*s.net.Cap.At(int32(e)))
			}
		}
		if findCuts {
			s.consider(s.subtrees(f, "routing"))
		}
	}
	return rate, loads
}
