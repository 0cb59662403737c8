package algorithms

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/search"
)

const (
	budgetGrowth = 4    // of the proof's work from round to round, once the effort is strong
	leastClosed  = 0.25 // of the distance to the gap, which a round must close if there is no time limit
	idleRounds   = 3    // that close nothing, after which even a time limit is not used up
)

// closeGap searches and proves again, each round with another seed and more work,
// until the cut is proven within t.Gap. The ranking carries over, and the round
// with the best bound gives the outcome.
func (s *Solver) closeGap(t *search.Task, defined definition, best outcome) outcome {
	distance := func() float64 { return math.Log(t.Found.Best() / (t.Gap * best.lower)) }
	seed, certificate := t.Seed, t.Certificate
	for round, idle := 1, 0; distance() > 0 && best.mayRise(t) && idle < idleRounds; round++ {
		before := distance()
		if t.Effort == search.Strong {
			t.Budget = max(1, t.Budget) * budgetGrowth
		}
		t.Seed, t.Effort, t.Samples, t.Certificate = seed.For("gap").At(round), min(t.Effort+1, search.Strong), s.index.Sampler(), nil
		if next := defined.solve(t, false); next.lower > best.lower {
			best, certificate = next, t.Certificate
		}
		if distance() < before*(1-1e-6) {
			idle = 0
		} else {
			idle++
		}
		if s.options.TimeLimit == 0 && t.Effort == search.Strong && !(distance() < before*(1-leastClosed)) {
			break
		}
	}
	t.Certificate = certificate
	return best
}

func (o outcome) mayRise(t *search.Task) bool {
	return t.WorthBounding() && !o.enumerated && !o.noProof && !t.Pool.Stopped()
}
