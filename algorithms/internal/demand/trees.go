package demand

import "slices"

// sparsifyFrom is the number of trees from which sampling dense demands saves time.
const sparsifyFrom = 16

// treeCount is the number of spanning forests in the index.
func (s *solver) treeCount() int { return s.JTrees() * s.Index.ForestsEach() }

// treeCuts proposes the best cuts of the index's first count forests.
func (s *solver) treeCuts(count int) []proposal {
	proposed := make([][]proposal, count/s.Index.ForestsEach())
	s.net.Each(s.Pool, len(proposed), func(i int) {
		if s.Pool.Stopped() {
			return
		}
		for _, f := range s.Forests(i) {
			proposed[i] = append(proposed[i], s.subtrees(f, "tree")...)
		}
	})
	return slices.Concat(proposed...)
}
