package algorithms

import (
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

func TestKnownSeparators(t *testing.T) {
	var clique []Edge
	for v := range int32(20 * 20) {
		clique = append(clique, Edge{v / 20, v % 20, 1})
	}
	twoPaths := graphtest.Grid(1, 40).EdgeList()
	twoPaths[19].Capacity = 0
	for _, c := range []struct {
		name                        string
		g                           *graph.Graph
		p                           Separator
		objective, capacity, proven float64 // a capacity of 0 beside a separator stands for any
	}{
		{"grid", graphtest.Grid(15, 60), Separator{Balance: 0.4}, 15, 0, 5},
		{"star", graphtest.Star(500), Separator{Balance: 0.4}, 1, 499, 1},
		{"clique", graph.Build(20, clique, nil), Separator{Balance: 0.4}, 8, 2 * 8 * 12, 2},
		{"an edge of capacity 0", graph.Build(40, twoPaths, nil), Separator{Balance: 0.5}, 0, 0, 0},
		{"corners", graphtest.Grid(30, 30), Separator{Terminals: [][]int32{{0, 1, 30}, {450, 899}}}, 3, 0, 3},
	} {
		r := solve(t, c.g, c.p, Options{})
		cut, weights := r.Cuts[0], graph.PartWeights(c.g.Weight, r.Cuts[0].Part, 3)
		if cut.Objective != c.objective || r.LowerBound < c.proven || c.capacity > 0 && cut.Capacity != c.capacity {
			t.Errorf("%s: the objective is %g, the capacity %g and the bound %g", c.name, cut.Objective, cut.Capacity, r.LowerBound)
		}
		if cut.Parts != 3 || cut.Balance != min(weights[0], weights[1])/float64(c.g.Nodes()) || c.p.Terminals == nil && weights[1] > weights[0] {
			t.Errorf("%s: parts of %v are described as %d with a balance of %g", c.name, weights, cut.Parts, cut.Balance)
		}
	}
}

// Solve fails if a bound is above the cut. A poor search must not lift the bound above a
// good one's cut either, although the proof starts from the cut at hand.
func TestSeparatorsOfRandomGraphsAreValidAndAboveEveryBound(t *testing.T) {
	for seed := range rng.Seed(60) {
		random := seed.Stream()
		g, p := graphtest.Random(15+random.Intn(300), random), Separator{Balance: 0.1 + 0.4*random.Float()}
		good, poor := solve(t, g, p, Options{Top: 2}), solve(t, g, p, Options{NoRefine: true})
		for _, cut := range append(good.Cuts, poor.Cuts...) {
			if want := instanceOf(g).separator(p, cut.Part); !graphtest.Close(cut.Objective, want) || want < poor.LowerBound*(1-1e-12) {
				t.Errorf("seed %d: a separator of %g is reported as %g, with a bound of %g", seed, want, cut.Objective, poor.LowerBound)
			}
		}
	}
}
