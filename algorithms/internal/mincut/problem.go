package mincut

import (
	"github.com/cutsql/cutsql/algorithms/internal/exact"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Problem minimises the capacity between two non-empty sides.
type Problem struct{ g *graph.Graph }

// New accepts any graph of two nodes or more.
func New(g *graph.Graph) *Problem { return &Problem{g} }

// Evaluate implements [problem.Rules], in O(n + m).
func (p *Problem) Evaluate(part []int32) search.Value {
	return problem.Constrained(p.g, part, problem.AllUsed(part, 2))
}

// Parts implements [problem.Rules].
func (p *Problem) Parts() int { return 2 }

// Renumber implements [problem.Rules].
func (p *Problem) Renumber(part []int32) { problem.RenumberInterchangeable(p.g, part, 2, nil) }

// Advice implements [problem.Rules].
func (p *Problem) Advice() string { return problem.NoAdvice }

// Enumerate implements [problem.Problem].
func (p *Problem) Enumerate(t *search.Task) (problem.Bound, bool) {
	return exact.Solve(t, exact.Space{Parts: 2})
}

// Solve adds a minimum cut, and tree cuts of the samples if more are wanted. The
// bound is the minimum, or 0 if the pool stopped before that was proven.
func (p *Problem) Solve(t *search.Task) problem.Bound { return problem.Bound{Lower: solve(t)} }
