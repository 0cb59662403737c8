// Package demand finds the cut with the least capacity for the demand that
// crosses it, the generalized sparsest cut, and proves a bound by routing.
package demand

import (
	"cmp"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/sparsify"
)

// plan is what an effort spends.
type plan struct {
	treeWork, leastTrees, mostTrees int // congestion-weighted trees: the edges that they visit, and their number

	refined int // the cuts of each batch that are improved

	routeWork    int     // the links that the routing may scan, on any graph
	routePerEdge int     // and for each edge, where that is more
	rounds       int     // the most rounds of routing
	gap          float64 // at which the routing stops
}

var plans = [...]plan{
	search.Fast:    {treeWork: 100_000, leastTrees: 1, mostTrees: 4, refined: 1, routeWork: 20e6, routePerEdge: 30, rounds: 6, gap: 1.02},
	search.Default: {treeWork: 400_000, leastTrees: 3, mostTrees: 12, refined: 3, routeWork: 100e6, routePerEdge: 200, rounds: 45, gap: 1.002},
	search.Strong:  {treeWork: 4_000_000, leastTrees: 16, mostTrees: 64, refined: 8, routeWork: 2000e6, routePerEdge: 4000, rounds: 600, gap: 1.0001},
}

// solver is the state of one solve.
type solver struct {
	task
	plan
	net       *route.Network
	sampled   *graph.Graph    // the demands, or a sample of them that only ranks the cuts of trees
	tried     map[uint64]bool // the cuts already judged, by the smaller hash of their sides
	everyNode uint64          // the hash of all nodes
}

// solve adds cuts to t.Found, and returns a lower bound.
func solve(t task) (lower float64) {
	s := &solver{task: t, plan: plans[t.Effort], sampled: t.demands, tried: map[uint64]bool{}, everyNode: hash(graph.NewSets(t.Graph.Nodes()))}
	apart := s.addComponents()
	if t.Found.Bar() == 0 {
		return 0
	}
	s.net = route.NewNetwork(t.Graph)
	trees := s.treeCount()
	if trees >= sparsifyFrom {
		s.sampled = sparsify.Sparsify(t.demands, t.Seed.For("steering").Stream())
	}
	s.consider(append(s.treeCuts(trees), s.nodeCuts()...))
	if apart || !t.Refine && !t.Bound {
		return 0
	}
	return s.route()
}

// addComponents adds the components that some demand leaves, most demand first,
// and reports whether there are any.
func (s *solver) addComponents() bool {
	label, count := s.Graph.Components(nil)
	leaving := crossing(s.demands, label, count)
	order := graph.NewSets(count)
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(leaving[b], leaving[a]) })
	for _, c := range order[:min(count, 2*s.Found.Top()-1)] {
		if leaving[c] > 0 {
			s.Found.AddUnrefined(s.Judge(only(label, c), "components"))
		}
	}
	return leaving[order[0]] > 0
}

// crossing sums the edges of g that leave each of count labelled sets.
func crossing(g *graph.Graph, label []int32, count int) []float64 {
	sum := make([]float64, count)
	for v, own := range label {
		heads, caps := g.Arcs(graph.Node(v))
		for i, u := range heads {
			if label[u] != own {
				sum[own] += caps[i]
			}
		}
	}
	return sum
}

// only returns the cut that has the nodes of one label in part 1.
func only(label []int32, chosen int32) []int32 {
	part := make([]int32, len(label))
	for v, l := range label {
		if l == chosen {
			part[v] = 1
		}
	}
	return part
}
