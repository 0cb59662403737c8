package algorithms

import (
	"errors"
	"math"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

var constrainedProblems = []struct {
	name    string
	cases   int
	problem func(instance, *rng.Stream) (p Problem, parts int)
	optimal float64 // the least share of the cases with an answer that the search must solve
}{
	{"partition", 1500, func(in instance, random *rng.Stream) (Problem, int) {
		p := randomPartition(len(in.weights), random)
		return p, p.Parts
	}, 0.9},
	{"connected sides", 200, func(instance, *rng.Stream) (Problem, int) { return Balanced{Balance: 1.0 / 3, Connected: true}, 2 }, 0.97},
	{"small connected sides", 200, func(instance, *rng.Stream) (Problem, int) { return Balanced{Balance: 0.2, Connected: true}, 2 }, 0.97},
	{"separator", 300, func(_ instance, random *rng.Stream) (Problem, int) {
		return Separator{Balance: []float64{0.2, 0.4, 0.5}[random.Intn(3)]}, 3
	}, 0.9},
	{"node cut", 400, func(in instance, _ *rng.Stream) (Problem, int) { return Separator{Terminals: in.terminals[:2]}, 3 }, 1},
}

// solveConstrained checks an answer against the oracle, and returns its best cut or nil.
func solveConstrained(t *testing.T, in instance, p Problem, optimum float64, options Options, alwaysSearch bool) *Cut {
	t.Helper()
	s := newTestSolver(t, len(in.weights), in.edges, in.weights, options)
	s.alwaysSearch = alwaysSearch
	result, err := s.Solve(t.Context(), p)
	if err != nil {
		if (!errors.Is(err, ErrNotFound) || !alwaysSearch) && (!errors.Is(err, ErrInfeasible) || optimum < math.Inf(1)) {
			t.Fatalf("%+v: %v, but the optimum is %g", options, err, optimum)
		}
		return nil
	}
	for _, cut := range result.Cuts {
		if want := in.constrained(p, cut.Part); !graphtest.Close(cut.Objective, want) {
			t.Fatalf("%+v: cut %v has objective %g, not %g", options, cut.Part, want, cut.Objective)
		}
	}
	if !result.HasBound || !(result.LowerBound <= optimum*(1+1e-14)) {
		t.Fatalf("%+v: bound %g (%v), optimum %g", options, result.LowerBound, result.HasBound, optimum)
	}
	if p, ok := p.(Partition); ok {
		if start := p.Constraints.Start; start != nil && within(start, p.Parts) && result.Cuts[0].Objective > in.constrained(p, start)*(1+1e-14) {
			t.Fatalf("%+v: %v is worse than the start %v", options, result.Cuts[0].Part, start)
		}
	}
	return &result.Cuts[0]
}

func within(part []int32, parts int) bool {
	for _, own := range part {
		if own < 0 || int(own) >= parts {
			return false
		}
	}
	return true
}

func TestConstraintsAgainstBruteForce(t *testing.T) {
	others := []Options{{Effort: EffortFast}, {NoRefine: true}, {Top: 3}, {Effort: EffortStrong, Samples: 3}}
	for _, kind := range constrainedProblems {
		t.Run(kind.name, func(t *testing.T) {
			t.Parallel()
			feasible, found, solved := 0, 0, 0
			for seed := range uint64(kind.cases) {
				random := rng.Seed(seed).For(kind.name).Stream()
				in := randomInstance(4+random.Intn(5), random)
				p, parts := kind.problem(in, random)
				optimum := math.Inf(1)
				eachAssignment(len(in.weights), parts, func(part []int32) { optimum = min(optimum, in.constrained(p, part)) })
				if cut := solveConstrained(t, in, p, optimum, Options{Seed: seed}, false); cut != nil {
					if feasible++; !graphtest.Close(cut.Objective, optimum) {
						t.Errorf("seed %d: the exact path missed the optimum %g", seed, optimum)
					}
				}
				if cut := solveConstrained(t, in, p, optimum, Options{Seed: seed}, true); cut != nil {
					if found++; graphtest.Close(cut.Objective, optimum) {
						solved++
					}
				}
				options := others[seed%uint64(len(others))]
				options.Seed = seed
				solveConstrained(t, in, p, optimum, options, true)
			}
			t.Logf("of %d cases with an answer, the search found one in %d, and the best in %d", feasible, found, solved)
			if feasible < kind.cases/10 || float64(found) < 0.98*float64(feasible) || float64(solved) < kind.optimal*float64(feasible) {
				t.Errorf("want an answer in 98%%, and the best in a share of %g", kind.optimal)
			}
		})
	}
}

func TestScoreAllowsWhatTheDefinitionsDo(t *testing.T) {
	for _, kind := range constrainedProblems {
		for seed := range rng.Seed(kind.cases / 10) {
			random := seed.For(kind.name).Stream()
			in := randomInstance(5, random)
			p, parts := kind.problem(in, random)
			g, err := NewGraph(5, in.edges, in.weights)
			if err != nil {
				t.Fatal(err)
			}
			eachAssignment(5, parts, func(part []int32) {
				cut, err := Score(g, p, part)
				if want := in.constrained(p, part); err == nil && !graphtest.Close(cut.Objective, want) || err != nil && want < math.Inf(1) {
					t.Fatalf("%s, seed %d: %v scores %g (%v), want %g", kind.name, seed, part, cut.Objective, err, want)
				}
			})
		}
	}
}

func TestOfTheBestCutsTheExactPathMovesLeast(t *testing.T) {
	for seed := range rng.Seed(200) {
		random := seed.Stream()
		in := randomInstance(6, random)
		start := make([]int32, 6)
		for i := range in.edges {
			in.edges[i].Capacity, start[i%6] = 1, int32(random.Intn(3))
		}
		p := Partition{Parts: 3, Imbalance: 1, Constraints: &Constraints{Start: start}}
		cut := solveConstrained(t, in, p, math.Inf(1), Options{}, false)
		if cut == nil {
			continue
		}
		got, _ := in.moved(start, cut.Part)
		eachAssignment(6, 3, func(part []int32) {
			if moved, _ := in.moved(start, part); moved < got-1e-9 && in.constrained(p, part) <= cut.Objective {
				t.Fatalf("seed %d: %v moves less than %v from %v", seed, part, cut.Part, start)
			}
		})
	}
}
