// Package traffic routes many demands at once, on a few explicit paths each.
//
// It solves two linear programs by the method of multipliers: the maximum
// concurrent flow (concurrent.go) and the cheapest upgrade (upgrade.go). Both give
// each link a length that rises with its load, and move flow to shorter paths by
// gradient projection (Bertsekas and Gallager, "Data Networks", section 5.7).
// Loads and distances are recounted for every result, so a poor choice of paths
// or lengths can only weaken it.
package traffic

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
)

// Network is a list of links, with the ways along them.
type Network struct {
	Links    []graph.Edge
	Directed bool   // a link leads from Src to Dst only; otherwise both ways share it
	Closed   []bool // for each node: traffic may start or end there, and not pass through

	out, in *route.Network // without capacities
}

// NewNetwork takes O(n + m). closed may be nil.
func NewNetwork(nodes int, links []graph.Edge, directed bool, closed []bool) *Network {
	if closed == nil {
		closed = make([]bool, nodes)
	}
	net := &Network{Links: links, Directed: directed, Closed: closed}
	net.out = adjacency(nodes, links, true, !directed)
	if net.in = net.out; directed {
		net.in = adjacency(nodes, links, false, true)
	}
	return net
}

func adjacency(nodes int, links []graph.Edge, forwards, backwards bool) *route.Network {
	each := func(visit func(tail graph.Node, l route.Link)) {
		for e, l := range links {
			if forwards {
				visit(l.Src, route.Link{Head: l.Dst, Edge: int32(e)})
			}
			if backwards {
				visit(l.Dst, route.Link{Head: l.Src, Edge: int32(e)})
			}
		}
	}
	start := make([]graph.Arc, nodes+2)
	each(func(tail graph.Node, _ route.Link) { start[tail+2]++ })
	for v := range nodes {
		start[v+2] += start[v+1]
	}
	list := make([]route.Link, start[nodes+1])
	each(func(tail graph.Node, l route.Link) {
		list[start[tail+1]] = l
		start[tail+1]++
	})
	return &route.Network{Start: start[:nodes+1], Links: list}
}

// Nodes is the number of nodes.
func (net *Network) Nodes() int { return len(net.Closed) }

// Capacities returns a new list with the capacity of each link.
func (net *Network) Capacities() []float64 {
	capacity := make([]float64, len(net.Links))
	for e, l := range net.Links {
		capacity[e] = l.Capacity
	}
	return capacity
}

// Touching calls visit for each link at v, with its other end.
func (net *Network) Touching(v graph.Node, visit func(other graph.Node, link int32)) {
	for _, l := range net.out.At(v) {
		visit(l.Head, l.Edge)
	}
	if net.Directed {
		for _, l := range net.in.At(v) {
			visit(l.Head, l.Edge)
		}
	}
}
