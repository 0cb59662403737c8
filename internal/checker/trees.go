package checker

import (
	"math"
	"slices"
)

const deepest = 32 // the most flows within flows

// packing sums trees, each with a share. In a tree, an edge is loaded with the lesser of
// the masses on its two sides, or with the limit on a part if that is less still. Every
// piece into which a cut breaks the tree, but for the one that holds its centroid, weighs
// no more than the load of the cut edge that leads from it towards the centroid.
type packing struct {
	*instance
	r       *reader
	all     span    // the mass of the graph
	massive int     // how many nodes have any
	need    float64 // for a ratio: the least mass on a side
	limit   float64 // the most mass in a part

	load         []float64 // for each edge, rounded up
	gained, owed float64   // the loads of every allowed cut sum to their difference, at least
	place        []int32   // scratch: 1 + a node's index in a set, else 0
}

// trees bounds a partition's capacity, or a ratio. A cut's capacity is at least its load
// less all the load above capacity. A ratio's bound is least for the lightest side.
func (in *instance) trees(r *reader) float64 {
	p := packing{instance: in, r: r, all: total(in.mass), need: math.Inf(1), limit: above(in.Limit),
		load: make([]float64, in.edges), place: make([]int32, in.n)}
	for _, m := range in.mass {
		if m > 0 {
			p.massive, p.need = p.massive+1, min(p.need, m)
		}
	}
	if p.need = max(p.need, below(in.minSide)); in.isRatio() {
		p.limit = addUp(p.all.high, -p.need)
	}
	for scale := r.float(); scale > 0; scale = r.float() {
		for weight := r.float(); weight > 0; weight = r.float() {
			share, nodes := exactly(scale).times(exactly(weight)), r.nodes(in.n)
			held := make([]span, len(nodes))
			for i, v := range nodes {
				held[i] = exactly(in.mass[v])
			}
			p.drain(nodes, held, p.gain(held, share), share, 0)
		}
		// A cut that holds an edge crosses any path between its ends, so load may move there.
		for amount := r.float(); amount > 0; amount = r.float() {
			amount = above(amount * scale)
			start, end := in.path(r, func(a arc) { p.load[a.edge] = addUp(p.load[a.edge], amount) })
			if a, ok := in.find(start, end); ok {
				p.load[a.edge] = addUp(p.load[a.edge], -amount)
			} else {
				r.fail("has a detour round no edge")
			}
		}
	}
	for v, arcs := range in.arcs {
		for _, a := range arcs {
			if int(a.head) > v && !(p.load[a.edge] <= a.capacity) {
				p.owed = addUp(p.owed, addUp(p.load[a.edge], -a.capacity))
			}
		}
	}
	bound := addDown(p.gained, -p.owed)
	if in.isRatio() {
		return below(bound / p.need)
	}
	return bound
}

// gain counts a tree on nodes of these masses, and returns their sum, rounded up.
func (p *packing) gain(masses []span, share span) float64 {
	sum, massive := span{}, 0
	for _, m := range masses {
		if m.high > 0 {
			sum, massive = sum.plus(m), massive+1
		}
	}
	gain := addDown(sum.low, -p.limit)
	if p.isRatio() && massive == p.massive {
		gain = p.need
	}
	if gain > 0 {
		p.gained = addDown(p.gained, below(gain*share.low))
	} // otherwise the tree only adds load
	return sum.high
}

// charge loads an edge that has held on one side, in a tree whose mass is at most whole.
func (p *packing) charge(edge int32, held span, whole, share float64) {
	p.load[edge] = addUp(p.load[edge], mulUp(share, min(held.high, addUp(whole, -held.low), p.limit)))
}

// within returns the arcs among a set of nodes, with indices in the set as their heads.
func (p *packing) within(nodes []int32) [][]arc {
	count := 0
	for i, v := range nodes {
		p.place[v], count = int32(i+1), count+len(p.arcs[v])
	}
	arcs, store := make([][]arc, len(nodes)), make([]arc, 0, count)
	for i, v := range nodes {
		first := len(store)
		for _, a := range p.arcs[v] {
			if a.head = p.place[a.head] - 1; a.head != none {
				store = append(store, a)
			}
		}
		arcs[i] = store[first:]
	}
	for _, v := range nodes {
		p.place[v] = 0
	}
	return arcs
}

// drain reads a split for each arc among the nodes, and moves what they hold along the
// arcs to the nodes that have no split. That is a mix of trees, in which each node picks a
// parent by its splits. An edge's load is concave in the mass below it, so the load of
// the mean mass is at least the mean load.
func (p *packing) drain(nodes []int32, held []span, whole float64, share span, depth int) {
	arcs, sum, waiting := p.within(nodes), make([]float64, len(nodes)), make([]int32, len(nodes))
	for i := range arcs {
		for j := range arcs[i] {
			a := &arcs[i][j]
			if a.capacity = float64(p.r.upTo(127)); a.capacity > 0 { // from here on, the split
				sum[i] += a.capacity
				waiting[a.head]++
			}
		}
	}
	var ready []int32
	for i, count := range waiting {
		if count == 0 {
			ready = append(ready, int32(i))
		}
	}
	for next := 0; next < len(ready); next++ {
		i := ready[next]
		for _, a := range arcs[i] {
			if a.capacity > 0 {
				part := exactly(a.capacity).over(exactly(sum[i]))
				p.charge(a.edge, held[i], whole, mulUp(share.high, part.high))
				held[a.head] = held[a.head].plus(held[i].times(part))
				if waiting[a.head]--; waiting[a.head] == 0 {
					ready = append(ready, a.head)
				}
			}
		}
	}
	if len(ready) < len(nodes) || depth > deepest {
		p.r.fail("has a flow that runs in circles")
	}
	var sinks []int32
	var arrived []span
	for i, v := range nodes {
		if sum[i] == 0 {
			sinks, arrived = append(sinks, v), append(arrived, held[i])
		}
	}
	if len(sinks) > 1 {
		p.gather(sinks, arrived, whole, share, depth)
	}
}

// gather reads a mix of flows, each of which takes what several sinks hold to one of
// them. Their weights must reach the total that they are divided by.
func (p *packing) gather(sinks []int32, held []span, whole float64, share span, depth int) {
	next := func(held []span, share span) { p.drain(sinks, held, whole, share, depth+1) }
	if p.r.upTo(1) == 1 {
		next = p.shortestPaths(sinks, whole)
	}
	weights, reached := p.r.float(), 0.0
	for left := p.r.count(); left > 0 && weights > 0 && p.r.ok(); left-- {
		weight := p.r.float()
		reached = addDown(reached, weight)
		next(slices.Clone(held), share.times(exactly(weight).over(exactly(weights))))
	}
	if !(weights > 0 && reached >= weights) {
		p.r.fail("leaves mass short of its root")
	}
}
