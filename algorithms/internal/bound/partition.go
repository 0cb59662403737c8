package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/branch"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Partition is [Goal.Partition] for the zero Goal.
func Partition(t *search.Task, parts int, limit float64) (lower float64) {
	return Goal{}.Partition(t, parts, limit)
}

// Partition returns a capacity that no partition into so many parts, each of weight at
// most limit, is below. If it comes across a better bisection, it offers that to t.Found.
//
// It bounds each component that is too heavy for a part. A tree need not span it: whatever
// it holds beyond the weight of a part crosses the cut, so with many parts the trees are
// small balls. This is the dual of Even, Naor, Rao and Schieber's spreading metric.
func (goal Goal) Partition(t *search.Task, parts int, limit float64) (lower float64) {
	if t.Found.Best() == 0 || t.Pool.Stopped() {
		return 0
	}
	maxPart, whole := limit*(1+slack), graph.Whole(t.Graph.Cap.Occurring())
	both := goal.newContest(t, unraised)
	both.suggest = func(part []int32) {
		if t.Refine {
			t.Found.Add(t.Judge(part, "branching"))
		}
	}
	if parts == 2 {
		both.cases = branch.New(t.Graph, limit, false, t.Seed.For("cases"), t.Pool)
	}
	var sum graph.Sum
	with := func(more float64) float64 {
		lower := (sum.Value() + more) * (1 - route.Margin(len(t.Graph.Head)))
		if whole {
			return math.Ceil(lower)
		}
		return lower
	}
	var sections [][]byte
	label, count := t.Graph.Components(nil)
	for i, c := range piecesFrom(maxPart*(1+2*slack), t.Graph, t.Graph.Weight, label, count) {
		if c.graph.Edges() == 0 || t.Pool.Stopped() {
			continue
		}
		r := rules{share: 1, aim: math.Inf(1), limit: maxPart, spare: maxPart}
		if parts > 2 {
			r.share = manyPartsShare
		}
		if cuts := t.Found.Cuts(); len(cuts) > 0 {
			r.aim = c.graph.Cut(within(c, cuts[0].Part))
		}
		p := newProver(t, c, r, goal.factor(t), t.Seed.For("bound").At(i))
		both.flows, both.byFlows = p, with
		both.run()
		sum.Add(p.lower)
		sections = append(sections, p.sections())
	}
	if t.KeepProof {
		if t.Certificate = both.proof; both.byCases <= with(0) {
			t.Certificate = sealTrees(sections...)
		}
	}
	return max(both.byCases, with(0))
}
