package algorithms

import "github.com/cutsql/cutsql/algorithms/internal/mincut"

// MinCut minimises u(C), exactly.
type MinCut struct{}

func (MinCut) define(s *Solver) (definition, error) {
	return plain(mincut.New(s.graph.arrays), nil)
}
