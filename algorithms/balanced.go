package algorithms

import "github.com/cutsql/cutsql/algorithms/internal/ratio"

// Balanced is [Sparsest] among the cuts with at least Balance · W on each side.
type Balanced struct {
	Balance   float64 // above 0 and at most 1/2
	Connected bool    // edges of capacity above 0 hold each side together
}

func (b Balanced) define(s *Solver) (definition, error) {
	return plain(ratio.Balanced(s.graph.arrays, b.Balance, b.Connected, s.ratioSettings()))
}
