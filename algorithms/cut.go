package algorithms

import (
	"fmt"
	"slices"
	"time"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/internal/par"
)

// Result is the answer to one problem.
type Result struct {
	Cuts []Cut // at least one, best first

	// No allowed cut has an objective below LowerBound, if HasBound. It equals
	// the objective of Cuts[0] when that cut is proven optimal.
	LowerBound float64
	HasBound   bool

	// Certificate, with Options.KeepProof, is the proof of LowerBound in the form
	// that `cutsql verify` checks. It is nil where Traffic is the proof.
	Certificate []byte

	// These answer a [Demand].
	Traffic   *Traffic
	Upgrade   *Plan      // if it asks for one
	Scenarios []Scenario // if it has any: by matrix, and then by failure

	// Elapsed is the wall time, including work shared with an earlier problem.
	Elapsed time.Duration
}

// Cut assigns every node to a part. Its values are recomputed from Part.
type Cut struct {
	// Part numbers the parts from 0. Of two sides, 1 is the lighter, except in a
	// Multiway cut, whose parts follow its terminals, in a directed Demand cut, where
	// the traffic goes from part 0 to part 1, and where Constraints number the parts.
	Part  []int32
	Parts int

	Capacity  float64 // of the edges between parts
	Objective float64 // what the problem minimises
	Balance   float64 // the lightest part's share of the total weight

	// Unrefined is the best objective that the search reached before local
	// improvement, or +Inf if only improved cuts were allowed ones.
	Unrefined float64
	Method    string // what found the cut
}

// Score values a cut from any source, and refuses one that p does not allow.
// It leaves Unrefined and Method empty.
func Score(g *Graph, p Problem, part []int32) (Cut, error) {
	defined, err := (&Solver{graph: g}).define(p)
	if err != nil {
		return Cut{}, err
	}
	if len(part) != g.arrays.Nodes() {
		return Cut{}, fmt.Errorf("the cut places %d nodes, and the graph has %d", len(part), g.arrays.Nodes())
	}
	if low, high := slices.Min(part), slices.Max(part); low < 0 || int(high) >= defined.Parts() {
		return Cut{}, fmt.Errorf("the cut has parts %d to %d, and the problem 0 to %d", low, high, defined.Parts()-1)
	}
	value := defined.Evaluate(part)
	if !value.Feasible() {
		return Cut{}, problem.Explain(defined.Rules, part)
	}
	cut := describe(g.arrays, part, value, nil)
	if separator, ok := p.(Separator); ok {
		separator.describe(g.arrays, &cut)
	}
	return cut, nil
}

func describe(g *graph.Graph, part []int32, value search.Value, pool *par.Pool) Cut {
	c := Cut{Part: part, Parts: int(slices.Max(part)) + 1, Capacity: value.Capacity, Objective: value.Objective}
	weights := graph.PartWeightsOn(pool, g.Weight, part, c.Parts)
	if total := graph.Total(weights); total > 0 {
		c.Balance = slices.Min(weights) / total
	}
	return c
}
