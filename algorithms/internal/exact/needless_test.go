package exact

import (
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tasktest"
)

// The ends of a path are parted by one edge, even where a second is lost in rounding.
func TestNoCutEdgeIsNeedless(t *testing.T) {
	g := graph.Build(5, []graph.Edge{
		{Src: 0, Dst: 2, Capacity: 3e30}, {Src: 2, Dst: 3, Capacity: 1e30}, {Src: 3, Dst: 4, Capacity: 2e30},
		{Src: 4, Dst: 1, Capacity: 1e-30},
	}, nil)
	task := tasktest.New(g, func(part []int32) search.Value { return problem.Constrained(g, part, part[0] != part[4]) }, 1)
	ends := func(u, v graph.Node) bool { return min(u, v) == 0 && max(u, v) == 4 }
	for _, space := range []Space{
		{Parts: 2, Numbered: true, Fixed: []int32{0, graph.None, graph.None, graph.None, 1}, Prune: true, Apart: ends},
		{Parts: 5, Prune: true, Apart: ends},
	} {
		var got []float64
		for _, part := range Cuts(task, space, 100) {
			if _, pieces := g.Components(part); pieces != 2 {
				t.Errorf("%d parts: the cut %v leaves %d pieces", space.Parts, part, pieces)
			}
			got = append(got, g.Cut(part))
		}
		if want := []float64{1e30, 2e30, 3e30}; !slices.Equal(got, want) {
			t.Errorf("%d parts: the cuts are %v, want %v", space.Parts, got, want)
		}
	}
}
