package custom

import (
	"errors"
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/exact"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Problem minimises capacity times a factor, over the cuts with two non-empty sides.
type Problem struct {
	g      *graph.Graph
	factor func(part []int32) float64
}

// New takes a factor that is +Inf for a forbidden cut. It is called on the
// goroutine that calls the problem's methods, and on no other.
func New(g *graph.Graph, factor func(part []int32) float64) (*Problem, error) {
	if factor == nil {
		return nil, errors.New("a custom problem needs a Factor")
	}
	return &Problem{g: g, factor: factor}, nil
}

// Evaluate implements [problem.Rules], in O(n + m) and one call of the factor.
func (p *Problem) Evaluate(part []int32) search.Value {
	capacity := p.g.Cut(part)
	return search.Value{Capacity: capacity, Objective: p.objective(part, capacity)}
}

// objective is that of a cut of known capacity.
func (p *Problem) objective(part []int32, capacity float64) float64 {
	if problem.AllUsed(part, 2) {
		if factor := p.factor(part); factor >= 0 && factor < math.Inf(1) {
			return capacity * factor
		}
	}
	return math.Inf(1)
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

// Solve proves no bound, since it knows nothing of the factor.
func (p *Problem) Solve(t *search.Task) problem.Bound {
	p.cutTrees(t)
	return problem.Bound{NoProof: true}
}
