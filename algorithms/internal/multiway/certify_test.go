package multiway

import (
	"math"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/checker"
)

func TestADirectedFlowProvesItsCut(t *testing.T) {
	for seed := range 300 {
		random := rng.Seed(seed).Stream()
		g := graphtest.Random(4+random.Intn(8+seed%2*60), random)
		p := checker.Problem{Kind: checker.Multiway, Directed: true, Weights: g.Weight, Terminals: [][]int32{{0, 1}, {2}}}
		capacity := make([]float64, len(g.Head))
		for v := range graph.Node(g.Nodes()) {
			for a := g.Start[v]; a < g.Start[v+1]; a++ {
				capacity[a] = g.Cap.At(a) * float64(random.Intn(3))
				p.Edges = append(p.Edges, checker.Edge{Src: v, Dst: g.Head[a], Capacity: capacity[a]})
			}
		}
		var f maxflow.Network
		f.LoadDirected(g, capacity)
		f.AddSource(0, math.Inf(1))
		f.AddSource(1, math.Inf(1))
		f.AddSink(2, math.Inf(1))
		f.Solve(nil)
		side, cut := f.Cut(maxflow.Source), 0.0
		for _, e := range p.Edges {
			cut += e.Capacity * float64(side[e.Src]&^side[e.Dst])
		}
		proofs := [][]byte{FlowCertificate(g, &f)}
		if g.Nodes() < 12 {
			proofs = append(proofs, nil)
		}
		for _, proof := range proofs {
			if err := checker.Check(p, proof, cut); err != nil || checker.Check(p, proof, cut*1.000001+1e-99) == nil {
				t.Fatalf("seed %d: a cut of %v fails with %v, or a higher bound passes", seed, cut, err)
			}
		}
	}
}
