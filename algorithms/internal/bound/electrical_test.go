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

// Graphs that brute force reaches would get no electrical flows and no new weights, so this
// forces them, also on capacities that overflow a circuit.
func TestElectricalAndReweighedFlowsStayBelowTheOptimum(t *testing.T) {
	tight, reweighed := 0, 0
	for seed := range 150 {
		random := rng.Seed(seed).Stream()
		g := awkward(14+seed%2, random)
		limit := graph.Total(g.Weight) * 0.6
		c, outside := heaviestComponent(g, g.Weight)
		if outside > 0 || c.inside == 0 || c.graph.Edges() == 0 {
			continue
		}
		weight, cut := subsetSums(g)
		optimum := math.Inf(1)
		for set, capacity := range cut {
			if max(weight[set], weight[len(cut)-1-set]) <= limit {
				optimum = min(optimum, capacity)
			}
		}
		task, plain := partition(g, 2, 0.2).task(seed), plainProblem(g, checker.Partition)
		task.KeepProof, plain.Parts, plain.Limit = true, 2, limit
		p := newProver(task, c, rules{aim: 1e-300, limit: limit * (1 + slack), spare: limit * (1 + slack)}, 1, rng.Seed(seed))
		p.suitsCurrent, p.smallWorld, p.mostTerms = true, seed%3 == 0, 8
		p.run(1, func() bool { return false })
		if p.evenOut(); len(p.terms) > 1 && p.terms[0].factor != 1 {
			reweighed++
		}
		if err := checker.Check(plain, sealTrees(p.sections()), p.lower); !(p.lower <= optimum) || err != nil {
			t.Fatalf("seed %d: the bound is %v and the optimum %v; the checker says %v", seed, p.lower, optimum, err)
		}
		if 2*p.lower >= optimum {
			tight++
		}
	}
	if tight < 30 || reweighed < 10 {
		t.Errorf("only %d bounds are within twice the optimum, and %d reweighed", tight, reweighed)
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
