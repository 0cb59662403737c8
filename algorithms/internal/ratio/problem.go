// Package ratio finds the cut with the least capacity for the measure of its
// lighter side: the sparsest cut, the balanced separator and conductance.
package ratio

import (
	"fmt"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/exact"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Problem minimises capacity over the lighter side's measure.
type Problem struct {
	g        *graph.Graph
	measure  []float64 // what each node adds to its side, weight or volume
	minSide  float64   // the least measure of a side; 0 for no limit
	settings Settings

	connected bool // each side is
}

// Sparsest measures a side by its weight.
func Sparsest(g *graph.Graph, settings Settings) (*Problem, error) {
	return newProblem(g, g.Weight, 0, "weight", settings)
}

// Conductance measures a side by its volume.
func Conductance(g *graph.Graph, settings Settings) (*Problem, error) {
	return newProblem(g, g.Volumes(), 0, "capacity", settings)
}

// Balanced is Sparsest with at least this share of the weight on each side, and if
// asked with both sides connected.
func Balanced(g *graph.Graph, balance float64, connected bool, settings Settings) (*Problem, error) {
	if !(balance > 0 && balance <= 0.5) {
		return nil, fmt.Errorf("the balance is %g, and must be above 0 and at most 0.5", balance)
	}
	p, err := newProblem(g, g.Weight, balance, "weight", settings)
	if err != nil || !connected {
		return p, err
	}
	p.connected = true
	// A connected side lies within one component, so two components are the only cut.
	switch component, count := g.Components(nil); {
	case count > 2:
		return nil, fmt.Errorf("%w: the graph has %d components, and two connected sides cover two at most", problem.ErrInfeasible, count)
	case count == 2 && p.Breach(component) != nil:
		return nil, fmt.Errorf("%w: connected sides must be the graph's two components, and %s", problem.ErrInfeasible, p.Breach(component)())
	}
	return p, nil
}

func newProblem(g *graph.Graph, measure []float64, balance float64, noun string, settings Settings) (*Problem, error) {
	positive := 0
	for _, m := range measure {
		if m > 0 {
			positive++
		}
	}
	if positive < 2 {
		return nil, fmt.Errorf("%w: both sides need some %s, and fewer than two nodes have any", problem.ErrInfeasible, noun)
	}
	total := graph.Total(measure)
	minSide := balance * total * (1 - search.Rounding)
	if graph.Whole(measure) {
		minSide = math.Ceil(minSide)
	}
	if heaviest := max(slices.Max(measure), minSide); minSide > 0 && (total-heaviest)*(1+search.Rounding) < minSide {
		return nil, fmt.Errorf("%w: each side needs a weight of %.6g out of %g, and the heaviest node weighs %g; ask for less balance",
			problem.ErrInfeasible, minSide, total, slices.Max(measure))
	}
	return &Problem{g: g, measure: measure, minSide: minSide, settings: settings}, nil
}

// Evaluate implements [problem.Rules], in O(n + m).
func (p *Problem) Evaluate(part []int32) search.Value {
	capacity := p.g.Cut(part)
	if lighter := slices.Min(graph.PartWeights(p.measure, part, 2)); p.breach(part, lighter) == nil {
		return search.Value{Capacity: capacity, Objective: capacity / lighter}
	}
	return search.Forbidden(capacity)
}

// Breach implements [problem.Explainer].
func (p *Problem) Breach(part []int32) problem.Breach {
	return p.breach(part, slices.Min(graph.PartWeights(p.measure, part, 2)))
}

func (p *Problem) breach(part []int32, lighter float64) problem.Breach {
	switch {
	case lighter < p.minSide:
		return func() string { return fmt.Sprintf("one side weighs %.12g, and each needs %.12g", lighter, p.minSide) }
	case lighter == 0:
		return func() string { return "one side counts for nothing" }
	case p.connected:
		if _, pieces := p.g.Components(part); pieces > 2 {
			return func() string { return fmt.Sprintf("the two sides must be connected, and fall into %d pieces", pieces) }
		}
	}
	return nil
}

// Parts implements [problem.Rules].
func (p *Problem) Parts() int { return 2 }

// Renumber implements [problem.Rules].
func (p *Problem) Renumber(part []int32) { problem.RenumberInterchangeable(p.g, part, 2, nil) }

// Advice implements [problem.Rules].
func (p *Problem) Advice() string {
	if p.connected {
		return fmt.Sprintf("each side must be connected, with a weight of %.6g or more; ask for less balance", p.minSide)
	}
	return fmt.Sprintf("each side needs a weight of %.6g; ask for less balance", p.minSide)
}

// Enumerate implements [problem.Problem].
func (p *Problem) Enumerate(t *search.Task) (problem.Bound, bool) {
	return exact.Solve(t, exact.Space{Parts: 2})
}
