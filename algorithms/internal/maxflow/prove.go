package maxflow

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// margin is the share of a computed flow that is given up for each step that made
// it: 128 roundings of the whole flow, all in the wrong direction.
const margin = 0x1p-46

// Proven turns a lower bound on the capacity of some cuts of g into one that
// holds in spite of rounding. scale is the total of the flows that were added or
// subtracted to get it, and steps the work on them. Where capacities are whole, so
// is a cut, and the bound is rounded up.
func Proven(g *graph.Graph, bound, scale float64, steps int) float64 {
	return ProvenDirected(g.Cap.All(), bound, scale, steps)
}

// ProvenDirected is Proven for the arc capacities given to LoadDirected.
func ProvenDirected(capacity []float64, bound, scale float64, steps int) float64 {
	safe := max(0, bound-margin*float64(steps+1)*scale)
	if graph.Whole(capacity) {
		return math.Ceil(safe)
	}
	return safe
}
