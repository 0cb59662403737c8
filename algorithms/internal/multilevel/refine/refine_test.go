package refine

import (
	"math"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

// checkTotals holds the running totals against a recount.
func checkTotals(t *testing.T, r *Refiner) {
	t.Helper()
	slack := 1e-12 * r.g.Cap.Total()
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
		for a, c := range g.Cap.Occurring() {
			g.Cap.Occurring()[a] = min(max(c, 1e-3), 1e3) // beyond this, running totals only steer
		}
		goal := constraint.Goal{Max: graph.Filled(parts, 1.2*graph.Total(g.Weight)/float64(parts)), Ratio: parts == 2 && seed%2 == 0}
		part := random.Perm(n)
		for v := range part {
			part[v] %= int32(parts)
		}
		r := New(random, nil)
		r.Load(g, goal, Cut{Part: part})
		steps := []func(){func() { r.FM(3, 20) }, func() { r.Anneal(2000, 1) }, func() { r.Sweep(4) }}
		if parts == 2 {
			steps = append(steps, func() { r.Flows(100) }, func() { r.MQI(r.Lighter(), 100) })
		} else {
			steps = append(steps, func() { r.PairFlows(8) })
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
		r := New(random, nil)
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
	r := New(rng.Seed(1).Stream(), nil)
	r.Load(g, constraint.Goal{Max: []float64{630, 630}}, Cut{Part: part})
	if !r.Flows(5000) || r.Score() != (constraint.Score{Objective: 20}) {
		t.Errorf("got %+v, want a cut of 20", r.Score())
	}
}

func TestPairFlowsStraightenEachSlantedCut(t *testing.T) {
	g, part := graphtest.Grid(10, 120), make([]int32, 1200)
	for v := range part {
		part[v] = int32(min(3, max(0, v%120+4-v/120)/30))
	}
	r := New(rng.Seed(1).Stream(), par.Of(2))
	r.Load(g, constraint.Goal{Max: graph.Filled(4, 330.0)}, Cut{Part: part})
	if !r.PairFlows(64) || r.Score() != (constraint.Score{Objective: 30}) {
		t.Errorf("got %+v, want three cuts of 10", r.Score())
	}
}

func TestSweepsOnManyShardsKeepTotalsAndMeetTheLimits(t *testing.T) {
	g := graphtest.Grid(200, 200)
	for _, parts := range []int{2, 9} {
		var cuts [2][]int32
		for i, pool := range []*par.Pool{nil, par.Of(4)} {
			random := rng.Seed(parts).Stream()
			part := make([]int32, g.Nodes())
			for v := range part {
				part[v] = int32(min(random.Intn(parts), random.Intn(parts))) // far from even
			}
			before, r := g.Cut(part), New(random, pool)
			r.Load(g, constraint.Goal{Max: graph.Filled(parts, 1.03*40_000/float64(parts))}, Cut{Part: part})
			r.Sweep(8)
			if checkTotals(t, r); r.Score().Excess > 0 || r.Score().Objective > before/2 {
				t.Errorf("%d parts: from a cut of %g to %+v", parts, before, r.Score())
			}
			cuts[i] = part
		}
		if !slices.Equal(cuts[0], cuts[1]) {
			t.Errorf("%d parts depend on the threads", parts)
		}
	}
}
