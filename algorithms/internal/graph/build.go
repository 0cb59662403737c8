package graph

import (
	"cmp"
	"slices"

	"github.com/cutsql/cutsql/internal/par"
)

// Edge joins two nodes.
type Edge struct {
	Src, Dst Node
	Capacity float64
}

// Build makes a graph of n nodes. It drops loops and edges of zero capacity and
// sums parallel edges; the result does not depend on the order of the edges.
// Nil weights are all 1. Many edges sorted by (Src, Dst) with Src < Dst take all threads.
func Build[E anyEdge](n int, edges []E, weight []float64) (g *Graph) {
	pool := par.For(len(edges))
	if canonical, equal := survey(edges, pool); canonical && pool != nil {
		g = fromCanonical(n, edges, equal, pool)
	} else {
		g = fromAny(n, edges, canonical)
	}
	if g.Weight = weight; weight == nil {
		g.Weight = Filled(n, 1.0)
	}
	return g
}

// fromAny sorts arcs by their tails, and unless the edges are canonical then sorts each row.
func fromAny[E anyEdge](n int, edges []E, canonical bool) *Graph {
	start := make([]Arc, n+2)
	for _, raw := range edges {
		if e := Edge(raw); e.Src != e.Dst && e.Capacity > 0 {
			start[e.Src+2]++
			start[e.Dst+2]++
		}
	}
	for v := range n {
		start[v+2] += start[v+1]
	}
	g, caps := &Graph{Start: start[:n+1], Head: make([]Node, start[n+1])}, make([]float64, start[n+1])
	for _, raw := range edges {
		if e := Edge(raw); e.Src != e.Dst && e.Capacity > 0 {
			a, b := start[e.Src+1], start[e.Dst+1]
			start[e.Src+1], start[e.Dst+1] = a+1, b+1
			g.Head[a], caps[a] = e.Dst, e.Capacity
			g.Head[b], caps[b] = e.Src, e.Capacity
		}
	}
	if !canonical {
		caps = g.mergeParallel(caps)
	}
	if g.Cap = CapacitiesOf(caps); len(caps) > 0 && !slices.ContainsFunc(caps, func(c float64) bool { return c != caps[0] }) {
		g.Cap = Uniform(caps[0], g.Start)
	}
	return g
}

// mergeParallel sorts each node's arcs and sums those with one head, smallest
// first, so that both directions of an edge round alike.
func (g *Graph) mergeParallel(caps []float64) []float64 {
	var row []Edge
	var out Arc
	for v := range Node(g.Nodes()) {
		row = row[:0]
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			row = append(row, Edge{v, g.Head[a], caps[a]})
		}
		slices.SortFunc(row, func(a, b Edge) int {
			return cmp.Or(cmp.Compare(a.Dst, b.Dst), cmp.Compare(a.Capacity, b.Capacity))
		})
		g.Start[v] = out
		for i, e := range row {
			if i > 0 && row[i-1].Dst == e.Dst {
				caps[out-1] += e.Capacity
				continue
			}
			g.Head[out], caps[out] = e.Dst, e.Capacity
			out++
		}
	}
	g.Start[g.Nodes()] = out
	g.Head = g.Head[:out]
	return caps[:out]
}

// EdgeList returns each edge once, with Src < Dst.
func (g *Graph) EdgeList() []Edge { return EdgesOf[Edge](g) }

// EdgesOf is EdgeList for an Edge under any name.
func EdgesOf[E anyEdge](g *Graph) []E {
	edges := make([]E, 0, g.Edges())
	for v := range Node(g.Nodes()) {
		heads, caps := g.Arcs(v)
		for i, u := range heads {
			if v < u {
				edges = append(edges, E(Edge{v, u, caps[i]}))
			}
		}
	}
	return edges
}
