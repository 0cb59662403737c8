package exact

import (
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/tasktest"
)

func TestNumberedPartsAreTriedInEveryOrder(t *testing.T) {
	g := graphtest.Grid(1, 4)
	task := tasktest.New(g, tasktest.EdgeCut(g, 3, 4), 1)
	// Four nodes fall into three parts in 6 ways, each with 3! numberings.
	for want, space := range map[int]Space{
		6: {Parts: 3}, 36: {Parts: 3, Numbered: true},
		12: {Parts: 3, Numbered: true, Fixed: []int32{graph.None, 2, graph.None, graph.None}},
	} {
		if got := len(Cuts(task, space, 100)); got != want {
			t.Errorf("%+v: %d cuts, want %d", space, got, want)
		}
	}
}
