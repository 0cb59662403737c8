package evolve

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// balancedShare divides the search in two. Cuts with at least this share of the weight
// on each side come from the population, and smaller ones from local methods.
const balancedShare = 1.0 / 3

// refineWithin is the most times worse than the best that a cut may be, to be refined.
const refineWithin = 2.5

// Ratio searches for cuts with little capacity for the measure of their lighter side.
type Ratio struct {
	all      *population // works towards the problem's own goal
	balanced *population // the same, among the cuts with balancedShare on each side
	minSide  float64
	memo     *Memo
}

// NewRatio prepares the search among the cuts with at least minSide on each side.
func NewRatio(t *search.Task, measure []float64, minSide float64, memo *Memo) *Ratio {
	g := t.Graph
	if &measure[0] != &g.Weight[0] {
		g = g.Reweighted(measure)
	}
	total := graph.Total(measure)
	within := func(minSide float64) *population {
		return newPopulation(t, g, constraint.Goal{Max: graph.Filled(2, total-minSide), Ratio: true}, t.Samples.Count)
	}
	balanced := balancedShare * total * (1 - search.Rounding)
	if graph.Whole(measure) {
		balanced = math.Ceil(balanced)
	}
	return &Ratio{all: within(minSide), balanced: within(max(minSide, balanced)), minSide: minSide, memo: memo}
}

// Settled reports that the graph's components are a cut, and no more are wanted.
func (r *Ratio) Settled() bool { return r.all.packComponents() }

// Search cuts the samples' cores and envelopes.
func (r *Ratio) Search() {
	if r.all.goal.Max[0] > r.balanced.goal.Max[0] {
		r.searchAllSizes()
	} else {
		r.searchBalanced(nil)
	}
	r.all.packNodes()
}

// SearchConnected is Search among the cuts with two connected sides. The best cuts with
// a small side tend to have them anyway.
func (r *Ratio) SearchConnected() {
	goal := r.all.goal
	goal.Connected = true
	if Partition(r.all.task, goal, graph.Marks{}); goal.Max[0] > r.balanced.goal.Max[0] {
		r.searchAllSizes()
	}
}

// Improve ranks cuts from elsewhere and, if the task allows, refines those that
// may then come out on top.
func (r *Ratio) Improve(cuts ...search.Candidate) {
	p, t := r.all, r.all.task
	for _, cut := range cuts {
		t.Found.AddUnrefined(cut)
	}
	cuts = slices.DeleteFunc(slices.Clone(cuts), func(c search.Candidate) bool {
		return !t.Refine || c.Objective > refineWithin*t.Found.Bar()
	})
	refined := make([]refine.Cut, len(cuts))
	t.Pool.Each(len(cuts), func(i int) {
		refined[i] = p.newCycle(p.seed.For("improve").At(i)).Local(refine.Cut{Part: slices.Clone(cuts[i].Part)})
	})
	for i, cut := range refined {
		p.rank(cut, cuts[i].Method)
	}
}
