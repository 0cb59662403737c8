package cutmatch

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/sparsify"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
	"github.com/cutsql/cutsql/internal/par"
)

// flowTree is a j-tree on which maximum flows cost O(n) and one flow in the
// sparsified core (Lemma 4.6). Its nodes are numbered in the envelope's preorder,
// so the tree of core node c is the run first[c] to first[c+1]-1, root first.
type flowTree struct {
	node     []graph.Node // the input node at each place
	parent   []int32
	capacity []float64 // of the edge to the parent
	measure  []float64
	first    []int32
	core     *graph.Graph // its weights are the measures of the trees

	network maxflow.Network
	net     []float64 // supply, or if negative demand; after fold, of each subtree
	side    []int32   // the last minimum cut
	work    int
}

func newFlowTree(t jtree.JTree, measure []float64, trim trimming, random *rng.Stream) *flowTree {
	f, roots, load, n := tree.NewForest(t.Parent), t.Roots, t.Load, len(t.Parent)
	b := &flowTree{
		node: make([]graph.Node, 0, n), parent: make([]int32, n), capacity: make([]float64, n), measure: make([]float64, n),
		first: make([]int32, len(roots)+1), net: make([]float64, n), side: make([]int32, n),
	}
	weight := make([]float64, len(roots))
	for c, root := range roots {
		shift := b.first[c] - f.Place[root]
		for _, v := range f.Subtree(root) {
			at := len(b.node)
			b.node, b.measure[at], b.capacity[at] = append(b.node, v), measure[v], trim.apply(load[v])
			if weight[c] += measure[v]; v != root {
				b.parent[at] = f.Place[f.Parent[v]] + shift
			}
		}
		b.first[c+1] = int32(len(b.node))
	}
	edges := t.Core.EdgeList()
	for i, e := range edges {
		edges[i].Capacity = trim.apply(e.Capacity)
	}
	b.core = sparsify.Sparsify(graph.Build(len(roots), edges, weight), random)
	b.network.Load(b.core)
	return b
}

// solve finds a maximum flow from the supplies in net to the demands, as in
// appendix A.1. It leaves the smallest source side of a minimum cut as part 1 of
// side, or the smallest sink side, and returns that cut's capacity and the measure
// of both parts.
func (b *flowTree) solve(from maxflow.Side, pool *par.Pool) (capacity float64, measure [2]float64) {
	b.network.Reset()
	for c, root := range b.first[:len(b.first)-1] {
		// A leaf passes on to its parent what its edge can carry. A supply and a
		// demand that meet at a node serve each other.
		for v := b.first[c+1] - 1; v > root; v-- {
			b.net[b.parent[v]] += math.Copysign(min(math.Abs(b.net[v]), b.capacity[v]), b.net[v])
		}
		if net := b.net[root]; net > 0 {
			b.network.AddSource(graph.Node(c), net)
		} else {
			b.network.AddSink(graph.Node(c), -net)
		}
	}
	b.network.Solve(pool)
	b.work += b.network.Work() + 2*len(b.net) + 2*len(b.core.Head)
	coreSide := b.network.Cut(from)
	capacity = b.core.Cut(coreSide)
	for c, side := range coreSide {
		root := b.first[c]
		b.side[root] = side
		measure[side] += b.measure[root]
		// A node leaves its parent's side where its edge was too narrow.
		for v := root + 1; v < b.first[c+1]; v++ {
			side = b.side[b.parent[v]]
			if own := float64(from) * b.net[v]; side == 0 && own > b.capacity[v] || side == 1 && -own >= b.capacity[v] {
				side, capacity = 1-side, capacity+b.capacity[v]
			}
			b.side[v] = side
			measure[side] += b.measure[v]
		}
	}
	return capacity, measure
}

// cut returns the last minimum cut on the nodes of the input graph.
func (b *flowTree) cut() []int32 {
	part := slices.Clone(b.side)
	for at, v := range b.node {
		part[v] = b.side[at]
	}
	return part
}
