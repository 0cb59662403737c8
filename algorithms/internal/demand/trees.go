package demand

import "slices"

// treeCuts proposes the best cuts of the index's forests.
func (s *solver) treeCuts() []proposal {
	proposed := make([][]proposal, s.JTrees())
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
