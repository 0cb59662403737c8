// Package demand finds the cut with the least capacity for the demand that
// crosses it, the generalized sparsest cut, and brackets by routing the multiple
// of the demands that fits. It also plans upgrades, and answers many scenarios.
package demand

import (
	"cmp"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/digraph"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/traffic"
)

// plan is what an effort spends.
type plan struct {
	bulkTrees int // on which demands are routed, where they are too many for paths

	refined int // the cuts of each batch that are improved

	routeWork    int     // the links that the routing may scan, on any graph
	routePerEdge int     // and for each edge, where that is more
	rounds       int     // the most rounds of routing
	gap          float64 // at which the routing stops

	upgradeGap   float64 // at which the search for an upgrade stops
	scenarioGap  float64 // likewise for a scenario
	scenarioWork int     // that all scenarios share, for those that are not among the worst
}

var plans = [...]plan{
	search.Fast:    {bulkTrees: 2, refined: 1, routeWork: 20e6, routePerEdge: 30, rounds: 12, gap: 1.02, upgradeGap: 1.03, scenarioGap: 1.02, scenarioWork: 100e6},
	search.Default: {bulkTrees: 6, refined: 3, routeWork: 200e6, routePerEdge: 200, rounds: 100, gap: 1.002, upgradeGap: 1.005, scenarioGap: 1.005, scenarioWork: 2e9},
	search.Strong:  {bulkTrees: 32, refined: 8, routeWork: 2000e6, routePerEdge: 4000, rounds: 600, gap: 1.0001, upgradeGap: 1.001, scenarioGap: 1.001, scenarioWork: 40e9},
}

// ways holds the network in the forms that routing needs, and the plan of work.
type ways struct {
	*Problem
	plan
	net     *route.Network // of the graph's edges
	traffic *traffic.Network
}

func newWays(p *Problem, t *search.Task) ways {
	plan, budget := plans[t.Effort], int(min(1e6, max(1, t.Budget)))
	if plan.routeWork, plan.rounds = plan.routeWork*budget, plan.rounds*budget; t.Gap > 0 {
		plan.gap = min(plan.gap, max(t.Gap, 1+1e-9))
	}
	unbuilt := slices.Clone(p.Costs)
	for i := range unbuilt {
		unbuilt[i].Capacity = 0
	}
	links := union(p.Links.List(), unbuilt)
	return ways{p, plan, route.NewNetwork(p.Links.Graph), traffic.NewNetwork(p.Links.Nodes(), links, p.Links.Directed, p.Closed)}
}

const (
	leastRoom   = 24 << 20 // the links that paths may store, on any graph
	roomPerLink = 8        // and for each link, where that is more
)

func (w ways) limits() traffic.Limits {
	links := len(w.traffic.Links)
	return traffic.Limits{Work: max(w.routeWork, w.routePerEdge*links), Room: max(leastRoom, roomPerLink*links)}
}

// wideLimits are for a first round that routing on trees cannot replace.
func (w ways) wideLimits() traffic.Limits {
	return traffic.Limits{Work: 40 * w.limits().Work, Room: 10 * w.limits().Room}
}

// laterLimits leave room for some rounds after such a first one.
func (w ways) laterLimits(firstWork int) traffic.Limits {
	return traffic.Limits{Work: max(w.limits().Work, min(20, w.rounds/5)*firstWork), Room: w.wideLimits().Room}
}

// solver works on one matrix.
type solver struct {
	*search.Task
	ways

	matrix            []graph.Edge
	capacity, demands *digraph.Graph
	tried             map[uint64]bool // the cuts already judged
	everyNode         uint64          // the hash of all nodes

	flow *traffic.Concurrent // on the pairs of all matrices; nil if they were not routed on paths
}

// newSolver adds its cuts to t.Found, judged by t.Evaluate.
func newSolver(t *search.Task, w ways, capacity *digraph.Graph, matrix []graph.Edge) *solver {
	n := t.Graph.Nodes()
	return &solver{
		Task: t, ways: w, matrix: matrix, capacity: capacity,
		demands: digraph.Build(n, matrix, t.Graph.Weight, capacity.Directed), tried: map[uint64]bool{}, everyNode: hash(graph.NewSets(n)),
	}
}

// solve looks for cuts, unless all have been tried, and routes the matrix.
func (s *solver) solve(enumerated bool) Answer {
	lost := s.addUnroutable(enumerated)
	if !enumerated && s.Found.Bar() > 0 {
		s.consider(append(s.treeCuts(), s.nodeCuts()...))
	}
	answer := Answer{Evidence: Evidence{Links: s.traffic.Links, AtMost: s.Found.Best(), Unroutable: lost}}
	switch {
	case lost != nil || s.Found.Best() == 0:
		answer.Evidence.AtMost, answer.Evidence.Routed = 0, true
		answer.Evidence.Routing.Load = make([]float64, len(s.traffic.Links))
	case s.Bound || s.Refine && !enumerated:
		s.route(&answer, s.Refine && !enumerated)
	}
	return answer
}

// addUnroutable returns the demands that have no route. It adds the cuts around
// what their origins reach, of most demand first.
func (s *solver) addUnroutable(enumerated bool) []graph.Edge {
	hops := traffic.Hops(s.traffic.Capacities())
	lost := s.traffic.Unroutable(hops, s.matrix, s.limits().Work, s.Pool)
	largest := slices.Clone(lost)
	slices.SortStableFunc(largest, func(a, b graph.Edge) int { return cmp.Compare(b.Capacity, a.Capacity) })
	for i := 0; i < min(len(largest), 4*s.Found.Top()-3) && !enumerated; i++ {
		s.Found.AddUnrefined(s.Judge(s.reached(hops, largest[i].Src), "components"))
	}
	return lost
}

// reached returns the cut that has in part 0 the nodes to which origin can send.
func (w ways) reached(length []float64, origin graph.Node) []int32 {
	part := graph.Filled[int32](w.traffic.Nodes(), 1)
	for _, v := range w.traffic.Nearest(length, origin) {
		part[v] = 0
	}
	return part
}
