// Package sparsify thins a dense graph while keeping its cuts (section 2.3).
package sparsify

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

// Sparsify returns a random subgraph in which every cut has its capacity in g
// in expectation, and is close to it with high probability, so nothing that is
// to be proven may rest on it. Components stay connected. Where sampling would
// remove too few edges to pay, it returns g itself. It takes O(m log n).
//
// This is Benczúr and Karger's sampling (Theorem 2.3): an edge is kept with a
// probability inverse to how well its ends are connected, and scaled up to match. The
// connectivity is bounded by Nagamochi and Ibaraki's maximum adjacency order, in
// place of strengths.
func Sparsify(g *graph.Graph, random *rng.Stream) *graph.Graph {
	n := g.Nodes()
	rate := 2 * math.Log(float64(n)+1)
	if float64(g.Edges()) < 4*rate*float64(n) {
		return g
	}
	var kept []graph.Edge
	adjacency := make([]float64, n) // the capacity between a node and those scanned
	scanned := make([]bool, n)
	queue := graph.NewHeap(n)
	for v := range graph.Node(n) {
		queue.Set(v, 0)
	}
	for queue.Len() > 0 {
		v, _ := queue.Pop()
		scanned[v] = true
		heads, caps := g.Arcs(v)
		for i, u := range heads {
			if scanned[u] {
				continue
			}
			adjacency[u] += caps[i]
			queue.Set(u, adjacency[u])
			if probability := min(1, rate*caps[i]/adjacency[u]); random.Float() < probability {
				kept = append(kept, graph.Edge{Src: v, Dst: u, Capacity: caps[i] / probability})
			}
		}
	}
	if 4*len(kept) > 3*g.Edges() {
		return g
	}
	return graph.Build(n, kept, g.Weight)
}
