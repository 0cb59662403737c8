package algorithms

import "github.com/cutsql/cutsql/algorithms/internal/multicut"

// Multicut minimises the capacity between parts, with the two nodes of every
// positive demand in different parts.
type Multicut struct {
	Demands []Edge
}

func (m Multicut) define(s *Solver) (definition, error) {
	demands, err := s.graph.demands(m.Demands)
	if err != nil {
		return definition{}, err
	}
	return plain(multicut.New(s.graph.arrays, demands))
}
