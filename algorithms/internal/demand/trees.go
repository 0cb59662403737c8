package demand

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// sparsifyFrom is the number of trees from which sampling dense demands saves time.
const sparsifyFrom = 16

// treeCount is the number of congestion-weighted trees to add to the samples.
func (s *solver) treeCount() int {
	if s.Samples.Stored != nil {
		return 0
	}
	return max(s.leastTrees, min(s.mostTrees, s.treeWork/(s.Graph.Edges()+1)))
}

// treeCuts proposes the best cuts of the samples' trees, and of count more.
func (s *solver) treeCuts(count int) []proposal {
	const runs = 2 // the extra trees come from this many decompositions, side by side
	proposed := make([][]proposal, runs+s.Samples.Count)
	s.net.Each(s.Pool, len(proposed), func(i int) {
		if s.Pool.Stopped() {
			return
		}
		random := s.Seed.For("trees").At(i).Stream()
		if i >= runs {
			proposed[i] = s.subtrees(s.Samples.Draw(i-runs, s.Pool).Tree(random), "tree")
		} else if share := (count + i) / runs; share > 0 {
			for _, f := range jtree.Decompose(s.Graph, 1, share, random, s.Pool).Envelopes {
				proposed[i] = append(proposed[i], s.subtrees(f, "tree")...)
			}
		}
	})
	return slices.Concat(proposed...)
}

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
