package refine

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

const (
	searchArcs = 300 // the most that a search for a way round a node may look at
	rankGap    = 16  // between a node and its parent at first, so that few ranks change later
)

// forest keeps a spanning tree of each connected piece of each part. A leaf can leave
// its part at once. Any other node can once its children hang elsewhere, which a search
// of their subtrees usually settles within a few arcs.
type forest struct {
	g    *graph.Graph
	part []int32
	node []link
	work int // arcs and parents looked at since span

	// After span, and until the next move, piece i is order[first[i]:first[i+1]].
	order []graph.Node
	first []int32

	queue []graph.Node
}

type link struct {
	parent   graph.Node
	children int32
	rank     int64 // above the parent's
}

// span builds breadth-first trees, and counts the pieces beyond one for each part in
// use. A part's first root is its node of highest degree. O(n + m).
func (f *forest) span(g *graph.Graph, part []int32, parts int) (strays int) {
	n := g.Nodes()
	f.g, f.part, f.work = g, part, 0
	f.node, f.order, f.first = graph.Resized(f.node, n), slices.Grow(f.order[:0], n), append(f.first[:0], 0)
	clear(f.node)
	roots := graph.Filled[graph.Node](parts, graph.None)
	for v, p := range part {
		if roots[p] == graph.None || g.Degree(graph.Node(v)) > g.Degree(roots[p]) {
			roots[p] = graph.Node(v)
		}
	}
	for _, root := range roots {
		if root != graph.None {
			f.spanPiece(root)
		}
	}
	for v := graph.Node(0); len(f.order) < n; v++ {
		if f.node[v].rank == 0 {
			f.spanPiece(v)
			strays++
		}
	}
	return strays
}

func (f *forest) spanPiece(root graph.Node) {
	node, part, own := f.node, f.part, f.part[root]
	node[root] = link{parent: graph.None, rank: 1}
	order := append(f.order, root)
	for i := len(order) - 1; i < len(order); i++ {
		v, before := order[i], len(order)
		heads, _ := f.g.Arcs(v)
		for _, u := range heads {
			if node[u].rank == 0 && part[u] == own {
				node[u], order = link{parent: v, rank: node[v].rank + rankGap}, append(order, u)
			}
		}
		node[v].children = int32(len(order) - before)
	}
	f.order, f.first = order, append(f.first, int32(len(order)))
}

func (f *forest) hang(v, parent graph.Node) {
	if old := f.node[v].parent; old != graph.None {
		f.node[old].children--
	}
	if f.node[v].parent = parent; parent != graph.None {
		f.node[parent].children++
	}
}

// release tries to make v a leaf, looking at about so many arcs for each child. With
// no such limit, it fails only if v is a cut vertex of its piece.
func (f *forest) release(v graph.Node, arcs int) bool {
	heads, _ := f.g.Arcs(v)
	for before := int32(math.MaxInt32); f.node[v].children > 0 && f.node[v].children < before; {
		before = f.node[v].children
		f.work += len(heads)
		for _, child := range heads {
			switch {
			case f.node[child].parent != v:
			case f.node[v].parent == graph.None:
				f.hang(child, graph.None)
				f.hang(v, child)
				f.node[child].rank = f.node[v].rank - rankGap
			default:
				f.rehang(child, v, arcs)
			}
		}
	}
	return f.node[v].children == 0
}

// rehang searches the subtree of a child of v for an edge that leads out of v's, and
// hangs it from that edge.
func (f *forest) rehang(child, v graph.Node, arcs int) {
	own, start := f.part[v], f.work
	f.queue = append(f.queue[:0], child)
	for i := 0; i < len(f.queue) && f.work-start < arcs; i++ {
		x := f.queue[i]
		heads, _ := f.g.Arcs(x)
		for _, u := range heads {
			switch f.work++; {
			case f.part[u] != own:
			case f.node[u].parent == x:
				f.queue = append(f.queue, u)
			case u != f.node[x].parent && !f.below(u, v):
				for at, above := x, u; at != v; {
					next := f.node[at].parent
					f.hang(at, above)
					at, above = next, at
				}
				f.raise(x)
				return
			}
		}
	}
}

// below reports whether u is in the subtree of v.
func (f *forest) below(u, v graph.Node) bool {
	for u != graph.None && f.node[u].rank > f.node[v].rank {
		u = f.node[u].parent
		f.work++
	}
	return u == v
}

// raise restores the order of the ranks in a subtree that was hung anew.
func (f *forest) raise(top graph.Node) {
	f.queue = append(f.queue[:0], top)
	for i := 0; i < len(f.queue); i++ {
		x := f.queue[i]
		at := &f.node[x]
		if at.rank = max(at.rank, f.node[at.parent].rank+1); at.children == 0 {
			continue
		}
		heads, _ := f.g.Arcs(x)
		f.work += len(heads)
		for _, u := range heads {
			if f.node[u].parent == x && f.node[u].rank <= at.rank {
				f.queue = append(f.queue, u)
			}
		}
	}
}

// move follows v, which is about to join another part.
func (f *forest) move(v graph.Node, to int32) {
	heads, _ := f.g.Arcs(v)
	if !f.release(v, math.MaxInt) {
		for _, u := range heads {
			if f.node[u].parent == v {
				f.hang(u, graph.None)
			}
		}
	}
	parent := graph.Node(graph.None)
	for _, u := range heads {
		if f.part[u] == to && (parent == graph.None || f.node[u].rank < f.node[parent].rank) {
			parent = u
		}
	}
	if f.hang(v, parent); parent != graph.None {
		f.node[v].rank = f.node[parent].rank + rankGap
	}
}
