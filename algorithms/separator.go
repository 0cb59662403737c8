package algorithms

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/separator"
)

// Separator minimises the weight of a set of nodes, part 2, that leaves no edge between
// parts 0 and 1. Neither of those may weigh more than (1 − Balance) · W, and 1 is the
// lighter. Any part may be empty. An edge of capacity 0 is no edge, and other capacities
// play no role.
//
// A [Cut] of it has 3 Parts. Its Capacity is that of the edges between the separator
// and the sides, and its Balance the lighter side's share of W.
type Separator struct {
	Balance float64 // above 0 and at most 1/2; ignored with Terminals

	// Terminals, if not nil, holds the nodes that must be in part 0 and those that must
	// be in part 1. The parts may then have any weight, and the answer is exact.
	Terminals [][]int32

	// NodeName is what errors call a node. Without it, they give its number.
	NodeName func(node int32) string
}

func (p Separator) define(s *Solver) (definition, error) {
	g := s.graph.arrays
	defined, err := separator.New(g, p.Balance, p.Terminals, p.NodeName)
	if err != nil {
		return definition{}, err
	}
	return withEvidence(defined, func(_ problem.NoEvidence, r *Result) {
		for i := range r.Cuts {
			p.describe(g, &r.Cuts[i])
		}
	}), nil
}

// describe corrects what is said of any cut, since the separator is no side.
func (Separator) describe(g *graph.Graph, c *Cut) {
	c.Parts, c.Balance = 3, 0
	weights := graph.PartWeights(g.Weight, c.Part, c.Parts)
	if total := graph.Total(weights); total > 0 {
		c.Balance = min(weights[0], weights[1]) / total
	}
}
