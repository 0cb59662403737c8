package demand

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/bound"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/traffic"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

const (
	unprovenDivisor = 3 // without a bound to prove, the routing gets this many times less
	sweptSources    = 2 // each time that cuts are read from the lengths
)

// bulkWillDo reports whether routing on trees can answer the question.
func (s *solver) bulkWillDo() bool {
	return !s.Links.Directed && s.Closed == nil && !s.KeepProof && !s.Scenarios
}

// route brackets the rate of the matrix, and may look for cuts at congested links.
func (s *solver) route(answer *Answer, findCuts bool) {
	if s.Pool.Stopped() || math.IsInf(s.Found.Best(), 1) {
		return
	}
	defer func() { answer.Evidence.AtMost = min(answer.Evidence.AtMost, s.Found.Best()) }()
	pairs := slices.Clone(s.pairs)
	for i, amount := range spread(make([]float64, len(pairs)), pairs, s.matrix) {
		pairs[i].Capacity = amount
	}
	flow := traffic.NewConcurrent(traffic.NewFlow(s.traffic, pairs, s.Seed.For("routing").Stream(), s.Pool), s.Found.Best(), s.KeepProof)
	if s.bulkWillDo() && !flow.Start(s.limits()) {
		s.routeInBulk(answer, findCuts)
		return
	}
	if !s.bulkWillDo() && !flow.Start(s.wideLimits()) {
		return
	}
	e := &answer.Evidence
	for _, i := range flow.Unrouted() {
		e.Unroutable, e.AtMost = append(e.Unroutable, pairs[i]), 0
	}
	if e.Unroutable != nil {
		e.Routed, e.Routing.Load = true, make([]float64, len(e.Links))
		return
	}
	s.flow = flow
	if s.improveFlow(findCuts); !s.Bound {
		return
	}
	e.Routed, e.AtLeast, e.Routing, answer.Lower = true, flow.AtLeast, s.scaled(&flow.Best, flow.AtLeast), s.proven(flow.AtLeast)
	if flow.ByLengths < s.Found.Best() {
		e.AtMost, e.Lengths = flow.ByLengths, flow.Lengths
	}
}

func (s *solver) improveFlow(findCuts bool) {
	flow, limits, rounds := s.flow, s.limits(), s.rounds
	if !s.bulkWillDo() {
		limits = s.laterLimits(flow.Work)
	}
	if !s.Bound {
		limits.Work, rounds = limits.Work/unprovenDivisor, rounds/unprovenDivisor
	}
	cutsWanted := func() bool { return findCuts && flow.AtLeast*s.gap < s.Found.Bar() && !s.Pool.Stopped() }
	open := func() bool {
		flow.ByCut = s.Found.Best()
		return flow.AtLeast*s.gap < flow.AtMost() && !s.Pool.Stopped()
	}
	for round, look, going := 1, 1, true; going && (open() || round < 4 && cutsWanted()); round++ {
		if going = flow.Improve(s.gap, limits) && round < rounds; s.Proven != nil && !s.Scenarios {
			s.Proven(flow.AtLeast)
		}
		if cutsWanted() && (round >= look || !going || !open()) {
			s.consider(s.lengthCuts(flow.Flow, round))
			look = round + 1 + round/2
		}
	}
}

// scaled returns a multiple of a routing.
func (s *solver) scaled(r *traffic.Routing, by float64) Routing {
	scaled := Routing{Load: slices.Clone(r.Load), Flows: r.ByOrigin(s.traffic)}
	scaled.scale(by)
	return scaled
}

// proven is the bound to report for a rate. One that misses the best cut by
// rounding alone is raised to it, where whole numbers rule out any cut between.
func (s *solver) proven(rate float64) float64 {
	best := s.Found.Cuts()[0]
	if rate > best.Objective*(1-1e-8) && graph.Whole(s.capacity.Out) && graph.Whole(s.demands.Out) &&
		bound.Closes(rate, best.Capacity, s.demands.Cut(best.Part), s.demands.Cap.Total()/2) {
		return max(rate, best.Objective)
	}
	return rate
}

// lengthCuts proposes cuts from the routing's lengths, in which bottlenecks are long:
// those of a low-stretch tree, and balls around the most congested sources.
func (s *solver) lengthCuts(flow *traffic.Flow, round int) []proposal {
	sources := flow.Strained(sweptSources)
	proposed := make([][]proposal, 1+len(sources))
	s.net.Each(s.Pool, len(proposed), func(i int) {
		if i > 0 {
			proposed[i] = s.balls(flow.Length, sources[i-1])
			return
		}
		length := s.edgeLengths(flow.Length)
		proposed[i] = s.subtrees(tree.LowStretch(s.Graph, length, s.Seed.For("jams").At(round).Stream()), "routing")
	})
	return slices.Concat(proposed...)
}

// edgeLengths gives each arc of the graph the longer of its edge's two directions.
func (s *solver) edgeLengths(length []float64) []float64 {
	longer := graph.Filled(s.net.Edges(), 1e-200)
	for e, l := range s.traffic.Links {
		if a := s.Links.Arc(l.Src, l.Dst); a != graph.None && length[e] < math.Inf(1) {
			edge := s.net.Links[a].Edge
			longer[edge] = max(longer[edge], length[e])
		}
	}
	arcs := make([]float64, len(s.net.Links))
	for a, l := range s.net.Links {
		arcs[a] = longer[l.Edge]
	}
	return arcs
}

// balls proposes the best balls around centre. They are the subtrees of a path
// that visits the nodes by distance.
func (s *solver) balls(length []float64, centre graph.Node) []proposal {
	order := s.traffic.Nearest(length, centre)
	parent := graph.Filled[graph.Node](s.net.Nodes(), graph.None)
	for i, v := range order[1:] {
		parent[order[i]] = v
	}
	return s.subtrees(tree.NewForest(parent), "routing")
}
