package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Ratio returns a number that no cut's capacity over its lighter side's measure is
// below, among the cuts with at least minSide on each side. It passes up to two
// cuts that its routing finds to suggest, which may add them to t.Found. It stops
// early when it meets the best cut found.
func Ratio(t *search.Task, measure []float64, minSide float64, suggest func(part []int32)) (lower float64) {
	if t.Found.Best() == 0 || t.Pool.Stopped() {
		return 0
	}
	c, outside := heaviestComponent(t.Graph, measure)
	// A side may take all the other components for nothing.
	need, inside := minSide*(1-slack)-outside*(1+slack), 1.0
	if minSide > 0 {
		inside = need / minSide
	}
	if outside > 0 && need <= 0 || c.graph.Edges() == 0 {
		return 0
	}
	p := newProver(c.graph, c.mass, need, planFor(t.Effort, t.Graph.Edges()), t.Seed.For("bound"), t.Pool)
	whole := graph.Whole(t.Graph.Cap) && graph.Whole(measure)
	proven := func() float64 {
		lower := p.rate * inside * (1 - slack)
		if cuts := t.Found.Cuts(); whole && len(cuts) > 0 {
			best := cuts[0]
			if Closes(lower, best.Capacity, math.Round(best.Capacity/best.Objective), math.Ceil((c.inside+outside)/2)) {
				return max(lower, best.Objective)
			}
		}
		return lower
	}
	closed := func() bool { return proven()*(1+closeEnough) >= t.Found.Best() }
	p.run(t.Found.Best(), closed)
	if !closed() && !t.Pool.Stopped() {
		for _, ball := range p.sweeps(minSide, outside, t.Found.Bar()*suggestWithin) {
			suggest(c.side(t.Graph.Nodes(), ball))
		}
	}
	return proven()
}

// Demand returns a multiple of the demands that the graph can carry, however many
// pairs there are, or 0 if they lie in several components. On a tree, an edge
// carries no more than the demand at the nodes on either side of it, so a mix of
// trees that routes those totals to a root has room for the pairs.
func Demand(t *search.Task, demands *graph.Graph) (rate float64) {
	c, outside := heaviestComponent(t.Graph, demands.Volumes())
	if outside > 0 || t.Pool.Stopped() {
		return 0
	}
	p := newProver(c.graph, c.mass, 0, planFor(t.Effort, t.Graph.Edges()), t.Seed.For("bound"), t.Pool)
	p.run(t.Found.Best(), func() bool { return p.rate*(1+closeEnough) >= t.Found.Best() })
	return p.rate * (1 - route.Margin(len(demands.Head)))
}
