package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Partition is [Goal.Partition] for the zero Goal.
func Partition(t *search.Task, parts int, limit float64) (lower float64) {
	return Goal{}.Partition(t, parts, limit)
}

// Partition returns a capacity that no partition into so many parts, each of
// weight at most limit, is below.
func (goal Goal) Partition(t *search.Task, parts int, limit float64) (lower float64) {
	if t.Found.Best() == 0 || t.Pool.Stopped() {
		return 0
	}
	return packTrees(t, limit, goal.factor(t), goal.watch(t))
}

// packTrees bounds each component that is too heavy for a part. A tree need not span it:
// whatever it holds beyond the weight of a part crosses the cut, so with many parts the
// trees are small balls. This is the dual of Even, Naor, Rao and Schieber's spreading metric.
func packTrees(t *search.Task, limit, factor float64, met func(lower float64) bool) float64 {
	maxPart, whole := limit*(1+slack), graph.Whole(t.Graph.Cap)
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
		r := rules{aim: math.Inf(1), limit: maxPart, spare: maxPart}
		if cuts := t.Found.Cuts(); len(cuts) > 0 {
			r.aim = c.graph.Cut(within(c, cuts[0].Part))
		}
		p := newProver(t, c, r, factor, t.Seed.For("bound").At(i))
		p.run(func() bool { return met(with(p.lower)) || p.lower*(1+closeEnough) >= r.aim })
		sum.Add(p.lower)
		sections = append(sections, p.journal.sections())
	}
	if t.KeepProof {
		t.Certificate = sealTrees(sections...)
	}
	return with(0)
}
