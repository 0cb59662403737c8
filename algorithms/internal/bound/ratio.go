package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/branch"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Ratio is [Goal.Ratio] for the zero Goal.
func Ratio(t *search.Task, measure []float64, minSide float64, suggest func(part []int32)) (lower float64) {
	return Goal{}.Ratio(t, measure, minSide, suggest)
}

// Ratio returns a number that no cut's capacity over its lighter side's measure is
// below, among the cuts with at least minSide on each side. It passes a few
// cuts that it comes across to suggest, which may add them to t.Found.
func (goal Goal) Ratio(t *search.Task, measure []float64, minSide float64, suggest func(part []int32)) (lower float64) {
	if t.Found.Best() == 0 || t.Pool.Stopped() {
		return 0
	}
	c, outside := heaviestComponent(t.Graph, measure)
	total, r, perLoad := c.inside+outside, ratioAlone(t), 1.0
	if minSide > 0 {
		// A side may take all the other components for nothing.
		r.spare, r.need = total*(1+slack)-minSide*(1-slack), minSide*(1-slack)
		if r.aim, perLoad = r.aim*minSide, 1/minSide; outside > 0 {
			r.need = 0
		}
		r.share = balancedShare
	}
	if outside > 0 && c.inside <= r.spare || c.graph.Edges() == 0 {
		return 0
	}
	p := newProver(t, c, r, goal.factor(t), t.Seed.For("bound"))
	whole := graph.Whole(t.Graph.Cap.Occurring()) && graph.Whole(measure)
	raised := func(lower float64) float64 {
		if cuts := t.Found.Cuts(); whole && len(cuts) > 0 {
			best := cuts[0]
			if Closes(lower, best.Capacity, math.Round(best.Capacity/best.Objective), math.Ceil(total/2)) {
				return max(lower, best.Objective)
			}
		}
		return lower
	}
	both := goal.newContest(t, raised)
	both.flows, both.byFlows = p, func(lower float64) float64 { return lower * perLoad * (1 - slack) }
	both.cases, both.suggest = branch.New(t.Graph.Reweighted(measure), total-math.Ceil(minSide), true, t.Seed.For("cases"), t.Pool), suggest
	if both.run(); !both.done() && p.flows > 0 {
		for _, ball := range p.sweeps(minSide, total, t.Found.Bar()*suggestWithin) {
			suggest(side(t.Graph.Nodes(), ball))
		}
	}
	if t.KeepProof {
		if t.Certificate = both.proof; both.byCases <= both.byFlows(p.lower) {
			t.Certificate = sealTrees(p.sections())
		}
	}
	return raised(both.lower())
}

// ratioAlone returns the rules for cuts of any balance: every tree spans all the mass.
func ratioAlone(t *search.Task) rules {
	return rules{share: unbalancedShare, aim: t.Found.Best(), limit: math.Inf(1), spare: math.Inf(1), need: 1}
}

// Demand is [Goal.Demand] for the zero Goal.
func Demand(t *search.Task, demands *graph.Graph) (rate float64) { return Goal{}.Demand(t, demands) }

// Demand returns a multiple of the demands that the graph can carry, however many
// pairs there are, or 0 if they lie in several components. On a tree, an edge
// carries no more than the demand at the nodes on either side of it, so a mix of
// trees that routes those totals to a root has room for the pairs.
func (goal Goal) Demand(t *search.Task, demands *graph.Graph) (rate float64) {
	c, outside := heaviestComponent(t.Graph, demands.Volumes())
	if outside > 0 || t.Pool.Stopped() {
		return 0
	}
	p := newProver(t, c, ratioAlone(t), goal.factor(t), t.Seed.For("bound"))
	// Cases would bound the cuts too, but they are no routing.
	alone := goal.newContest(t, unraised)
	alone.flows, alone.byFlows = p, func(lower float64) float64 { return lower * (1 - route.Margin(2*len(demands.Head))) }
	if alone.run(); t.KeepProof {
		t.Certificate = sealTrees(p.sections())
	}
	return alone.lower()
}
