package bound

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

const (
	leastChance = 1e-9  // of an arc, which keeps it clear of subnormal numbers
	leastFactor = 1e-24 // the same for the product of the factors on a path
	leastWeight = 1e-9  // of a bush, beside the mean of its mix

	firstWeightStep = 0.15 // in its logarithm
	mostWeightStep  = 0.4
	weightSharpness = 3 // a whole step is taken if a cost is 1/3 off the mean
)

// bush is a dagFlow that is kept, so that its splits can go on changing. If it ends in
// several sinks, a mix of inner bushes takes the mass on from those. The name is from
// traffic assignment, where Bar-Gera's and Dial's algorithms keep one for each origin.
type bush struct {
	order []graph.Node // its nodes, as places in the outer bush or else as the network's nodes
	arcs  []dagArc     // with the network's edges, and splits that sum to 1 at each node
	inner []*bush

	weight     float64   // in its mix. Those of inner bushes sum to 1.
	step, lean float64   // how far the weight's logarithm may move, and the share of that by which it last did
	carried    []float32 // for each node, the share of the whole mass that it last put on its arcs
	cost       float64   // of that and of the inner bushes, at the last prices
}

// bushNode is scratch space. A bush uses the first ones, and its inner bushes those that follow.
type bushNode[T real] struct {
	sum  T // of its splits
	held T // the mass that reaches it
}

// newBush keeps the arcs along which the mass has just been drained. edges, if not nil, gives
// the outermost network's edge for each of this one's.
func (d *dagFlow) newBush(arcs []dagArc, whole float64, edges []int32) *bush {
	b := &bush{order: slices.Clone(d.order), arcs: arcs, weight: 1, step: firstWeightStep, carried: make([]float32, len(d.order))}
	if 4*len(arcs) < 3*cap(d.arcs) {
		b.arcs = slices.Clone(arcs)
	} else {
		d.arcs = nil // spares a copy
	}
	for i := range b.arcs {
		a := &b.arcs[i]
		if a.split *= float32(d.nodes[a.from].scale); edges != nil {
			a.edge = edges[a.edge]
		}
	}
	c := cargo[float64]{whole, d.limit}
	for i := range b.carried {
		b.carried[i] = float32(c.loadOf(d.nodes[i].held) / whole)
	}
	return b
}

// size counts the nodes and the arcs, with those of the inner bushes.
func (b *bush) size() (nodes, arcs int) {
	nodes, arcs = len(b.order), len(b.arcs)
	for _, c := range b.inner {
		n, a := c.size()
		nodes, arcs = nodes+n, arcs+a
	}
	return nodes, arcs
}

// shift multiplies the flow on each path by the factors of its edges, as far as a node has
// other paths, and moves the inner weights towards the cheaper bushes. That is one backward
// pass of Dial's logit assignment: a node's sum becomes the mean product of the factors on
// its paths. floor is added to each split first. carry must follow, on the same nodes.
// It returns the nodes that it leaves unused. O(m).
func (b *bush) shift(nodes []bushNode[float32], tolls []toll, floor float32) (rest []bushNode[float32]) {
	nodes, rest = nodes[:len(b.order)], nodes[len(b.order):]
	clear(nodes)
	cost := 0.0
	for _, c := range b.inner {
		own := rest
		rest = c.shift(own, tolls, floor)
		cost += c.weight * c.cost
		for i, v := range c.order {
			nodes[v].sum += float32(c.weight) * own[i].sum
		}
	}
	for _, c := range b.inner {
		c.reweigh(c.cost, cost, leastWeight)
	}
	if b.shareOut(); b.inner == nil {
		nodes[0].sum = 1
	}
	carried := b.carried[:len(nodes)]
	for i := range b.arcs {
		a := &b.arcs[i]
		t := tolls[a.edge]
		cost += float64(carried[a.from] * a.split * t.price)
		a.split = (a.split + floor) * t.factor * (nodes[a.to].sum + leastFactor)
		nodes[a.from].sum += a.split
	}
	b.cost = cost
	return rest
}

// reweigh moves the weight by a step that grows until its direction turns, as in Rprop.
func (b *bush) reweigh(cost, mean, least float64) {
	if !(mean > 0 && cost >= 0) {
		return
	}
	lean := max(-1, min(1, weightSharpness*(1-cost/mean)))
	if lean*b.lean > 0 {
		b.step = min(mostWeightStep, b.step*1.2)
	} else if lean*b.lean < 0 {
		b.step /= 2
	}
	b.weight, b.lean = max(least, b.weight*math.Exp(b.step*lean)), lean
}

// shareOut makes the inner weights sum to 1.
func (b *bush) shareOut() {
	sum := 0.0
	for _, c := range b.inner {
		sum += c.weight
	}
	for _, c := range b.inner {
		c.weight /= sum
	}
}

// round makes the splits whole numbers. carry must follow, on the same nodes. It returns the
// nodes that it leaves unused.
func (b *bush) round(nodes []bushNode[float64]) (rest []bushNode[float64]) {
	nodes, rest = nodes[:len(b.order)], nodes[len(b.order):]
	clear(nodes)
	for _, a := range b.arcs {
		nodes[a.from].held = greater(nodes[a.from].held, float64(a.split))
	}
	for i := range b.arcs {
		a := &b.arcs[i]
		a.split = wholeSplit(a.split, nodes[a.from].held)
		nodes[a.from].sum += float64(a.split)
	}
	for _, c := range b.inner {
		rest = c.round(rest)
	}
	return rest
}
