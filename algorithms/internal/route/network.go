// Package route finds shortest paths under changing lengths, and routes demands
// along them with little congestion.
package route

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/internal/par"
)

const parallelEdges = 1000

// Link is one direction of an edge.
type Link struct {
	Head graph.Node
	Edge int32
}

// Network is a graph whose edges are numbered, so that both directions of an
// edge share one length and one load.
type Network struct {
	Start []graph.Arc // the links of v are Start[v] to Start[v+1]-1
	Links []Link
	Cap   graph.Capacities // for each edge
}

// NewNetwork numbers the edges of g, in O(n + m). Link a is arc a of g.
func NewNetwork(g *graph.Graph) *Network { return Renumbered(g, graph.NewSets(g.Nodes()), nil) }

// Renumbered is NewNetwork with order[i] as node i. A node's links keep the order of its arcs.
func Renumbered(g *graph.Graph, order []graph.Node, pool *par.Pool) *Network {
	n := len(order)
	net, number := &Network{Start: make([]graph.Arc, n+1), Links: make([]Link, len(g.Head))}, make([]graph.Node, n)
	for i, v := range order {
		number[v], net.Start[i+1] = graph.Node(i), net.Start[i]+g.Degree(v)
	}
	next := make([]int32, n+1) // the links to lower nodes, counted and then summed
	pool.Over(par.Split(n, par.Grain/4), func(_, from, to int) {
		for v := graph.Node(from); int(v) < to; v++ {
			heads, _ := g.Arcs(order[v])
			for j, links := 0, net.At(v); j < len(links); j++ {
				links[j].Head = number[heads[j]]
				next[v+1] -= (links[j].Head - v) >> 31
			}
		}
	})
	for v := range n {
		next[v+1] += next[v]
	}
	// An edge gets its number at its lower end, and leaves it in a list at the higher one.
	var caps []float64
	if !g.Cap.Equal() {
		caps = make([]float64, g.Edges())
	}
	waiting, edgeTo, edge, from := make([]Link, g.Edges()), number, int32(0), int32(0)
	for v := range graph.Node(n) {
		for _, l := range waiting[from:next[v]] {
			edgeTo[l.Head] = l.Edge
		}
		_, capacity := g.Arcs(order[v])
		for j, links := 0, net.At(v); j < len(links); j++ {
			if u := links[j].Head; u < v {
				links[j].Edge = edgeTo[u]
			} else {
				if links[j].Edge, waiting[next[u]] = edge, (Link{v, edge}); caps != nil {
					caps[edge] = capacity[j]
				}
				next[u]++
				edge++
			}
		}
		from = next[v]
	}
	if net.Cap = graph.CapacitiesOf(caps); caps == nil {
		net.Cap = g.Cap.Resized(g.Edges())
	}
	return net
}

// Edges is the number of edges.
func (net *Network) Edges() int { return net.Cap.Len() }

// Nodes is the number of nodes.
func (net *Network) Nodes() int { return len(net.Start) - 1 }

// Each is pool.Each, for work that visits the network once. A small network is
// not worth waking a thread for.
func (net *Network) Each(pool *par.Pool, n int, work func(i int)) {
	if net.Edges() < parallelEdges {
		pool = nil
	}
	pool.Each(n, work)
}

// At returns the links that leave v.
func (net *Network) At(v graph.Node) []Link { return net.Links[net.Start[v]:net.Start[v+1]] }

// Volume is the capacity at v.
func (net *Network) Volume(v graph.Node) (capacity float64) {
	for _, l := range net.At(v) {
		capacity += net.Cap.At(l.Edge)
	}
	return capacity
}

// Part returns the network on nodes, in which nodes[i] is node i, and the outer
// edge that each of its edges is. local and edges are scratch space, with an entry
// for each node and each edge; local is all 0 before and after.
func (net *Network) Part(nodes []graph.Node, local, edges []int32) (inner *Network, outer []int32) {
	links := 0
	for i, v := range nodes {
		local[v] = int32(i + 1)
		links += len(net.At(v))
	}
	inner = &Network{Start: make([]graph.Arc, len(nodes)+1), Links: make([]Link, 0, links)}
	outer = make([]int32, 0, links/2)
	for i, v := range nodes {
		for _, l := range net.At(v) {
			u := local[l.Head] - 1
			if u < 0 {
				continue
			}
			if int(u) > i {
				edges[l.Edge] = int32(len(outer))
				outer = append(outer, l.Edge)
			}
			inner.Links = append(inner.Links, Link{u, edges[l.Edge]})
		}
		inner.Start[i+1] = graph.Arc(len(inner.Links))
	}
	for _, v := range nodes {
		local[v] = 0
	}
	inner.Cap = net.Cap.Pick(outer)
	return inner, outer
}
