package demand

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/bound"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

const (
	unprovenDivisor = 3        // without a bound to prove, the routing gets this many times less
	leastRoom       = 24 << 20 // the edges that paths may store, on any graph
	roomPerEdge     = 8        // and for each edge, where that is more
	sweptSources    = 2        // each time that cuts are read from the lengths
)

// route routes the demands, looks for cuts at congested edges, and returns the rate
// that it has proven.
func (s *solver) route() float64 {
	if s.Pool.Stopped() || math.IsInf(s.Found.Best(), 1) {
		return 0
	}
	edges := s.Graph.Edges()
	budget, room, rounds := max(s.routeWork, s.routePerEdge*edges), max(leastRoom, roomPerEdge*edges), s.rounds
	flow := route.NewFlow(s.net, s.demands, s.Found.Best(), s.Seed.For("routing").Stream(), s.Pool)
	if !flow.Start(budget, room) {
		return s.proven(s.routeInBulk())
	}
	if !s.Bound {
		budget, rounds = budget/unprovenDivisor, rounds/unprovenDivisor
	}
	open := func() bool { return flow.Rate*s.gap < s.Found.Bar() && !s.Pool.Stopped() }
	look := 1
	for round := 1; open(); round++ {
		more := flow.Rate*s.gap < s.Found.Best() || round < 4
		more = flow.Improve(budget, room) && round < rounds && more
		if s.Refine && open() && (round >= look || !more) {
			s.consider(s.lengthCuts(flow, round))
			look = round + 1 + round/2
		}
		if !more {
			break
		}
	}
	return s.proven(flow.Rate)
}

// proven is the bound to report for a rate. One that misses the best cut by
// rounding alone is raised to it, where whole numbers rule out any cut between.
func (s *solver) proven(rate float64) float64 {
	if !s.Bound {
		return 0
	}
	best := s.Found.Cuts()[0]
	if rate > best.Objective*(1-1e-8) && graph.Whole(s.Graph.Cap) && graph.Whole(s.demands.Cap) &&
		bound.Closes(rate, best.Capacity, s.demands.Cut(best.Part), graph.Total(s.demands.Cap)/2) {
		return max(rate, best.Objective)
	}
	return rate
}

// lengthCuts proposes cuts from the routing's lengths, in which bottlenecks are long:
// those of a low-stretch tree, and balls around the most congested sources.
func (s *solver) lengthCuts(flow *route.Flow, round int) []proposal {
	sources := flow.Strained(sweptSources)
	proposed := make([][]proposal, 1+len(sources))
	s.net.Each(s.Pool, len(proposed), func(i int) {
		if i > 0 {
			proposed[i] = s.balls(flow.Length, sources[i-1])
			return
		}
		length := make([]float64, len(s.net.Links))
		for a, l := range s.net.Links {
			length[a] = flow.Length[l.Edge]
		}
		proposed[i] = s.subtrees(tree.LowStretch(s.Graph, length, s.Seed.For("jams").At(round).Stream()), "routing")
	})
	return slices.Concat(proposed...)
}

// balls proposes the best balls around centre. They are the subtrees of a path
// that visits the nodes by distance.
func (s *solver) balls(length []float64, centre graph.Node) []proposal {
	paths := route.NewSearch(s.net)
	paths.Reset(length, centre)
	paths.Finish(s.Pool)
	parent := graph.Filled[graph.Node](s.net.Nodes(), graph.None)
	for i, v := range paths.Order[1:] {
		parent[paths.Order[i]] = v
	}
	return s.subtrees(tree.NewForest(parent), "routing")
}
