package graph_test

import (
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

func TestHangingAgainstRemovingEachNode(t *testing.T) {
	for seed := range rng.Seed(300) {
		random := seed.Stream()
		n, limit := 5+random.Intn(30), float64(1+random.Intn(6))
		g := graph.Build(n, graphtest.RandomEdges(n, n+random.Intn(n/2), random), nil)
		component, count := g.Components(nil)
		root := graph.Filled[graph.Node](count, graph.None)
		for v, c := range component {
			if root[c] == graph.None || g.Degree(graph.Node(v)) > g.Degree(root[c]) {
				root[c] = graph.Node(v)
			}
		}
		hangs := make([]bool, n)
		for lost := range n {
			without := make([]int32, n)
			without[lost] = 1
			piece, pieces := g.Components(without)
			weight := graph.PartWeights(g.Weight, piece, pieces)
			for v, own := range piece {
				if v != lost && component[v] == component[lost] && own != piece[root[component[v]]] && weight[own] < limit {
					hangs[v] = true
				}
			}
		}
		for v, parent := range g.Hanging(limit) {
			if hangs[v] != (parent != graph.None) {
				t.Fatalf("seed %d: node %d has the parent %d, and hangs: %v", seed, v, parent, hangs[v])
			}
		}
	}
}
