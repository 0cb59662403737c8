package algorithms

import (
	"slices"
	"testing"
)

func TestEdgesComeBackMergedAndSorted(t *testing.T) {
	g, err := NewGraph(4, []Edge{{3, 1, 2}, {2, 2, 5}, {0, 3, 0}, {1, 3, 0.5}, {2, 0, 1}}, nil)
	if want := []Edge{{0, 2, 1}, {1, 3, 2.5}}; err != nil || !slices.Equal(g.Edges(), want) {
		t.Errorf("got %v and the error %v, want %v", g.Edges(), err, want)
	}
}
