package checker

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

const (
	none         = -1
	mostQuantity = 1e100
)

// network lists each node's neighbours in ascending order.
type network struct {
	arcs  [][]arc
	edges int
	whole bool // every capacity is a whole number
}

// arc is one direction of an edge. In a directed network its capacity may be 0.
type arc struct {
	head, edge int32
	capacity   float64
}

// instance is a checked Problem.
type instance struct {
	Problem
	network
	n       int
	pairs   network   // the demands
	label   []int32   // for each node, or none
	mass    []float64 // the weights, or for Conductance and Demand the volumes, rounded up
	minSide float64
}

func (in *instance) isRatio() bool { return in.Kind <= Demand }

func isQuantity(x float64) bool { return x >= 0 && x <= mostQuantity }

func newInstance(p Problem) (*instance, error) {
	in := &instance{Problem: p, n: len(p.Weights), mass: p.Weights, label: slices.Repeat([]int32{none}, len(p.Weights))}
	if p.Kind < Sparsest || p.Kind > Separator || in.n < 2 || !(p.Balance >= 0 && p.Balance <= 0.5) || !isQuantity(p.Limit) ||
		p.Kind == Partition && p.Parts < 1 || p.Kind == Multiway && len(p.Terminals) < 2 ||
		p.Kind == Separator && p.Terminals != nil && len(p.Terminals) != 2 ||
		p.Directed && p.Kind != Demand && (p.Kind != Multiway || len(p.Terminals) != 2) ||
		slices.ContainsFunc(p.Weights, func(w float64) bool { return !isQuantity(w) }) {
		return nil, errors.New("the problem's kind, weights or parameters are out of range")
	}
	var edgeErr, pairErr error
	in.network, edgeErr = newNetwork(in.n, p.Edges, p.Directed)
	in.pairs, pairErr = newNetwork(in.n, p.Demands, p.Directed)
	if err := cmp.Or(edgeErr, pairErr); err != nil {
		return nil, err
	}
	for l, nodes := range p.Terminals {
		for _, v := range nodes {
			if v < 0 || int(v) >= in.n || in.label[v] != none && in.label[v] != int32(l) {
				return nil, fmt.Errorf("terminal %d is not a node, or has two labels", v)
			}
			in.label[v] = int32(l)
		}
	}
	switch p.Kind {
	case Conductance:
		in.mass = in.volumes()
	case Demand:
		in.mass = in.pairs.volumes()
	case Sparsest:
		// The share is lowered a little, so that a third of 9 allows a side of 3.
		if in.minSide = p.Balance * nearestSum(in.mass) * (1 - 0x1p-50); allWhole(in.mass) {
			in.minSide = math.Ceil(in.minSide)
		}
	case Separator:
		// The objective sums weights, so those decide whether it is whole.
		if in.Limit, in.whole = (1-p.Balance)*nearestSum(in.mass)*(1+0x1p-50), allWhole(in.mass); in.whole {
			in.Limit = math.Floor(in.Limit)
		}
		if p.Terminals != nil {
			in.Limit = math.Inf(1)
		}
	}
	return in, nil
}

func newNetwork(n int, edges []Edge, directed bool) (network, error) {
	net := network{arcs: make([][]arc, n), whole: true}
	for _, e := range edges {
		if min(e.Src, e.Dst) < 0 || int(max(e.Src, e.Dst)) >= n || !isQuantity(e.Capacity) {
			return net, fmt.Errorf("the edge or demand %v is out of range", e)
		}
		if back := e.Capacity; e.Src != e.Dst && e.Capacity > 0 {
			if directed {
				back = 0
			}
			net.arcs[e.Src] = append(net.arcs[e.Src], arc{head: e.Dst, capacity: e.Capacity})
			net.arcs[e.Dst] = append(net.arcs[e.Dst], arc{head: e.Src, capacity: back})
		}
	}
	for v, listed := range net.arcs {
		slices.SortFunc(listed, func(a, b arc) int { return cmp.Or(cmp.Compare(a.head, b.head), cmp.Compare(a.capacity, b.capacity)) })
		merged := listed[:0]
		for _, a := range listed {
			if last := len(merged) - 1; last >= 0 && merged[last].head == a.head {
				merged[last].capacity += a.capacity
			} else {
				merged = append(merged, a)
			}
		}
		net.arcs[v] = merged
		for i, a := range merged {
			if net.whole = net.whole && a.capacity == math.Trunc(a.capacity); int(a.head) > v {
				merged[i].edge, net.edges = int32(net.edges), net.edges+1
			} else {
				twin, _ := net.find(a.head, int32(v))
				merged[i].edge = twin.edge
			}
		}
	}
	return net, nil
}

// find returns the arc from one node to another, if there is one.
func (net *network) find(tail, head int32) (arc, bool) {
	i, ok := slices.BinarySearchFunc(net.arcs[tail], head, func(a arc, head int32) int { return cmp.Compare(a.head, head) })
	if !ok {
		return arc{}, false
	}
	return net.arcs[tail][i], true
}

// edgeList returns the edges in order.
func (net *network) edgeList() (edges []Edge) {
	for v, arcs := range net.arcs {
		for _, a := range arcs {
			if int(a.head) > v {
				edges = append(edges, Edge{int32(v), a.head, a.capacity})
			}
		}
	}
	return edges
}

// volumes returns the capacity that leaves each node, rounded up.
func (net *network) volumes() []float64 {
	volume := make([]float64, len(net.arcs))
	for v, arcs := range net.arcs {
		for _, a := range arcs {
			volume[v] = addUp(volume[v], a.capacity)
		}
	}
	return volume
}
