package constraint

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
)

func TestScoresPutTheLimitsFirst(t *testing.T) {
	goal := Goal{Max: []float64{5, 6}, Ratio: true}
	bestFirst := []Score{
		goal.Score(4, []float64{4, 6}), goal.Score(10, []float64{5, 5}), goal.Score(2, []float64{6, 4}), goal.Score(0, []float64{0, 10}),
	}
	if want := []Score{{0, 1}, {0, 2}, {1, 0.5}, {4, math.Inf(1)}}; !slices.Equal(bestFirst, want) {
		t.Fatalf("the scores are %v, want %v", bestFirst, want)
	}
	for i, a := range bestFirst {
		for j, b := range bestFirst {
			if got := a.Compare(b); got != cmp.Compare(i, j) {
				t.Errorf("%v against %v gives %d", a, b, got)
			}
		}
	}
}

func TestCoarseLimitsAreWiderAndLeaveTheGoalAlone(t *testing.T) {
	goal := Goal{Max: []float64{30, 10}, Ratio: true}
	coarse := goal.Coarse(graphtest.Grid(1, 8).Reweighted(graph.Filled(8, 5.0)))
	if !slices.Equal(coarse.Max, []float64{40, 20}) || !coarse.Ratio || !slices.Equal(goal.Max, []float64{30, 10}) {
		t.Errorf("%+v became %+v", goal, coarse)
	}
}

func TestABlockLeavesRoomForItsParts(t *testing.T) {
	for parts := int32(3); parts < 40; parts++ {
		goal, first := Goal{Max: graph.Filled(int(parts), 11.0)}, []int32{0, 1, parts/2 + 1, parts}
		for b, limit := range goal.Grouped(graphtest.Grid(10, int(parts)), first).Max {
			if own := goal.Range(first[b], first[b+1]); limit <= 10*float64(own.Parts()) || limit > graph.Total(own.Max) {
				t.Errorf("%d parts: a block of %d may weigh %g", parts, own.Parts(), limit)
			}
		}
	}
}
