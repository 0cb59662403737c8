package algorithms

import (
	"math"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/mincut"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// inflated is a minimum cut whose solver multiplies its bound by a factor, and
// gives the true bound as evidence.
type inflated struct {
	*mincut.Problem
	factor float64
	report func(float64, *Result)
}

func (p inflated) define(s *Solver) (definition, error) {
	p.Problem = mincut.New(s.graph.arrays)
	return withEvidence(p, p.report), nil
}

func (p inflated) Enumerate(*search.Task) (problem.Answer[float64], bool) {
	return problem.Answer[float64]{}, false
}

func (p inflated) Solve(t *search.Task) problem.Answer[float64] {
	lower := p.Problem.Solve(t).Lower
	return problem.Answer[float64]{Lower: p.factor * lower, Evidence: lower}
}

func TestABoundAboveTheCutIsAnError(t *testing.T) {
	for _, factor := range []float64{1 + 1e-8, 2, math.Inf(1), math.NaN()} {
		result, err := solverOn(t, graphtest.Grid(3, 3), Options{}).Solve(t.Context(), inflated{factor: factor})
		if result != nil || err == nil || !strings.Contains(err.Error(), "internal error") {
			t.Errorf("a bound of %v times the cut gives %+v, %v", factor, result, err)
		}
	}
}

func TestRoundingIsClampedAndEvidenceReported(t *testing.T) {
	for factor, want := range map[float64]float64{0.5: 1, 1: 2, 1 + 1e-14: 2} {
		evidence, cuts := 0.0, 0
		p := inflated{factor: factor, report: func(e float64, r *Result) { evidence, cuts = e, len(r.Cuts) }}
		if result := solve(t, graphtest.Grid(3, 3), p, Options{}); !result.HasBound || result.LowerBound != want {
			t.Errorf("a bound of %v times the cut is reported as %v, want %v", factor, result.LowerBound, want)
		}
		if evidence != 2 || cuts != 1 {
			t.Errorf("the report saw the evidence %v and %d cuts, want 2 and 1", evidence, cuts)
		}
	}
}
