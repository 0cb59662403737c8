package evolve

import (
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
)

func TestALargeSideKeepsItsNodesOfLowDegree(t *testing.T) {
	small, large := graphtest.Grid(10, 10), graphtest.Grid(600, 600)
	if part := lowDegrees(small, make([]int32, small.Nodes()), 0); part != nil {
		t.Error("a small side was trimmed")
	}
	arcs := 0
	for v, p := range lowDegrees(large, make([]int32, large.Nodes()), 0) {
		if degree := large.Degree(graph.Node(v)); p == 0 {
			arcs += int(degree)
		} else if degree < 4 {
			t.Fatalf("node %d of the rim was left out", v)
		}
	}
	if arcs > mqiArcs || arcs <= mqiArcs-4 {
		t.Errorf("the side keeps %d arcs, and may keep %d", arcs, mqiArcs)
	}
}
