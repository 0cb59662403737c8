package algorithms

import "github.com/cutsql/cutsql/algorithms/internal/demand"

// Demand minimises u(C) over the demand that crosses C: the generalized
// sparsest cut. Below 1, the graph cannot carry its demands.
type Demand struct {
	Demands []Edge
}

func (d Demand) define(s *Solver) (definition, error) {
	demands, err := s.graph.demands(d.Demands)
	if err != nil {
		return definition{}, err
	}
	return plain(demand.New(s.graph.arrays, demands))
}
