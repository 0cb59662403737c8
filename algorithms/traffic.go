package algorithms

import (
	"cmp"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/demand"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Rates bracket the largest multiple of some demands that a network can carry.
type Rates struct {
	// Routed is false without a bound, or if there was no time or room to route.
	Routed bool

	AtLeast float64 // the rate of a real routing; 0 unless Routed
	AtMost  float64 // the least of a cut's objective and the bound from lengths
}

// Traffic is what a network can carry. With several matrices, its rates are those
// of the worst.
type Traffic struct {
	Rates

	// Links has the arcs, or the edges with Src < Dst, sorted. The lists of a Routing
	// and a Plan follow it.
	Links []Edge

	Routing Routing // of AtLeast times the demands, if Routed
	Matrix  int     // that Routing, Lengths and Unroutable are about

	// Lengths, where no cut proves AtMost, gives it as Σ length · capacity ÷ Σ demand ·
	// distance. A link without capacity has the length +Inf.
	Lengths []float64

	Unroutable []Edge // demands without a route, which make both rates 0
}

// Routing is a way to carry demands.
type Routing struct {
	Load []float64 // for each link

	// Flows, with Options.KeepProof, is the same by origin, sorted. Without
	// direction, a pair's origin is either of its nodes.
	Flows []Flow
}

// Flow is what goes from Src to Dst, on their link, of the traffic from Origin.
type Flow struct {
	Origin, Src, Dst int32
	Flow             float64
}

// Plan is capacity to add. There is none, and Added is nil, if some demands are
// Unroutable at any capacity, or if they were too many to route.
type Plan struct {
	Unroutable []Edge

	Added   []float64 // for each link
	Cost    float64
	Routing Routing // of UpgradeTo times the demands, which fits with Added to within rounding

	// No plan costs less than AtLeast: that is Σ demand · distance − Σ price · capacity
	// under Prices, none of which is above its link's cost.
	AtLeast float64
	Prices  []float64
}

// Scenario is what is proven of one matrix with one failure.
type Scenario struct {
	Matrix  int
	Failure int // -1 for the intact network
	Rates       // AtMost is +Inf if no demand is left
	Cut     int // the tightest found, in Result.Cuts; -1 if no demand is left
}

func reportTraffic(g *graph.Graph, e demand.Evidence, r *Result) {
	r.Traffic = &Traffic{
		Rates: Rates{e.Routed, e.AtLeast, e.AtMost}, Links: exportEdges(e.Links), Routing: exportRouting(e.Routing),
		Matrix: e.Matrix, Lengths: e.Lengths, Unroutable: exportEdges(e.Unroutable),
	}
	if p := e.Plan; p != nil {
		r.Upgrade = &Plan{
			Unroutable: exportEdges(p.Unroutable), Added: p.Added, Cost: p.Cost, Routing: exportRouting(p.Routing),
			AtLeast: p.AtLeast, Prices: p.Prices,
		}
	}
	place := addScenarioCuts(g, e.Scenarios, r)
	for _, s := range e.Scenarios {
		r.Scenarios = append(r.Scenarios, Scenario{s.Matrix, s.Failure, Rates{s.Routed, s.AtLeast, s.AtMost}, place[s.Cut]})
	}
}

// addScenarioCuts ranks the scenarios' cuts among the result's, and returns their places.
func addScenarioCuts(g *graph.Graph, scenarios []demand.Scenario, r *Result) map[*search.Candidate]int {
	type entry struct {
		Cut
		of *search.Candidate
	}
	var entries []entry
	for _, cut := range r.Cuts {
		entries = append(entries, entry{Cut: cut})
	}
	place := map[*search.Candidate]int{nil: -1}
	for _, s := range scenarios {
		if _, seen := place[s.Cut]; seen {
			continue
		}
		place[s.Cut] = 0
		if i := slices.IndexFunc(r.Cuts, func(c Cut) bool { return slices.Equal(c.Part, s.Cut.Part) }); i >= 0 {
			entries[i].of = s.Cut
			continue
		}
		cut := describe(g, s.Cut.Part, s.Cut.Value, nil)
		cut.Unrefined, cut.Method = r.Cuts[0].Unrefined, s.Cut.Method
		entries = append(entries, entry{cut, s.Cut})
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.Objective, b.Objective) })
	r.Cuts = r.Cuts[:0]
	for i, e := range entries {
		if r.Cuts = append(r.Cuts, e.Cut); e.of != nil {
			place[e.of] = i
		}
	}
	return place
}

func exportEdges(list []graph.Edge) []Edge {
	edges := slices.Grow([]Edge(nil), len(list))
	for _, e := range list {
		edges = append(edges, Edge(e))
	}
	return edges
}

func exportRouting(r demand.Routing) Routing {
	routing := Routing{Load: r.Load}
	for _, f := range r.Flows {
		routing.Flows = append(routing.Flows, Flow(f))
	}
	return routing
}
