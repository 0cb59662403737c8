package algorithms

import "github.com/cutsql/cutsql/algorithms/internal/multiway"

// Multiway minimises the capacity between parts, with every node of
// Terminals[i] in part i. With two parts it is an s-t cut, and solved exactly.
type Multiway struct {
	Terminals [][]int32
}

func (m Multiway) define(s *Solver) (definition, error) {
	return plain(multiway.New(s.graph.arrays, m.Terminals))
}
