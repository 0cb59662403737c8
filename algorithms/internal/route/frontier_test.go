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
		front, order := NewFrontier(n), []graph.Node(nil)
		for range 3 {
			front.Clear(order)
			front.Push(graph.Node(random.Intn(n)), 0) // an abandoned run must leave no trace
			front.Clear(nil)
			source := graph.Node(random.Intn(n))
			front.Push(source, 0)
			order = nil
			for v := front.Pop(); v != graph.None; v = front.Pop() {
				order = append(order, v)
				for _, l := range net.At(v) {
					if via := front.Distance[v] + net.Cap.At(l.Edge); front.Improves(l.Head, via) {
						front.Push(l.Head, via)
					}
				}
			}
			for v, want := range bellmanFord(net, net.Cap.All(), source) {
				v := graph.Node(v)
				if !graphtest.Close(front.Distance[v], want) || slices.Contains(order, v) == math.IsInf(want, 1) {
					t.Fatalf("seed %d: node %d is at %g, want %g; settled %v", seed, v, front.Distance[v], want, order)
				}
			}
			for i, v := range order[1:] {
				if front.Distance[v] < front.Distance[order[i]] {
					t.Fatalf("seed %d: node %d is settled late", seed, v)
				}
			}
		}
	}
}
