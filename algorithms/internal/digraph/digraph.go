// Package digraph gives the two directions of each edge of a graph their own
// capacities. The j-trees see only the graph, which holds their sums.
package digraph

import (
	"cmp"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// Graph is a graph of capacities or of demands. A cut of it counts what goes from
// part 0 to part 1.
type Graph struct {
	*graph.Graph // Cap is Out + In; without direction, all three are the same

	Out, In  []float64 // for each arc: along it, and against it; either may be 0
	Directed bool
}

// Undirected returns g, with each edge's capacity open to either direction.
func Undirected(g *graph.Graph) *Graph {
	caps := g.Cap.All()
	return &Graph{Graph: g, Out: caps, In: caps}
}

// Build makes a graph of n nodes from a list that Merge returned. Nil weights are all 1.
func Build(n int, list []graph.Edge, weight []float64, directed bool) *Graph {
	g := Undirected(graph.Build(n, list, weight))
	if !directed {
		return g
	}
	g.Out, g.In, g.Directed = make([]float64, len(g.Head)), make([]float64, len(g.Head)), true
	for _, e := range list {
		g.Out[g.Arc(e.Src, e.Dst)], g.In[g.Arc(e.Dst, e.Src)] = e.Capacity, e.Capacity
	}
	return g
}

// Arc returns the arc from one node to another, or graph.None, in O(log degree).
// It needs the sorted neighbours that graph.Build gives.
func (g *Graph) Arc(from, to graph.Node) graph.Arc {
	heads, _ := g.Arcs(from)
	if i, found := slices.BinarySearch(heads, to); found {
		return g.Start[from] + graph.Arc(i)
	}
	return graph.None
}

// ByEnds orders edges by Src and then Dst.
func ByEnds(a, b graph.Edge) int { return cmp.Or(cmp.Compare(a.Src, b.Src), cmp.Compare(a.Dst, b.Dst)) }

// Merge returns a new list with the sum for each pair, sorted by ends, without
// loops and zeros. Without direction, Src < Dst. The order of the list does not matter.
func Merge[E ~struct {
	Src, Dst graph.Node
	Capacity float64
}](list []E, directed bool) []graph.Edge {
	sorted := make([]graph.Edge, 0, len(list))
	for _, raw := range list {
		e := graph.Edge(raw)
		if !directed && e.Src > e.Dst {
			e.Src, e.Dst = e.Dst, e.Src
		}
		if e.Src != e.Dst && e.Capacity > 0 {
			sorted = append(sorted, e)
		}
	}
	slices.SortFunc(sorted, func(a, b graph.Edge) int { return cmp.Or(ByEnds(a, b), cmp.Compare(a.Capacity, b.Capacity)) })
	merged := sorted[:0]
	for _, e := range sorted {
		if last := len(merged) - 1; last >= 0 && merged[last].Src == e.Src && merged[last].Dst == e.Dst {
			merged[last].Capacity += e.Capacity
		} else {
			merged = append(merged, e)
		}
	}
	return merged
}

// List returns the arcs, or the edges, that have capacity, as Merge does.
func (g *Graph) List() []graph.Edge {
	list := make([]graph.Edge, 0, g.Edges())
	for v := range graph.Node(g.Nodes()) {
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			if u := g.Head[a]; g.Out[a] > 0 && (g.Directed || v < u) {
				list = append(list, graph.Edge{Src: v, Dst: u, Capacity: g.Out[a]})
			}
		}
	}
	return list
}

// Keeping returns a graph with the same arcs, of which only some have capacity.
// Without direction, keeps must not depend on the order of its nodes.
func (g *Graph) Keeping(keeps func(from, to graph.Node) bool) *Graph {
	sum := *g.Graph
	both := make([]float64, len(g.Head))
	sum.Cap = graph.CapacitiesOf(both)
	kept := Undirected(&sum)
	if g.Directed {
		kept.Out, kept.In, kept.Directed = make([]float64, len(g.Head)), make([]float64, len(g.Head)), true
	}
	for v := range graph.Node(g.Nodes()) {
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			if keeps(v, g.Head[a]) {
				kept.Out[a] = g.Out[a]
			}
			if g.Directed && keeps(g.Head[a], v) {
				kept.In[a] = g.In[a]
			}
			if g.Directed {
				both[a] = kept.Out[a] + kept.In[a]
			}
		}
	}
	return kept
}

// Usable returns the graph without the arcs that no traffic can use, since they
// leave a closed node that sends nothing or enter one that receives nothing. closed
// may be nil.
func (g *Graph) Usable(closed []bool, sends, receives func(graph.Node) bool) *Graph {
	if closed == nil {
		return g
	}
	mayLeave, mayEnter := make([]bool, len(closed)), make([]bool, len(closed))
	for v, shut := range closed {
		mayLeave[v], mayEnter[v] = !shut || sends(graph.Node(v)), !shut || receives(graph.Node(v))
		if !g.Directed {
			mayLeave[v], mayEnter[v] = mayLeave[v] || mayEnter[v], mayLeave[v] || mayEnter[v]
		}
	}
	return g.Keeping(func(from, to graph.Node) bool { return mayLeave[from] && mayEnter[to] })
}

// Cut is the capacity from part 0 to part 1.
func (g *Graph) Cut(part []int32) float64 {
	return (&graph.Graph{Start: g.Start, Head: g.Head, Cap: graph.CapacitiesOf(g.Out)}).Cut(part)
}

// Sides holds, for each of some sets of nodes, what leaves it and what enters it.
type Sides struct{ Out, In []float64 }

// AtNodes returns the sides of the single nodes.
func (g *Graph) AtNodes() Sides {
	along, against := graph.Graph{Start: g.Start, Cap: graph.CapacitiesOf(g.Out)}, graph.Graph{Start: g.Start, Cap: graph.CapacitiesOf(g.In)}
	s := Sides{Out: along.Volumes()}
	if s.In = s.Out; g.Directed {
		s.In = against.Volumes()
	}
	return s
}

// AtSubtrees estimates the sides of every subtree in one pass. Their sum is the
// tree's load (Lemma 4.2), and their difference adds up over the nodes. A side that
// is lost in the rounding of the other counts as 0.
func (g *Graph) AtSubtrees(f *tree.Forest) Sides {
	load := f.Loads(g.Graph)
	if !g.Directed {
		return Sides{load, load}
	}
	surplus := make([]float64, len(load))
	for v := range surplus {
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			surplus[v] += g.Out[a] - g.In[a]
		}
	}
	s := Sides{Out: load, In: f.Sums(surplus)}
	for v, both := range load {
		out := max(0, min(both, (both+s.In[v])/2))
		if out < 1e-10*both {
			out = 0
		} else if both-out < 1e-10*both {
			out = both
		}
		s.Out[v], s.In[v] = out, both-out
	}
	return s
}
