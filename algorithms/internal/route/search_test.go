package route

import (
	"math"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

func bellmanFord(net *Network, length []float64, source graph.Node) []float64 {
	distance := graph.Filled(net.Nodes(), math.Inf(1))
	distance[source] = 0
	for range net.Nodes() {
		for v := range graph.Node(net.Nodes()) {
			for _, l := range net.At(v) {
				distance[l.Head] = min(distance[l.Head], distance[v]+length[l.Edge])
			}
		}
	}
	return distance
}

func TestDijkstraAgreesWithBellmanFord(t *testing.T) {
	for seed := range 500 {
		random := rng.Seed(seed).Stream()
		n := 2 + random.Intn(40)
		net := NewNetwork(graphtest.Random(n, random))
		search, length := NewSearch(net), net.Cap
		for range 3 {
			search.Reset(length, graph.Node(random.Intn(n)))
			search.Next() // an abandoned run must leave no trace
			source := graph.Node(random.Intn(n))
			search.Reset(length, source)
			search.Finish(nil)
			for v, want := range bellmanFord(net, length, source) {
				v := graph.Node(v)
				if !graphtest.Close(search.Distance[v], want) || slices.Contains(search.Order, v) == math.IsInf(want, 1) {
					t.Fatalf("seed %d: node %d is at %g, want %g; settled %v", seed, v, search.Distance[v], want, search.Order)
				}
			}
			for i, v := range search.Order[1:] {
				if search.Distance[v] < search.Distance[search.Order[i]] {
					t.Fatalf("seed %d: node %d is settled late", seed, v)
				}
			}
		}
	}
}
