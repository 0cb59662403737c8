package gomoryhu

import (
	"iter"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// block is a biconnected component, or a bridge.
type block struct {
	nodes []graph.Node // ascending
	edges []graph.Edge // between places in nodes
}

// blocks lists the blocks of g by Hopcroft and Tarjan's depth-first search, in O(n + m)
// and the time to sort their nodes.
func blocks(g *graph.Graph) iter.Seq[block] {
	return func(yield func(block) bool) {
		n := g.Nodes()
		found, low := make([]int32, n), make([]int32, n) // found is 0 until a node is reached
		next, place := slices.Clone(g.Start), make([]graph.Node, n)
		var clock int32
		var path, open []graph.Node // open nodes are in no block yet
		enter := func(v graph.Node) {
			clock++
			found[v], low[v], path, open = clock, clock, append(path, v), append(open, v)
		}
		for root := range graph.Node(n) {
			if found[root] == 0 {
				enter(root)
			}
			for len(path) > 0 {
				v := path[len(path)-1]
				if a := next[v]; a < g.Start[v+1] {
					if next[v]++; found[g.Head[a]] == 0 {
						enter(g.Head[a])
					} else {
						low[v] = min(low[v], found[g.Head[a]])
					}
					continue
				}
				if path = path[:len(path)-1]; len(path) == 0 {
					break
				}
				parent := path[len(path)-1]
				if low[parent] = min(low[parent], low[v]); low[v] < found[parent] {
					continue
				}
				first := len(open) - 1
				for open[first] != v {
					first--
				}
				if !yield(newBlock(g, parent, open[first:], found, place)) {
					return
				}
				open = open[:first]
			}
		}
	}
}

// newBlock takes each edge from the end that was found later, which is never top. So the
// arcs of a node in many blocks are read only once. place is scratch space.
func newBlock(g *graph.Graph, top graph.Node, below []graph.Node, found []int32, place []graph.Node) block {
	b := block{nodes: append(slices.Clone(below), top)}
	slices.Sort(b.nodes) // keeps the input's locality
	for i, v := range b.nodes {
		place[v] = graph.Node(i)
	}
	for _, v := range below {
		heads, caps := g.Arcs(v)
		for i, u := range heads {
			if found[u] < found[v] {
				b.edges = append(b.edges, graph.Edge{Src: place[u], Dst: place[v], Capacity: caps[i]})
			}
		}
	}
	return b
}
