package algorithms

import "github.com/cutsql/cutsql/algorithms/internal/ratio"

// Balanced is [Sparsest] among the cuts with at least Balance · W on each side.
type Balanced struct {
	Balance float64 // above 0 and at most 1/2
}

func (b Balanced) define(s *Solver) (definition, error) {
	return plain(ratio.Balanced(s.graph.arrays, b.Balance, s.ratioSettings()))
}
