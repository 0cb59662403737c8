package refine

import (
	"math"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

func TestAForestReleasesAllButCutVertices(t *testing.T) {
	for seed := range rng.Seed(60) {
		random := seed.Stream()
		g, part := graphtest.Grid(3+random.Intn(6), 8), []int32(nil)
		for range g.Nodes() {
			part = append(part, int32(len(part)%3))
		}
		random.Shuffle(part)
		r := New(random, nil)
		r.Load(g, constraint.Goal{Max: graph.Filled(3, 100.0), Connected: true}, Cut{Part: part})
		for range 500 {
			v := graph.Node(random.Intn(g.Nodes()))
			heads, _ := g.Arcs(v)
			from, to := part[v], part[heads[random.Intn(len(heads))]]
			part[v] = 3
			_, pieces := g.Components(part)
			part[v] = from
			if released := r.forest.release(v, math.MaxInt); released != (pieces <= 4) {
				t.Fatalf("seed %d: released is %v for a node without which there are %d pieces", seed, released, pieces-1)
			}
			if to != from && r.mayLeave(v) {
				r.move(v, to)
			}
			if _, pieces := g.Components(part); pieces != 3 {
				t.Fatalf("seed %d: three parts have %d pieces", seed, pieces)
			}
		}
	}
}
