package initial

import (
	"math"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/tasktest"
)

func newPartitioner(g *graph.Graph, parts int, limit float64, random *rng.Stream) *Partitioner {
	return &Partitioner{Tries: 8, Uncoarsener: refine.Uncoarsener{
		Graph: g, Goal: constraint.Goal{Max: graph.Filled(parts, limit)},
		Budget: refine.Budget{Passes: 4, Patience: 50}, Refiner: refine.New(random, nil),
	}}
}

// wholeGraph has unit weights and small whole capacities, so running totals are exact.
func wholeGraph(n int, random *rng.Stream) *graph.Graph {
	edges := graphtest.RandomEdges(n, 3*n, random)
	for i := range edges {
		edges[i].Capacity = float64(1 + random.Intn(5))
	}
	return graph.Build(n, edges, nil)
}

func TestCutsMeetTheLimitsAndMatchARecount(t *testing.T) {
	for seed := range rng.Seed(150) {
		random := seed.Stream()
		n, parts := 20+random.Intn(100), 2+random.Intn(2)*random.Intn(8)
		g, limit := wholeGraph(n, random), float64(n/parts+2)
		p := newPartitioner(g, parts, limit, random)
		cuts := p.Cuts(g)
		if parts == 2 {
			cuts = append(append(cuts, p.Restarts(g)...), p.Periphery(g))
		}
		for i, cut := range cuts {
			if want := tasktest.EdgeCut(g, parts, limit)(cut.Part); cut.Excess != 0 || cut.Objective != want.Objective {
				t.Fatalf("seed %d: cut %d scores %+v, recounted %+v", seed, i, cut.Score, want)
			}
		}
	}
}

func TestSmallBisectionsAreOptimal(t *testing.T) {
	const cases = 200
	missed := 0
	for seed := range rng.Seed(cases) {
		random := seed.Stream()
		g, optimum := wholeGraph(12, random), math.Inf(1)
		graphtest.EachCut(12, func(part []int32) { optimum = min(optimum, tasktest.EdgeCut(g, 2, 7)(part).Objective) })
		if newPartitioner(g, 2, 7, random).Cuts(g)[0].Objective != optimum {
			missed++
		}
	}
	if missed > cases/20 {
		t.Errorf("missed the optimum in %d of %d cases", missed, cases)
	}
}

func TestComponentsStayWhole(t *testing.T) {
	g := graph.Build(6, []graph.Edge{{Src: 0, Dst: 1, Capacity: 1}, {Src: 1, Dst: 2, Capacity: 1}, {Src: 3, Dst: 4, Capacity: 1}}, nil)
	if part := Components(g, constraint.Goal{Max: []float64{3, 3}}); !slices.Equal(part, []int32{0, 0, 0, 1, 1, 1}) {
		t.Errorf("two parts are %v", part)
	}
	if part := Components(g, constraint.Goal{Max: make([]float64, 4)}); part != nil {
		t.Errorf("three components fill four parts as %v", part)
	}
}

func TestFirstFitPacksWhatTheLeastLoadedRuleCannot(t *testing.T) {
	g := graphtest.Grid(1, 5).Reweighted([]float64{2, 3, 2, 3, 2})
	for i, part := range Packings(g, constraint.Goal{Max: []float64{6, 6}}) {
		if got, want := slices.Max(graph.PartWeights(g.Weight, part, 2)), []float64{7, 6}[i]; got != want {
			t.Errorf("packing %d has a part of %g, want %g", i, got, want)
		}
	}
}
