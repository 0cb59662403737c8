package multiway

import (
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/exact"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Problem minimises the capacity between parts, with each terminal in the part
// of its label.
type Problem struct {
	g      *graph.Graph
	parts  int
	labels []int32 // the part that each node must be in, or graph.None
}

// New takes the nodes of each label.
func New(g *graph.Graph, terminals [][]int32) (*Problem, error) {
	if len(terminals) < 2 {
		return nil, fmt.Errorf("a multiway cut needs terminals of at least two labels, not %d", len(terminals))
	}
	labels, err := problem.Labels(g, terminals, func(v graph.Node, first, second int32) string {
		return fmt.Sprintf("node %d has the labels %d and %d", v, first, second)
	})
	if err != nil {
		return nil, err
	}
	return &Problem{g: g, parts: len(terminals), labels: labels}, nil
}

// Evaluate implements [problem.Rules], in O(n + m).
func (p *Problem) Evaluate(part []int32) search.Value {
	inPlace := func(label, own int32) bool { return label == graph.None || label == own }
	return problem.Constrained(p.g, part, slices.EqualFunc(p.labels, part, inPlace))
}

// Parts implements [problem.Rules].
func (p *Problem) Parts() int { return p.parts }

// Renumber changes nothing: a part has the number of its label.
func (p *Problem) Renumber([]int32) {}

// Advice implements [problem.Rules].
func (p *Problem) Advice() string { return problem.NoAdvice }

// Enumerate implements [problem.Problem].
func (p *Problem) Enumerate(t *search.Task) (problem.Bound, bool) {
	return exact.Solve(t, p.space())
}

func (p *Problem) space() exact.Space {
	return exact.Space{Parts: p.parts, Numbered: true, Fixed: p.labels, Prune: true, Apart: func(u, v graph.Node) bool {
		return p.labels[u] != p.labels[v] && p.labels[u] != graph.None && p.labels[v] != graph.None
	}}
}

// Solve is exact for two labels. With more, the bound is 0 unless t.Bound.
func (p *Problem) Solve(t *search.Task) problem.Bound {
	return problem.Bound{Lower: solve(task{t, p.parts, p.labels})}
}

// task is a search.Task with the problem's data.
type task struct {
	*search.Task
	parts  int
	labels []int32
}
