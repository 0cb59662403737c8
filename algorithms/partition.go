package algorithms

import (
	"fmt"

	"github.com/cutsql/cutsql/algorithms/internal/partition"
	"github.com/cutsql/cutsql/internal/par"
)

// Partition minimises the capacity between Parts non-empty parts, each of weight
// at most (1 + Imbalance) · W/Parts. W/Parts is rounded up when all weights are whole.
type Partition struct {
	Parts       int // from 1; with Constraints.Sizes, 0 stands for their number
	Imbalance   float64
	Constraints *Constraints // nil for none
}

// Constraints narrow a [Partition], in any combination. Each may be left at its zero
// value. With Sizes, Fixed or Start, a cut's parts keep the numbers that those give them.
type Constraints struct {
	// Sizes gives each part's share of the weight, in any unit, in place of W/Parts.
	Sizes []float64

	// MoreWeights are balanced like the graph's own. Each has a value for each node.
	MoreWeights [][]float64

	// Connected asks that edges of capacity above 0 hold each part together.
	Connected bool

	// Fixed holds the part that each node must be in, or -1.
	Fixed []int32

	// Start is an assignment to improve, with -1 for a new node. Nodes in parts from
	// Parts on must move. If the problem allows Start, no worse cut comes first.
	Start []int32

	// MaxMoved, from 0 to 1, is the most that may leave its part of Start, as a share of
	// the graph's weight on the nodes that have such a part.
	MaxMoved *float64

	// NodeName and WeightNames are what errors call the nodes and the weights, the
	// graph's own first. Without them, errors give numbers.
	NodeName    func(node int32) string
	WeightNames []string
}

func (p Partition) define(s *Solver) (definition, error) {
	g := s.graph.arrays
	if p.Constraints != nil {
		for d, weights := range p.Constraints.MoreWeights {
			if len(weights) != g.Nodes() {
				return definition{}, fmt.Errorf("weight %d has %d values for %d nodes", d+2, len(weights), g.Nodes())
			}
			for v, w := range weights {
				if !isQuantity(w) {
					return definition{}, fmt.Errorf("weight %d: %w", d+2, quantityError("node", v, w))
				}
			}
		}
	}
	return plain(partition.New(g, p.Parts, p.Imbalance, (*partition.Constraints)(p.Constraints), par.Of(s.options.Threads)))
}
