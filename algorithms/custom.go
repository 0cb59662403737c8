package algorithms

import "github.com/cutsql/cutsql/algorithms/internal/custom"

// Custom minimises u(C) · Factor(C) over the cuts that the j-trees suggest
// (Theorem 4.1 of the paper). It has a lower bound only on a tiny graph.
type Custom struct {
	// Factor is given each node's side, 0 or 1. It returns a number from 0, or
	// +Inf to forbid the cut, and the same with the sides swapped. It is called
	// from one goroutine at a time, and must not change or keep its argument.
	Factor func(side []int32) float64
}

func (c Custom) define(s *Solver) (definition, error) {
	return plain(custom.New(s.graph.arrays, c.Factor))
}
