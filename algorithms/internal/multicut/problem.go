package multicut

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/exact"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Problem minimises the capacity between parts, none of which holds both ends of a demand.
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
	return problem.Constrained(p.g, part, p.separated(part))
}

func (p *Problem) separated(part []int32) bool {
	for v, own := range part {
		partners, _ := p.demands.Arcs(graph.Node(v))
		if slices.ContainsFunc(partners, func(u graph.Node) bool { return part[u] == own }) {
			return false
		}
	}
	return true
}

// Parts implements [problem.Rules].
func (p *Problem) Parts() int { return p.g.Nodes() }

// Renumber implements [problem.Rules].
func (p *Problem) Renumber(part []int32) {
	problem.RenumberInterchangeable(p.g, part, p.g.Nodes(), nil)
}

// Advice implements [problem.Rules].
func (p *Problem) Advice() string { return problem.NoAdvice }

// Enumerate implements [problem.Problem].
func (p *Problem) Enumerate(t *search.Task) (problem.Bound, bool) {
	return exact.Solve(t, p.space())
}

func (p *Problem) space() exact.Space {
	return exact.Space{Parts: p.Parts(), Prune: true, Apart: func(u, v graph.Node) bool {
		partners, _ := p.demands.Arcs(u)
		return slices.Contains(partners, v)
	}}
}

// Solve numbers the parts of its cuts from 0 without holes. One pair, or all pairs
// between two sets of nodes, is solved exactly; otherwise the bound is 0 unless t.Bound.
func (p *Problem) Solve(t *search.Task) problem.Bound {
	return problem.Bound{Lower: solve(task{t, p.demands})}
}

// task is a search.Task with the problem's data.
type task struct {
	*search.Task
	demands *graph.Graph
}
