package bound

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
)

const (
	lookAhead  = 0.85 // how much the congestion one step further on counts
	leastSplit = 0.03 // the split of an arc that leads no closer, before focus is applied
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
	ahead []route.Link // scratch: a node's links to those not settled
	place []int32      // scratch, all 0 between uses; for a settled node, -1 less its place

	arcs       []dagArc  // in the order of their starts
	held       []float64 // for each node, the mass that reaches it
	scale      []float64 // for each node, the inverse of the sum of its splits
	downstream []float64 // for each node, the discounted congestion on its way to the root
}

// dagArc is an edge on which mass may move towards the root.
type dagArc struct {
	from, to, edge int32
	split          float32
	length         float64 // a copy, which spares each pass a cache miss
}

// findArcs searches from root, and lists the arcs from all but the first size nodes.
// It reports false if the pool has stopped.
func (d *dagFlow) findArcs(root graph.Node, size int) bool {
	defer clear(d.place)
	d.front.Clear(d.order)
	d.front.Push(root, 0)
	d.order, d.arcs = d.order[:0], d.arcs[:0]
	for v := d.front.Pop(); v != graph.None && !d.pool.Stopped(); v = d.front.Pop() {
		if d.settle(v); len(d.order) == size {
			d.arcs = d.arcs[:0]
		}
	}
	return len(d.order) == len(d.mass)
}

// settle lists v's arcs to the nodes before it, and relaxes its other edges.
func (d *dagFlow) settle(v graph.Node) {
	from, first, links := int32(len(d.order)), len(d.arcs), d.net.At(v)
	arcs, ahead := d.arcs[:cap(d.arcs)], slices.Grow(d.ahead[:0], len(links))[:len(links)]
	// Every link is written down twice, and counted where it belongs.
	count, waiting := first, 0
	for _, l := range links {
		to := d.place[l.Head]
		settled := int(uint32(to) >> 31)
		arcs[count], ahead[waiting] = dagArc{from: l.Head, to: -1 - to, edge: l.Edge, length: d.length[l.Edge]}, l
		count, waiting = count+settled, waiting+1-settled
	}
	d.order, d.place[v], d.arcs, d.ahead = append(d.order, v), -1-from, arcs[:count], ahead
	if own := arcs[first:count]; len(own) == 1 {
		own[0].from, own[0].split, d.scale[from] = from, 1, 1
	} else if from > 0 {
		d.front.Distance[v] = d.setSplits(own, from, d.front.Distance[v])
	}
	here := d.front.Distance[v]
	for _, l := range ahead[:waiting] {
		if via := here + d.length[l.Edge]; d.front.Improves(l.Head, via) {
			d.front.Push(l.Head, via)
		}
	}
}

// setSplits sets the splits of one node's arcs, whose from still names their far ends.
// They favour short edges, and those that lead straight towards the root.
//
// It returns the node's distance, lowered if several arcs lead towards the root, as in
// Sethian's fast marching. Level sets on a mesh are then round, and flow spreads
// evenly.
func (d *dagFlow) setSplits(arcs []dagArc, from int32, here float64) float64 {
	distance := d.front.Distance
	straight := func(a *dagArc) float64 { return min(max(0, here-distance[a.from])/a.length, 1) }
	squares, slope, nearest, unit := 0.0, 0.0, math.Inf(1), 0.0
	for i := range arcs {
		a := &arcs[i]
		gain := straight(a)
		squares, slope = squares+gain*gain, slope+gain/a.length
		if via := distance[a.from] + a.length; via < nearest {
			nearest, unit = via, a.length
		}
	}
	if squares > 1 {
		here = max(0, here-(squares-math.Sqrt(squares))/slope)
	}
	sum := 0.0
	for i := range arcs {
		a := &arcs[i]
		a.split = bounded(route.Power(leastSplit+(1-leastSplit)*straight(a), d.focus) * unit / a.length)
		a.from, sum = from, sum+float64(a.split)
	}
	d.scale[from] = 1 / sum
	return here
}

// bounded keeps a split finite.
func bounded(split float64) float32 {
	if split > 1e30 {
		return 1e30
	}
	return float32(split)
}

// flow sets held, in O(m).
func (d *dagFlow) flow() {
	held, scale := d.held, d.scale
	for i, v := range d.order {
		held[i] = d.mass[v]
	}
	for i := len(d.arcs) - 1; i >= 0; i-- {
		a := &d.arcs[i]
		held[a.to] += float64(a.split) * scale[a.from] * held[a.from]
	}
}

// rebalance shifts each node's splits away from arcs with much congestion downstream,
// since shortest paths concentrate flow on a few edges. O(m).
func (d *dagFlow) rebalance(size int) {
	held, scale, downstream := d.held, d.scale, d.downstream
	clear(downstream)
	unit := d.total * d.arcs[0].length // keeps the splits in range
	tiny := unit * 1e-15
	for i := range d.arcs {
		a := &d.arcs[i]
		chance := float64(a.split) * scale[a.from]
		drop := chance*held[a.from]*a.length + lookAhead*downstream[a.to] + tiny
		downstream[a.from] += chance * drop
		a.split = bounded(chance * (unit/drop + 1e-20))
	}
	clear(scale)
	for i := range d.arcs {
		scale[d.arcs[i].from] += float64(d.arcs[i].split)
	}
	for i := size; i < len(scale); i++ {
		scale[i] = 1 / scale[i]
	}
}

// run moves the mass to the first size nodes, and sets each edge's congestion.
func (d *dagFlow) run(root graph.Node, size int, congestion []float64) {
	if !d.findArcs(root, size) {
		return
	}
	d.flow()
	for i := 0; i < d.rebalancings && !d.pool.Stopped(); i++ {
		d.rebalance(size)
		d.flow()
	}
	clear(congestion)
	whole, most := d.total*(1+d.margin), d.total*d.limit
	carried := d.downstream
	for i, held := range d.held {
		// A tree is as good rooted at its centroid, and there no edge has more than
		// half the mass below it.
		carried[i] = min(held, whole-held, most) * d.scale[i]
	}
	for _, a := range d.arcs {
		congestion[a.edge] = float64(a.split) * carried[a.from] / d.net.Cap[a.edge]
	}
}
