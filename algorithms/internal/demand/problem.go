package demand

import (
	"github.com/cutsql/cutsql/algorithms/internal/exact"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Problem minimises capacity over the demand that crosses the cut.
type Problem struct {
	g       *graph.Graph
	demands *graph.Graph // the pairs, as a graph on the same nodes
}

// New takes the demands as a graph on the nodes of g.
func New(g, demands *graph.Graph) (*Problem, error) {
	if demands.Edges() == 0 {
		return nil, problem.ErrNoDemand
	}
	return &Problem{g: g, demands: demands}, nil
}

// Evaluate implements [problem.Rules], in time linear in the graph and the demands.
func (p *Problem) Evaluate(part []int32) search.Value {
	capacity := p.g.Cut(part)
	if crossing := p.demands.Cut(part); crossing > 0 {
		return search.Value{Capacity: capacity, Objective: capacity / crossing}
	}
	return search.Forbidden(capacity)
}

// Parts implements [problem.Rules].
func (p *Problem) Parts() int { return 2 }

// Renumber implements [problem.Rules].
func (p *Problem) Renumber(part []int32) { problem.RenumberInterchangeable(p.g, part, 2) }

// Advice implements [problem.Rules].
func (p *Problem) Advice() string { return problem.NoAdvice }

// Enumerate implements [problem.Problem].
func (p *Problem) Enumerate(t *search.Task) (problem.Bound, bool) {
	return exact.Solve(t, exact.Space{Parts: 2})
}

// Solve proves a multiple of the demands that the graph can carry all at once,
// which no cut is below; 0 without t.Bound.
func (p *Problem) Solve(t *search.Task) problem.Bound {
	return problem.Bound{Lower: solve(task{t, p.demands})}
}

// task is a search.Task with the problem's data.
type task struct {
	*search.Task
	demands *graph.Graph
}
