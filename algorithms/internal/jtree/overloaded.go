package jtree

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// removeOverloaded returns the envelope of a j-tree with at most coreSize core
// nodes, made from a spanning forest of g.
//
// Lemma 5.5 removes the tree edges with the most load for their capacity, which
// gives H(T, F). Its limit on their number exceeds n at real sizes, so they are
// removed until the core is full. It takes O(n + m), and O(log n) for each of those.
func removeOverloaded(g *graph.Graph, spanning *tree.Forest, coreSize int) []graph.Node {
	t := joinTrees(spanning)
	if coreSize == 1 {
		return t.Parent
	}
	load := t.Loads(g)
	overloaded := graph.NewHeap(g.Nodes())
	for _, v := range t.Order[1:] {
		overload := 0.0
		heads, caps := g.Arcs(v)
		if i := slices.Index(heads, t.Parent[v]); i >= 0 {
			overload = load[v] / caps[i]
		}
		// Equal keys would each climb the whole heap.
		overloaded.Set(v, overload*(1-float64(rng.Mix(uint64(v))>>44)*0x1p-50))
	}
	s := newSkeleton(t)
	for overloaded.Len() > 0 {
		if v, _ := overloaded.Pop(); !s.remove(v, coreSize) {
			break
		}
	}
	return s.envelope(load)
}

// joinTrees chains the trees of a forest together. The new edges carry nothing.
func joinTrees(f *tree.Forest) *tree.Forest {
	if int(f.Size[f.Order[0]]) == len(f.Order) {
		return f
	}
	parent := slices.Clone(f.Parent)
	_, roots := f.Trees()
	for i, root := range roots[1:] {
		parent[root] = roots[i]
	}
	return tree.NewForest(parent)
}
