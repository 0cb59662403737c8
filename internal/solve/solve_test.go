package solve

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
)

func TestAShareOfALimitIsALimit(t *testing.T) {
	for _, c := range []struct {
		limit, want time.Duration
		fraction    float64
	}{{0, 0, 0.5}, {10, 1, 1e-9}, {10, 5, 0.5}, {10, 10, 2}} {
		if got := option.TimeLimit.In(ShareTime(option.TimeLimit.With(option.Set{}, c.limit), c.fraction)); got != c.want {
			t.Errorf("%g of %d is %d, want %d", c.fraction, c.limit, got, c.want)
		}
	}
}

// On K(2,3) with these four demands, no cut is below 1 and yet only 3/4 can be carried.
func TestWhereNoCutIsTightTheLengthsGiveTheRate(t *testing.T) {
	in := &model.Input{IDs: model.IDs{Ints: []int64{0, 1, 2, 3, 4}}}
	for v := range int32(6) {
		in.Edges = append(in.Edges, algorithms.Edge{Src: v / 3, Dst: 2 + v%3, Capacity: 1})
	}
	for _, pair := range [][2]int32{{0, 1}, {2, 3}, {2, 4}, {3, 4}} {
		in.Demands = append(in.Demands, algorithms.Edge{Src: pair[0], Dst: pair[1], Capacity: 1})
		cut := Graph(t.Context(), Task{Input: in}).Cuts[0]
		want, rate := "these links are the limit", cut.Objective
		if len(in.Demands) == 4 {
			want, rate = "no single cut is the limit: these links allow 1.", 0.75
		}
		if got := problems.Verdict(&cut); !strings.Contains(got, want) || *cut.RateAtLeast > rate || *cut.RateAtMost < rate || *cut.RateAtMost > 1.003**cut.RateAtLeast {
			t.Errorf("with %d demands: got %q, want %q", len(in.Demands), got, want)
		}
	}
}

func TestALongListOfEdgesComesBackAfterAProof(t *testing.T) {
	in := &model.Input{IDs: model.IDs{Ints: make([]int64, 2048)}}
	for v := range int32(dropFrom) {
		in.Edges = append(in.Edges, algorithms.Edge{Src: v / 1024, Dst: 1024 + v%1024, Capacity: float64(1 + v%7)})
	}
	want, task := slices.Clone(in.Edges), Task{Input: in}
	if _, err := task.newSolver(); err != nil {
		t.Fatal(err)
	}
	restore := task.dropEdges()
	dropped := in.Edges == nil
	if restore(); !dropped || !slices.Equal(in.Edges, want) {
		t.Errorf("dropped is %v, and %d edges came back", dropped, len(in.Edges))
	}
	in.Edges[5].Capacity = 0 // which a graph does not hold
	if task.dropEdges(); in.Edges == nil {
		t.Error("a list with an edge of capacity 0 was dropped")
	}
}
