package bound

import (
	"math"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/internal/checker"
)

func TestACircuitSolvesItsSystem(t *testing.T) {
	const n = 30
	random := rng.Seed(1).Stream()
	var c circuit
	c.reset(n, nil)
	want := make([]float32, n)
	for v := range int32(n) {
		want[v] = float32(random.Float())
		c.residual[v] += want[v]
		for u := max(0, v-3); u < v; u++ {
			w := dagArc{from: v, to: u, split: float32(random.Float() / 6)}
			c.wires = append(c.wires, w)
			c.residual[v] -= w.split * want[u]
			c.residual[u] -= w.split * want[v]
		}
	}
	c.solve(10)
	for v, x := range c.solution {
		if !(math.Abs(float64(x-want[v])) < 1e-4) {
			t.Errorf("node %d has %v, want %v", v, x, want[v])
		}
	}
}

func TestAFewElectricalFlowsBoundAHoneycomb(t *testing.T) {
	const width = 100
	var edges []graph.Edge
	for _, e := range graphtest.Grid(width, width).EdgeList() {
		if e.Dst == e.Src+1 || (e.Src/width+e.Src%width)%2 == 0 {
			edges = append(edges, e)
		}
	}
	g, half := graph.Build(width*width, edges, nil), side(width*width, graph.NewSets(width*width/2))
	task, plain := partition(g, 2, 0).task(1), plainProblem(g, checker.Partition)
	task.Found.Add(task.Judge(half, "given"))
	task.Effort, task.KeepProof, plain.Parts, plain.Limit = search.Fast, true, 2, width*width/2
	lower := Goal{Budget: 2}.Partition(task, 2, plain.Limit)
	if err := checker.Check(plain, task.Certificate, lower); err != nil || lower > g.Cut(half) || 1.4*lower < g.Cut(half) {
		t.Errorf("the bound is %v, for a cut of %v; the checker says %v", lower, g.Cut(half), err)
	}
}
