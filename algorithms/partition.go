package algorithms

import "github.com/cutsql/cutsql/algorithms/internal/partition"

// Partition minimises the capacity between Parts non-empty parts, each of weight
// at most (1 + Imbalance) · W/Parts. W/Parts is rounded up when all weights are whole.
type Partition struct {
	Parts     int
	Imbalance float64
}

func (p Partition) define(s *Solver) (definition, error) {
	return plain(partition.New(s.graph.arrays, p.Parts, p.Imbalance))
}
