package tasktest

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Sparsity values cuts by capacity over the lighter side's measure, which must be
// at least minSide. It serves the tests of packages that package ratio imports.
func Sparsity(g *graph.Graph, measure []float64, minSide float64) func(part []int32) search.Value {
	return func(part []int32) search.Value {
		capacity, sides := g.Cut(part), graph.PartWeights(measure, part, 2)
		if min(sides[0], sides[1]) == 0 || min(sides[0], sides[1]) < minSide {
			return search.Forbidden(capacity)
		}
		return search.Value{Capacity: capacity, Objective: capacity / min(sides[0], sides[1])}
	}
}

// EdgeCut values cuts by capacity, among those of so many non-empty parts of at
// most maxPart. It serves the tests of packages that package partition imports.
func EdgeCut(g *graph.Graph, parts int, maxPart float64) func(part []int32) search.Value {
	return func(part []int32) search.Value {
		return problem.Constrained(g, part, problem.AllUsed(part, parts) && slices.Max(graph.PartWeights(g.Weight, part, parts)) <= maxPart)
	}
}
