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

// joins reports whether edges, in any order, lead from one node to another: only
// those two have odd degree.
func joins(net *Network, edges []int32, from, to graph.Node) bool {
	for v := range graph.Node(net.Nodes()) {
		degree := 0
		for _, l := range net.At(v) {
			if slices.Contains(edges, l.Edge) {
				degree++
			}
		}
		if (degree%2 == 1) != (v == from || v == to) {
			return false
		}
	}
	return true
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
				p := path{edges: trace(nil, search, v)}
				if !joins(net, p.edges, source, v) || !graphtest.Close(p.length(length), search.Distance[v]) {
					t.Fatalf("seed %d: %v is no shortest path from %d to %d", seed, p.edges, source, v)
				}
				if search.Distance[v] < search.Distance[search.Order[i]] {
					t.Fatalf("seed %d: node %d is settled late", seed, v)
				}
			}
		}
	}
}

func TestBidirectionalSearchAgreesWithBellmanFord(t *testing.T) {
	for seed := range 2000 {
		random := rng.Seed(seed).Stream()
		n := 2 + random.Intn(30)
		net := NewNetwork(graphtest.Random(n, random))
		target := graph.Node(1 + random.Intn(n-1))
		f := finder{forward: NewSearch(net)}
		f.find(&source{pairs: []pair{{target: target}}}, net.Cap, math.MaxInt, nil)
		p, want := path{edges: f.found[0]}, bellmanFord(net, net.Cap, 0)[target]
		if math.IsInf(want, 1) != (p.edges == nil) || p.edges != nil && !graphtest.Close(p.length(net.Cap), want) {
			t.Fatalf("seed %d: the path %v has length %g, want %g", seed, p.edges, p.length(net.Cap), want)
		}
	}
}
