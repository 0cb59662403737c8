package algorithms

import "github.com/cutsql/cutsql/algorithms/internal/separator"

// Separator minimises the weight of a set of nodes, part 2, that leaves no edge between
// parts 0 and 1. Neither of those may weigh more than (1 − Balance) · W, and 1 is the
// lighter. Any part may be empty. An edge of capacity 0 is no edge, and other capacities
// play no role.
type Separator struct {
	Balance float64 // above 0 and at most 1/2; ignored with Terminals

	// Terminals, if not nil, holds the nodes that must be in part 0 and those that must
	// be in part 1. The parts may then have any weight, and the answer is exact.
	Terminals [][]int32

	// NodeName is what errors call a node. Without it, they give its number.
	NodeName func(node int32) string
}

func (p Separator) define(s *Solver) (definition, error) {
	if p.Terminals != nil {
		return plain(separator.Between(s.graph.arrays, p.Terminals, p.NodeName))
	}
	return plain(separator.Balanced(s.graph.arrays, p.Balance, p.NodeName))
}
