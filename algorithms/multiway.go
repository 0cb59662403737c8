package algorithms

import (
	"github.com/cutsql/cutsql/algorithms/internal/multiway"
	"github.com/cutsql/cutsql/algorithms/internal/stcut"
)

// Multiway minimises the capacity between parts, with every node of
// Terminals[i] in part i. With two parts it is an s-t cut, and solved exactly.
// In a directed graph, that counts only the arcs from part 0 to part 1.
type Multiway struct {
	Terminals [][]int32
}

func (m Multiway) define(s *Solver) (definition, error) {
	if links, closed := s.graph.traffic(); len(m.Terminals) == 2 && (links.Directed || closed != nil) {
		return plain(stcut.New(links, closed, m.Terminals[0], m.Terminals[1]))
	}
	return plain(multiway.New(s.graph.arrays, m.Terminals))
}
