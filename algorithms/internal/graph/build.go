package graph

import (
	"cmp"
	"slices"
)

// Edge joins two nodes.
type Edge struct {
	Src, Dst Node
	Capacity float64
}

// Build makes a graph of n nodes. It drops loops and edges of zero capacity and
// sums parallel edges; the result does not depend on the order of the edges.
// Nil weights are all 1. Edges sorted by (Src, Dst) with Src < Dst take O(n + m).
func Build[E ~struct {
	Src, Dst Node
	Capacity float64
}](n int, edges []E, weight []float64) *Graph {
	if weight == nil {
		weight = Filled(n, 1.0)
	}
	start := make([]Arc, n+2)
	sorted, last := true, Edge{Src: None}
	for _, raw := range edges {
		if e := Edge(raw); e.Src != e.Dst && e.Capacity > 0 {
			start[e.Src+2]++
			start[e.Dst+2]++
			sorted = sorted && e.Src < e.Dst && (last.Src < e.Src || last.Src == e.Src && last.Dst < e.Dst)
			last = e
		}
	}
	for v := range n {
		start[v+2] += start[v+1]
	}
	g := &Graph{Start: start[:n+1], Head: make([]Node, start[n+1]), Cap: make([]float64, start[n+1]), Weight: weight}
	for _, raw := range edges {
		if e := Edge(raw); e.Src != e.Dst && e.Capacity > 0 {
			a, b := start[e.Src+1], start[e.Dst+1]
			start[e.Src+1], start[e.Dst+1] = a+1, b+1
			g.Head[a], g.Cap[a] = e.Dst, e.Capacity
			g.Head[b], g.Cap[b] = e.Src, e.Capacity
		}
	}
	if !sorted {
		g.mergeParallel()
	}
	return g
}

// mergeParallel sorts each node's arcs and sums those with one head, smallest
// first, so that both directions of an edge round alike.
func (g *Graph) mergeParallel() {
	var row []Edge
	var out Arc
	for v := range Node(g.Nodes()) {
		row = row[:0]
		heads, caps := g.Arcs(v)
		for i, u := range heads {
			row = append(row, Edge{v, u, caps[i]})
		}
		slices.SortFunc(row, func(a, b Edge) int {
			return cmp.Or(cmp.Compare(a.Dst, b.Dst), cmp.Compare(a.Capacity, b.Capacity))
		})
		g.Start[v] = out
		for i, e := range row {
			if i > 0 && row[i-1].Dst == e.Dst {
				g.Cap[out-1] += e.Capacity
				continue
			}
			g.Head[out], g.Cap[out] = e.Dst, e.Capacity
			out++
		}
	}
	g.Start[g.Nodes()] = out
	g.Head, g.Cap = g.Head[:out], g.Cap[:out]
}

// EdgeList returns each edge once, with Src < Dst.
func (g *Graph) EdgeList() []Edge {
	edges := make([]Edge, 0, g.Edges())
	for v := range Node(g.Nodes()) {
		heads, caps := g.Arcs(v)
		for i, u := range heads {
			if v < u {
				edges = append(edges, Edge{v, u, caps[i]})
			}
		}
	}
	return edges
}

// Induced returns the subgraph on nodes, in which nodes[i] is node i. local is
// scratch space, None for every node of g before and after.
func (g *Graph) Induced(nodes []Node, local []Node) *Graph {
	arcs := 0
	for i, v := range nodes {
		local[v] = Node(i)
		arcs += int(g.Degree(v))
	}
	sub := &Graph{
		Start: make([]Arc, len(nodes)+1), Head: make([]Node, 0, arcs),
		Cap: make([]float64, 0, arcs), Weight: make([]float64, len(nodes)), Marks: g.induced(nodes),
	}
	for i, v := range nodes {
		heads, caps := g.Arcs(v)
		for j, u := range heads {
			if local[u] != None {
				sub.Head, sub.Cap = append(sub.Head, local[u]), append(sub.Cap, caps[j])
			}
		}
		sub.Start[i+1], sub.Weight[i] = Arc(len(sub.Head)), g.Weight[v]
	}
	for _, v := range nodes {
		local[v] = None
	}
	return sub
}
