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
	Cap   []float64 // for each edge
}

// NewNetwork numbers the edges of g, in O(n + m). Link a is arc a of g.
func NewNetwork(g *graph.Graph) *Network {
	net := &Network{Start: g.Start, Links: make([]Link, len(g.Head)), Cap: make([]float64, 0, g.Edges())}
	twin := g.Twins()
	for a, u := range g.Head {
		if b := twin[a]; int(b) > a {
			e := int32(len(net.Cap))
			net.Links[a], net.Links[b] = Link{u, e}, Link{g.Head[b], e}
			net.Cap = append(net.Cap, g.Cap.At(graph.Arc(a)))
		}
	}
	return net
}

// Nodes is the number of nodes.
func (net *Network) Nodes() int { return len(net.Start) - 1 }

// Each is pool.Each, for work that visits the network once. A small network is
// not worth waking a thread for.
func (net *Network) Each(pool *par.Pool, n int, work func(i int)) {
	if len(net.Cap) < parallelEdges {
		pool = nil
	}
	pool.Each(n, work)
}

// At returns the links that leave v.
func (net *Network) At(v graph.Node) []Link { return net.Links[net.Start[v]:net.Start[v+1]] }

// Volume is the capacity at v.
func (net *Network) Volume(v graph.Node) (capacity float64) {
	for _, l := range net.At(v) {
		capacity += net.Cap[l.Edge]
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
	inner = &Network{Start: make([]graph.Arc, len(nodes)+1), Links: make([]Link, 0, links), Cap: make([]float64, 0, links/2)}
	outer = make([]int32, 0, links/2)
	for i, v := range nodes {
		for _, l := range net.At(v) {
			u := local[l.Head] - 1
			if u < 0 {
				continue
			}
			if int(u) > i {
				edges[l.Edge] = int32(len(outer))
				outer, inner.Cap = append(outer, l.Edge), append(inner.Cap, net.Cap[l.Edge])
			}
			inner.Links = append(inner.Links, Link{u, edges[l.Edge]})
		}
		inner.Start[i+1] = graph.Arc(len(inner.Links))
	}
	for _, v := range nodes {
		local[v] = 0
	}
	return inner, outer
}
