// Package gomoryhu builds Gomory and Hu's cut tree, which holds a minimum cut between
// every two nodes.
//
// It is Gusfield's method (gusfield.go) on each block of the graph (blocks.go). Its n − 1
// maximum flows (flow.go) mostly end near their sources (sinks.go), so that the whole takes
// near linear time on meshes, roads and social networks. It is much slower where capacities
// vary at random by orders of magnitude, and can be quadratic on a long ring of unequal
// ones. Arithmetic is exact (wide.go).
package gomoryhu

import (
	"cmp"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
	"github.com/cutsql/cutsql/internal/par"
)

// progressStep is how many edges are found between two reports.
const progressStep = 256

// Tree returns the edges of a cut tree of g, each from a node to its parent, in the order
// of the nodes. It returns nil if the pool stops.
//
// A minimum cut between two nodes of a block lies within the block, so the blocks' trees
// together are a cut tree of each component.
func Tree(g *graph.Graph, progress func(done, total int), pool *par.Pool) []graph.Edge {
	n, done := g.Nodes(), 0
	step := func() {
		if done++; done%progressStep == 0 || done == n-1 {
			progress(done, n-1)
		}
	}
	edges := make([]graph.Edge, 0, n-1)
	for b := range blocks(g) {
		if len(b.nodes) == 2 {
			edges = append(edges, graph.Edge{Src: b.nodes[0], Dst: b.nodes[1], Capacity: b.edges[0].Capacity})
			step()
			continue
		}
		for _, e := range gusfield(graph.Build(len(b.nodes), b.edges, nil), step, pool) {
			edges = append(edges, graph.Edge{Src: b.nodes[e.Src], Dst: b.nodes[e.Dst], Capacity: e.Capacity})
		}
		if pool.Stopped() {
			return nil
		}
	}
	component, _ := g.Components(nil)
	joined := int32(0)
	for v, c := range component {
		if c > joined {
			edges, joined = append(edges, graph.Edge{Src: graph.Node(v)}), c
			step()
		}
	}
	return rooted(n, edges)
}

// rooted turns the edges of a spanning tree towards a root, and sorts them.
func rooted(n int, edges []graph.Edge) []graph.Edge {
	ends := make([][2]graph.Node, len(edges))
	for i, e := range edges {
		ends[i] = [2]graph.Node{e.Src, e.Dst}
	}
	parent := tree.Spanning(n, ends).Parent
	for i, e := range edges {
		if parent[e.Src] != e.Dst {
			edges[i].Src, edges[i].Dst = e.Dst, e.Src
		}
	}
	slices.SortFunc(edges, func(a, b graph.Edge) int { return cmp.Compare(a.Src, b.Src) })
	return edges
}
