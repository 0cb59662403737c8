package algorithms

import "github.com/cutsql/cutsql/algorithms/internal/ratio"

// Conductance minimises u(C) / min(vol(C), vol(V∖C)), where vol sums the
// capacity at each node.
type Conductance struct{}

func (Conductance) define(s *Solver) (definition, error) {
	return plain(ratio.Conductance(s.graph.arrays, s.ratioSettings()))
}
