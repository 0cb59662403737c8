// Package partition splits a graph into k parts of limited weight, with the least
// capacity between them.
package partition

import (
	"fmt"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/bound"
	"github.com/cutsql/cutsql/algorithms/internal/exact"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/evolve"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Problem minimises the capacity between non-empty parts of limited weight.
type Problem struct {
	g       *graph.Graph
	parts   int
	maxPart float64 // the most weight in a part
}

// New limits each part to 1 + imbalance times the mean weight of a part, which is
// rounded up when all weights are whole.
func New(g *graph.Graph, parts int, imbalance float64) (*Problem, error) {
	switch {
	case parts < 2:
		return nil, fmt.Errorf("a partition needs at least 2 parts, not %d", parts)
	case !(imbalance >= 0) || math.IsInf(imbalance, 1):
		return nil, fmt.Errorf("the imbalance is %g, and must be a finite number from 0", imbalance)
	case parts > g.Nodes():
		return nil, fmt.Errorf("%w: %d nodes cannot fill %d parts; ask for fewer", problem.ErrInfeasible, g.Nodes(), parts)
	}
	total := graph.Total(g.Weight)
	share, widen := total/float64(parts), (1+imbalance)*(1+search.Rounding)
	maxPart := share * widen
	if graph.Whole(g.Weight) {
		maxPart = math.Floor(math.Ceil(share) * widen)
	}
	if heaviest := slices.Max(g.Weight); heaviest > maxPart {
		return nil, fmt.Errorf("%w: a part may weigh %.6g, and one node weighs %g; allow more imbalance or ask for fewer parts",
			problem.ErrInfeasible, maxPart, heaviest)
	}
	return &Problem{g: g, parts: parts, maxPart: min(maxPart, total)}, nil
}

// Evaluate implements [problem.Rules], in O(n + m).
func (p *Problem) Evaluate(part []int32) search.Value {
	allowed := problem.AllUsed(part, p.parts) && slices.Max(graph.PartWeights(p.g.Weight, part, p.parts)) <= p.maxPart
	return problem.Constrained(p.g, part, allowed)
}

// Parts implements [problem.Rules].
func (p *Problem) Parts() int { return p.parts }

// Renumber implements [problem.Rules].
func (p *Problem) Renumber(part []int32) { problem.RenumberInterchangeable(p.g, part, p.parts) }

// Advice implements [problem.Rules].
func (p *Problem) Advice() string {
	return fmt.Sprintf("the nodes must fit in %d parts of weight %.6g; allow more imbalance", p.parts, p.maxPart)
}

// Enumerate implements [problem.Problem].
func (p *Problem) Enumerate(t *search.Task) (problem.Bound, bool) {
	return exact.Solve(t, exact.Space{Parts: p.parts, Prune: true})
}

// Solve searches by the multilevel method, and proves a bound by routing.
func (p *Problem) Solve(t *search.Task) problem.Bound {
	evolve.Partition(t, constraint.Goal{Max: graph.Filled(p.parts, p.maxPart)})
	if !t.WorthBounding() {
		return problem.Bound{}
	}
	t.Samples = nil // frees their memory for the proof
	return problem.Bound{Lower: bound.Partition(t, p.parts, p.maxPart)}
}
