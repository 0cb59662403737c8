package algorithms

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
)

func TestCutTreeOfATriangleWithATailAndALoneNode(t *testing.T) {
	s := newTestSolver(t, 5, []Edge{{0, 1, 4}, {1, 2, 2}, {0, 2, 0.5}, {2, 3, 7}}, nil, Options{})
	got, err := s.CutTree(t.Context(), nil)
	if want := []Edge{{1, 0, 4.5}, {2, 1, 2.5}, {3, 2, 7}, {4, 0, 0}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestCutTreeReportsProgressAndCanBeCancelled(t *testing.T) {
	s, last, calls := solverOn(t, graphtest.Grid(40, 40), Options{}), 0, 0
	_, err := s.CutTree(t.Context(), func(done, total int) {
		if done <= last || total != 1599 {
			t.Errorf("%d of %d after %d", done, total, last)
		}
		last, calls = done, calls+1
	})
	if err != nil || last != 1599 || calls < 2 {
		t.Errorf("%d calls, the last with %d done; %v", calls, last, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := s.CutTree(ctx, func(int, int) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
