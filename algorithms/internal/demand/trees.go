package demand

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/jtree"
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
