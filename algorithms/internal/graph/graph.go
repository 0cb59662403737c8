// Package graph holds an undirected capacitated graph in flat arrays.
package graph

import "slices"

// Node numbers a node, from 0.
type Node = int32

// Arc numbers one direction of an edge, as an index into Head and Cap.
type Arc = int32

// None stands for no node, arc or part.
const None = -1

// Graph is an undirected graph in compressed sparse rows. Each edge appears as
// two arcs. There are no loops, parallel edges or edges of zero capacity, so a
// graph may be disconnected. A Graph is never changed once built.
type Graph struct {
	Start  []Arc      // the arcs of v are Start[v] to Start[v+1]-1
	Head   []Node     // for each arc, where it leads
	Cap    Capacities // for each arc, the capacity of its edge
	Weight []float64  // for each node
	Marks
}

// Nodes is the number of nodes.
func (g *Graph) Nodes() int { return len(g.Start) - 1 }

// Edges is the number of edges, half the number of arcs.
func (g *Graph) Edges() int { return len(g.Head) / 2 }

// Arcs returns the neighbours of v and the capacities that lead to them.
func (g *Graph) Arcs(v Node) ([]Node, []float64) {
	from, to := g.Start[v], g.Start[v+1]
	return g.Head[from:to], g.Cap.Row(from, to)
}

// Degree is the number of neighbours of v.
func (g *Graph) Degree(v Node) int32 { return g.Start[v+1] - g.Start[v] }

// Volumes returns the capacity at each node.
func (g *Graph) Volumes() []float64 {
	volume := make([]float64, g.Nodes())
	for v := range volume {
		for _, c := range g.Cap.Row(g.Start[v], g.Start[v+1]) {
			volume[v] += c
		}
	}
	return volume
}

// Reweighted returns a graph with the same edges and other node weights.
func (g *Graph) Reweighted(weight []float64) *Graph {
	return &Graph{Start: g.Start, Head: g.Head, Cap: g.Cap, Weight: weight, Marks: g.Marks}
}

// Twins returns, for each arc, the arc in the opposite direction.
func (g *Graph) Twins() []Arc {
	// First list at each node the arcs that enter it, with their tails.
	twin := make([]Arc, len(g.Head))
	tail := make([]Node, len(g.Head))
	next := append([]Arc(nil), g.Start...)
	for v := range Node(g.Nodes()) {
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			slot := next[g.Head[a]]
			next[g.Head[a]]++
			twin[slot], tail[slot] = a, v
		}
	}
	from := next
	for v := range Node(g.Nodes()) {
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			from[tail[a]] = twin[a]
		}
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			twin[a] = from[g.Head[a]]
		}
	}
	return twin
}

// Resized returns n elements of any value, in the room of s if that has enough.
func Resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// Zeroed is [Resized] with every element 0.
func Zeroed[T any](s []T, n int) []T {
	s = Resized(s, n)
	clear(s)
	return s
}

// Filled returns n copies of value.
func Filled[T int8 | int32 | float64](n int, value T) []T {
	s := make([]T, n)
	for i := range s {
		s[i] = value
	}
	return s
}
