package refine

import (
	"math"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

// checkTotals holds the running totals against a recount.
func checkTotals(t *testing.T, r *Refiner) {
	t.Helper()
	slack := 1e-12 * graph.Total(r.g.Cap)
	if want := r.g.Cut(r.part); math.Abs(r.capacity-want) > slack {
		t.Fatalf("capacity %g, recounted %g", r.capacity, want)
	}
	for p, want := range graph.PartWeights(r.g.Weight, r.part, len(r.weight)) {
		if math.Abs(r.weight[p]-want) > 1e-9 || !slices.Contains(r.part, int32(p)) {
			t.Fatalf("part %d is empty, or weighs %g and not %g", p, want, r.weight[p])
		}
	}
	for v := range graph.Node(r.g.Nodes()) {
		got := r.node[v]
		if want, _ := r.measure(v); got.stamp == 0 && want.outside > 0 ||
			got.stamp != 0 && (got.outside != want.outside || math.Abs(got.gain-want.gain) > slack) {
			t.Fatalf("node %d is %+v, recounted %+v", v, got, want)
		}
	}
}

func TestImprovementsKeepTotalsAndNeverWorsen(t *testing.T) {
	for seed := range rng.Seed(300) {
		random := seed.Stream()
		n, parts := 10+random.Intn(50), 2+random.Intn(2)*random.Intn(4)
		g := graphtest.Random(n, random)
		for a, c := range g.Cap {
			g.Cap[a] = min(max(c, 1e-3), 1e3) // beyond this, running totals only steer
		}
		goal := constraint.Goal{Max: graph.Filled(parts, 1.2*graph.Total(g.Weight)/float64(parts)), Ratio: parts == 2 && seed%2 == 0}
		part := random.Perm(n)
		for v := range part {
			part[v] %= int32(parts)
		}
		r := New(n, random, nil)
		r.Load(g, goal, Cut{Part: part})
		steps := []func(){func() { r.FM(3, 20) }, func() { r.Anneal(2000, 1) }}
		if parts == 2 {
			steps = append(steps, func() { r.Flows(100) }, func() { r.MQI(r.Lighter(), 100) })
		}
		for _, i := range random.Perm(len(steps)) {
			before := r.Score()
			steps[i]()
			checkTotals(t, r)
			if after := r.Score(); after.Excess > before.Excess+1e-9 || after.Excess == before.Excess && after.Objective > before.Objective+1e-6 {
				t.Fatalf("seed %d: step %d went from %+v to %+v", seed, i, before, after)
			}
		}
	}
}

func TestMQIFindsTheBestSubsetOfASide(t *testing.T) {
	for seed := range rng.Seed(200) {
		random := seed.Stream()
		edges := graphtest.RandomEdges(14, 30, random)
		for i := range edges {
			edges[i].Capacity = float64(1 + random.Intn(9))
		}
		g, side := graph.Build(14, edges, nil), make([]int32, 14)
		copy(side, graph.Filled[int32](7, 1))
		best, subset := math.Inf(1), make([]int32, 14)
		graphtest.EachCut(8, func(part []int32) {
			copy(subset, part)
			best = min(best, g.Cut(subset)/graph.PartWeights(g.Weight, subset, 2)[1])
		})
		r := New(14, random, nil)
		r.Load(g, constraint.Goal{Max: []float64{14, 14}, Ratio: true}, Cut{Part: side})
		if r.MQI(1, 1000); !graphtest.Close(r.Score().Objective, best) {
			t.Fatalf("seed %d: got %g, want %g", seed, r.Score().Objective, best)
		}
	}
}

func TestFlowsStraightenASlantedCut(t *testing.T) {
	g, part := graphtest.Grid(20, 60), make([]int32, 1200)
	for v := range part {
		if v%60 > 20+v/60 {
			part[v] = 1
		}
	}
	r := New(1200, rng.Seed(1).Stream(), nil)
	r.Load(g, constraint.Goal{Max: []float64{630, 630}}, Cut{Part: part})
	if !r.Flows(5000) || r.Score() != (constraint.Score{Objective: 20}) {
		t.Errorf("got %+v, want a cut of 20", r.Score())
	}
}
