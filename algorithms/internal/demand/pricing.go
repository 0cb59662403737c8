package demand

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// subtrees proposes the best cuts of one edge of f. On a tree, no cut of several
// edges is better than the best of those (Corollary 4.4).
func (s *solver) subtrees(f *tree.Forest, method string) []proposal {
	if s.Pool.Stopped() {
		return nil
	}
	objective := ratios(f.Loads(s.Graph), f.Loads(s.sampled))
	var proposals []proposal
	for _, v := range search.BestSubtrees(f, objective, s.bar(objective), s.wanted()) {
		proposals = append(proposals, proposal{f.Subtree(v), objective[v], method})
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
	objective := ratios(s.Graph.Volumes(), s.demands.Volumes())
	bar := s.bar(objective)
	var proposals []proposal
	for v, o := range objective {
		if o < bar {
			proposals = append(proposals, proposal{[]graph.Node{graph.Node(v)}, o, "node"})
		}
	}
	return proposals
}

// ratios divides each capacity by its demand, in place.
func ratios(capacity, demand []float64) []float64 {
	for v, d := range demand {
		if d > 0 {
			capacity[v] /= d
		} else {
			capacity[v] = math.Inf(1)
		}
	}
	return capacity
}
