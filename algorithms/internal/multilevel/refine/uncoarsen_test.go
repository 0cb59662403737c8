package refine

import (
	"math"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/coarsen"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/tasktest"
)

func TestUncoarseningMeetsTheLimitsAndMatchesARecount(t *testing.T) {
	for seed := range rng.Seed(60) {
		random := seed.Stream()
		g, parts := graphtest.Grid(15+random.Intn(10), 20), 2+random.Intn(3)
		limit := math.Ceil(1.05 * float64(g.Nodes()) / float64(parts))
		u := Uncoarsener{
			Graph: g, Goal: constraint.Goal{Max: graph.Filled(parts, limit)}, Refiner: New(random, nil),
			Budget: Budget{Passes: 4, Patience: 50, AnnealNarrow: 5000, AnnealWide: 5000, Corridor: 1000},
		}
		sample := coarsen.Hierarchy(g, 40, random, nil)
		start := Cut{Part: random.Perm(sample.Core.Nodes())}
		for v := range start.Part {
			start.Part[v] %= int32(parts)
		}
		recount := func(step string, cut Cut) float64 {
			want := tasktest.EdgeCut(g, parts, limit)(cut.Part)
			if cut.Excess != 0 || cut.Objective != want.Objective {
				t.Fatalf("seed %d: %s scores %+v, recounted %+v", seed, step, cut.Score, want)
			}
			return want.Objective
		}
		balanced := recount("Balance", u.Balance(sample, start, true))
		cut := u.Uncoarsen(sample, start)
		refined := recount("Uncoarsen", cut)
		if polished := recount("Polish", u.Polish(cut)); polished > refined || refined >= balanced {
			t.Fatalf("seed %d: balanced %g, refined %g, polished %g", seed, balanced, refined, polished)
		}
	}
}
