package bound

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
)

const (
	lookAhead   = 0.96 // how much the congestion one step further on counts
	leastSplit  = 0.03 // the split of an arc that leads no closer, before focus is applied
	widestSplit = 127  // a certificate's limit, and the greatest split at each node
	slightSplit = 5    // an arc with less is dropped
)

// dagFlow is a single-sink flow on the acyclic graph that Dijkstra's order gives: each
// node splits what it holds among its neighbours that were settled earlier. That is
// the mean of random trees, in which each node picks its parent in those proportions,
// so any proportions give a valid proof. It takes one search and O(m).
//
// Nodes go by their place in the order. The loops run over arcs, not over nodes and
// then their arcs, which spares a mispredicted branch for each node.
type dagFlow struct {
	*region
	front route.Frontier
	order []graph.Node // the settled nodes
	place []int32      // scratch, all 0 between uses; for a settled node, -1 less its place

	arcs     []dagArc // in the order of their starts
	nodes    []dagNode
	distance []float64 // from the roots
}

// dagArc is an edge on which mass may move towards the root.
type dagArc struct {
	from, to, edge int32
	split          float32
}

type dagNode struct {
	held       float64 // the mass that reaches it
	scale      float64 // the inverse of the sum of its splits
	downstream float64 // the discounted congestion on its way to the root
	sum        float64 // of its next splits
}

// findArcs searches from the roots until a further node would cost more than it gains, where
// a mass of spare gains nothing. It returns the mass that it has reached.
func (d *dagFlow) findArcs(spare float64, roots ...graph.Node) (mass float64) {
	d.front.Clear(d.order)
	for _, v := range roots {
		d.front.Push(v, 0)
	}
	d.order, d.arcs = d.order[:0], slices.Grow(d.arcs[:0], d.net.Edges()+1)
	cost := 0.0
	for v := d.front.Pop(); v != graph.None && !d.pool.Stopped(); v = d.front.Pop() {
		distance := d.settle(v)
		if mass, cost = mass+d.mass[v], cost+d.mass[v]*distance; distance*(mass-spare) > cost {
			break
		}
	}
	for _, v := range d.order {
		d.place[v] = 0
	}
	return mass
}

// settle lists v's arcs to the nodes before it, relaxes its other edges, and returns its distance.
func (d *dagFlow) settle(v graph.Node) float64 {
	from, first, links, here := int32(len(d.order)), len(d.arcs), d.net.At(v), d.front.Distance[v]
	arcs, place, length := d.arcs[:cap(d.arcs)], d.place, d.length
	count := listArcs(arcs, first, links, place)
	d.order, place[v], d.arcs = append(d.order, v), ^from, arcs[:count]
	if own := arcs[first:count]; len(own) == 1 {
		a := &own[0]
		a.from, a.split, d.nodes[from].scale = from, 1, 1
	} else if len(own) > 1 {
		here = d.setSplits(own, from, here)
	}
	d.distance[from], d.front.Distance[v] = here, 0 // which nothing improves on
	for _, l := range links {
		if via := here + length[l.Edge]; d.front.Improves(l.Head, via) {
			d.front.Push(l.Head, via)
		}
	}
	return here
}

// listArcs puts the links to settled nodes after the first count arcs, and returns the new count.
func listArcs(arcs []dagArc, count int, links []route.Link, place []int32) int {
	for _, l := range links { // each is written down, and counts only if its head is settled
		to, a := place[l.Head], &arcs[count]
		a.to, a.edge = ^to, l.Edge
		count += int(uint32(to) >> 31)
	}
	return count
}

// setSplits completes one node's arcs. Its splits favour short edges, and those that lead
// straight towards the root.
//
// It returns the node's distance, lowered if several arcs lead towards the root, as in
// Sethian's fast marching. Level sets on a mesh are then round, and flow spreads
// evenly.
func (d *dagFlow) setSplits(arcs []dagArc, from int32, here float64) float64 {
	distance, length := d.distance, d.length
	if d.byCurrent && d.smallWorld { // where distances are too short for round level sets
		for i := range arcs {
			arcs[i].from = from
		}
		return here
	}
	squares, slope, conductance := 0.0, 0.0, 0.0
	for i := range arcs {
		a := &arcs[i]
		a.from = from
		inverse := 1 / length[a.edge]
		gain := unitRange((here - distance[a.to]) * inverse)
		squares, slope, conductance = squares+gain*gain, slope+gain*inverse, conductance+inverse
	}
	if squares > 1 {
		here = max(0, here-(squares-math.Sqrt(squares))/slope)
	}
	if d.byCurrent {
		return here
	}
	sum, unit, focus := float32(0), 1/conductance, d.focus
	for i := range arcs {
		a := &arcs[i]
		inverse := 1 / length[a.edge]
		a.split = float32(route.Power(leastSplit+(1-leastSplit)*unitRange((here-distance[a.to])*inverse), focus) * inverse * unit)
		sum += a.split
	}
	d.nodes[from].scale = 1 / float64(sum)
	return here
}

// unitRange is min(max(x, 0), 1). As whole numbers, that takes no branch and no care for NaN.
func unitRange(x float64) float64 {
	const one = 0x3ff << 52
	return math.Float64frombits(uint64(min(max(int64(math.Float64bits(x)), 0), one)))
}

// bounded keeps a split finite.
func bounded(split float64) float32 {
	if split > 1e30 {
		return 1e30
	}
	return float32(split)
}

// carry sets what each node holds when the mass moves along arcs, in O(m).
func (d *dagFlow) carry(arcs []dagArc) {
	nodes := d.nodes
	for i, v := range d.order {
		nodes[i].held, nodes[i].downstream, nodes[i].sum = d.mass[v], 0, 0
	}
	for i := len(arcs) - 1; i >= 0; i-- {
		a := &arcs[i]
		from := &nodes[a.from]
		nodes[a.to].held += float64(a.split) * from.scale * from.held
	}
}

// rebalance shifts each node's splits away from arcs with much congestion downstream,
// since shortest paths concentrate flow on a few edges. A step squares the ratio of the
// arcs' drops, except next to hubs, where that overshoots. O(m).
func (d *dagFlow) rebalance(arcs []dagArc, mass float64) {
	nodes, length, bold := d.nodes, d.length, !d.smallWorld
	unit := mass * length[arcs[0].edge] // keeps the splits in range
	tiny := unit * 1e-15
	for i := range arcs {
		a := &arcs[i]
		from := &nodes[a.from]
		chance := float64(a.split) * from.scale
		drop := chance*from.held*length[a.edge] + lookAhead*nodes[a.to].downstream + tiny
		ease := unit / drop
		if bold {
			ease *= ease
		}
		a.split = bounded(chance * (ease + 1e-30))
		from.downstream += chance * drop
		from.sum += float64(a.split)
	}
	for i := int(arcs[0].from); i < len(d.order); i++ {
		nodes[i].scale = 1 / nodes[i].sum
	}
}

// wholeSplit rounds a split to a number that a certificate can hold, given the greatest at its node.
func wholeSplit(split float32, greatest float64) float32 {
	steps := widestSplit * float64(split) / greatest
	if !(steps >= 0 && steps <= widestSplit) {
		steps = widestSplit
	}
	return float32(int32(steps + 0.5))
}

// roundSplits makes the splits whole numbers, and returns the arcs whose splits are not slight.
// Each node keeps one at least.
func (d *dagFlow) roundSplits(arcs []dagArc) []dagArc {
	nodes, count := d.nodes[:len(d.order)], 0
	for i := range nodes {
		nodes[i].sum, nodes[i].downstream = 0, 0 // which here is the greatest split
	}
	for _, a := range arcs {
		nodes[a.from].downstream = greater(nodes[a.from].downstream, float64(a.split))
	}
	for _, a := range arcs {
		from := &nodes[a.from]
		a.split = wholeSplit(a.split, from.downstream)
		if arcs[count] = a; a.split >= slightSplit {
			from.sum += float64(a.split)
			count++
		}
	}
	for i := range nodes {
		nodes[i].scale = 1 / nodes[i].sum
	}
	return arcs[:count]
}

// drain moves the mass along arcs, which are those of all but the first few nodes, and
// lists the congestion in f. whole is at least the mass of the tree that this is part of.
// It returns the arcs that it has used.
func (d *dagFlow) drain(arcs []dagArc, whole float64, f *flow) []dagArc {
	for i := 0; i < d.rebalancings && len(arcs) > 0 && !d.pool.Stopped(); i++ {
		d.carry(arcs)
		d.rebalance(arcs, whole)
	}
	arcs = d.roundSplits(arcs)
	d.carry(arcs)
	c := cargo[float64]{whole, d.limit}
	for i := range d.order {
		node := &d.nodes[i]
		node.sum = c.loadOf(node.held) * node.scale
	}
	edges, congestion, nodes, capacity := f.edges[:len(arcs)], f.congestion[:len(arcs)], d.nodes, &d.net.Cap
	f.edges, f.congestion = edges, congestion
	for i := range arcs {
		a := &arcs[i]
		edges[i], congestion[i] = a.edge, float64(a.split)*nodes[a.from].sum/capacity.At(a.edge)
	}
	return arcs
}
