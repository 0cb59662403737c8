package cutmatch

import (
	"math"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

func TestMatchingCarriesTheFlowAcrossEveryCut(t *testing.T) {
	for seed := range 1000 {
		random := rng.Seed(seed).Stream()
		g := graphtest.Random(3+random.Intn(7), random)
		b := newFlowTree(new(jtree.Sample).JTree(g), g.Weight, trimming{ceiling: math.Inf(1)}, random)
		for v := range b.net {
			b.net[v] = 6*random.Float() - 3
		}
		b.solve(maxflow.Source, nil)
		var pairs []graph.Edge
		total, value := 0.0, b.network.Value()
		for _, m := range b.matching(2, nil) {
			pairs, total = append(pairs, graph.Edge{Src: m.from, Dst: m.to, Capacity: 2 * m.amount}), total+2*m.amount
		}
		if math.Abs(total-value) > 1e-5*value {
			t.Fatalf("seed %d: matched %g of a flow of %g", seed, total, value)
		}
		graphtest.EachCut(g.Nodes(), func(part []int32) {
			if crossing := graphtest.Crossing(pairs, part); crossing > g.Cut(part)+1e-9*value {
				t.Fatalf("seed %d: %g is matched across a cut of %g", seed, crossing, g.Cut(part))
			}
		})
	}
}

func TestChainSplicesOnlyPathsThatLeadFurther(t *testing.T) {
	points := []point{{0}, {1}, {2}, {0.1}}
	got := chain([]match{{0, 1, 3}}, []match{{1, 3, 1}, {1, 2, 2}}, points)
	if want := []match{{0, 2, 2}, {0, 1, 1}, {1, 3, 1}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
