package demand

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/digraph"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// subtrees proposes the best cuts of one edge of f, in either direction. On a
// tree, no cut of several edges is better than the best of those (Corollary 4.4).
func (s *solver) subtrees(f *tree.Forest, method string) []proposal {
	if s.Pool.Stopped() {
		return nil
	}
	objective, part := cheaperWay(s.capacity.AtSubtrees(f), s.demands.AtSubtrees(f))
	var proposals []proposal
	for _, v := range search.BestSubtrees(f, objective, s.bar(objective), s.wanted()) {
		proposals = append(proposals, proposal{f.Subtree(v), part[v], objective[v], method})
	}
	return proposals
}

// bar is the objective from which a cut is not worth sorting among the others.
func (s *solver) bar(objective []float64) float64 {
	bar := s.Found.Bar()
	if s.Found.Top() == 1 {
		bar = min(bar, slices.Min(objective))
	}
	return math.Nextafter(refineWithin*bar, math.Inf(1))
}

// nodeCuts proposes the best cuts of one node. They cost next to nothing, and
// give an answer even when there is no time for trees.
func (s *solver) nodeCuts() []proposal {
	if !s.Refine && !s.Pool.Stopped() {
		return nil
	}
	objective, part := cheaperWay(s.capacity.AtNodes(), s.demands.AtNodes())
	bar := s.bar(objective)
	var proposals []proposal
	for v, o := range objective {
		if o < bar {
			proposals = append(proposals, proposal{[]graph.Node{graph.Node(v)}, part[v], o, "node"})
		}
	}
	return proposals
}

// cheaperWay prices each set of nodes as the senders (part 0) and as the receivers
// (part 1), and returns the lower objective with its part.
func cheaperWay(capacity, demand digraph.Sides) (objective []float64, part []int32) {
	objective, part = make([]float64, len(capacity.Out)), make([]int32, len(capacity.Out))
	for v := range objective {
		objective[v], part[v] = cheaperWayAt(capacity, demand, graph.Node(v))
	}
	return objective, part
}

func cheaperWayAt(capacity, demand digraph.Sides, v graph.Node) (objective float64, part int32) {
	sending, receiving := setValue(capacity.Out[v], capacity.In[v], demand.Out[v]), setValue(capacity.In[v], capacity.Out[v], demand.In[v])
	if sending < receiving {
		return sending, 0
	}
	return receiving, 1
}

// setValue allows for capacity that rounding may have hidden behind the opposite one.
func setValue(capacity, opposite, demand float64) float64 {
	if demand > 0 {
		return (capacity + 1e-14*opposite) / demand
	}
	return math.Inf(1)
}
