package assemble

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/rows"
)

func text(s string) rows.Value { return rows.Text([]byte(s)) }

func TestSingleTakesEveryKindOfRow(t *testing.T) {
	s := NewSingle(func(rows.Kind) string { return "rows" }, Options{})
	err := errors.Join(
		s.Edge(text("b"), text("a"), rows.Int(2)), s.Edge(text("b"), text("c"), text("0.5")),
		s.Node(text("c"), rows.Float(3)), s.Demand(text("c"), text("a"), rows.Int(4)),
		s.Terminal(text("c"), rows.Int(10)), s.Terminal(text("a"), rows.Int(9)),
		s.Failure(text("f"), text("b"), text("a")), s.Fixed(text("b"), rows.Int(1)), s.Start(text("c"), rows.Int(0)),
	)
	in := s.Finish(t.Context())
	got := []any{in.Edges, in.Demands, in.Weights, in.Terminals, in.Labels, in.Failures[0].Links, in.Fixed, in.Start}
	want := []any{
		[]algorithms.Edge{{Src: 0, Dst: 1, Capacity: 2}, {Src: 1, Dst: 2, Capacity: 0.5}},
		[]algorithms.Edge{{Src: 0, Dst: 2, Capacity: 4}}, []float64{1, 1, 3}, [][]int32{{0}, {2}}, []string{"9", "10"},
		[][2]int32{{0, 1}}, []int32{-1, 1, -1}, []int32{-1, -1, 0},
	}
	if err != nil || in.Err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v, %v", got, err, in.Err)
	}
}

func TestSingleKeepsItsFirstError(t *testing.T) {
	s := NewSingle(func(rows.Kind) string { return "rows" }, Options{})
	good := func() error { return s.Edge(rows.Int(1), rows.Int(2), rows.Int(1)) }
	if err := good(); err != nil {
		t.Fatal(err)
	}
	for _, err := range []error{s.Edge(rows.Int(1), rows.Value{}, rows.Int(1)), good(), s.Finish(t.Context()).Err} {
		if err == nil || !strings.Contains(err.Error(), `rows, row 2, column "dst": NULL`) {
			t.Errorf("got %v", err)
		}
	}
}
