package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	bushesPerLane = 3 // at least, since each lane costs a pass over the edges
	mostLanes     = 32
)

// real is float32 while flows shift, and float64 for a proof.
type real interface{ float32 | float64 }

// cargo is the mass that a tree moves.
type cargo[T real] struct {
	whole, limit T // at least the mass of the tree, and of a part
}

// loadOf is the load on a tree's edge that has this mass below it. A tree is as good rooted at
// its centroid, and there no edge has more than half the mass below it.
func (c cargo[T]) loadOf(held T) T {
	other := c.whole - held
	if other < 0 { // only in single precision
		other = 0
	}
	if other < held {
		held = other
	}
	if held > c.limit {
		return c.limit
	}
	return held
}

// carry moves the mass that a bush's nodes hold to its root, and adds so many times its load.
// Each node's splits then sum to 1 again. It returns the nodes that it leaves unused. O(m).
func carry[T real](b *bush, nodes []bushNode[T], weight float64, c cargo[T], load []T) (rest []bushNode[T]) {
	nodes, rest = nodes[:len(b.order)], nodes[len(b.order):]
	arcs, plain, times := b.arcs, min(c.whole/2, c.limit), T(weight)
	for i := len(arcs) - 1; i >= 0; i-- {
		a := &arcs[i]
		from := nodes[a.from]
		chance := T(a.split) / from.sum
		a.split = float32(chance)
		nodes[a.to].held += chance * from.held
		if from.held > plain {
			from.held = c.loadOf(from.held)
		}
		load[a.edge] += times * chance * from.held
	}
	carried, perWhole := b.carried[:len(nodes)], 1/c.whole
	for i, node := range nodes {
		if node.held > plain {
			node.held = c.loadOf(node.held)
		}
		carried[i] = float32(node.held * perWhole)
	}
	for _, inner := range b.inner {
		for i, v := range inner.order {
			rest[i].held = nodes[v].held
		}
		rest = carry(inner, rest, weight*inner.weight, c, load)
	}
	return rest
}

// carrier sums the loads of bushes.
type carrier[T real] struct {
	lanes   [][]T // each takes every so-manyth bush, so that results do not depend on the threads
	scratch par.Scratch[[]bushNode[T]]
}

// carryAll prepares each bush, carries the mass along it, and sets the mix's congestion and gain.
func (c *carrier[T]) carryAll(q *equalizer, prepare func(b outerBush, nodes []bushNode[T])) {
	count := min(len(q.bushes), 2*max(1, min(mostLanes, len(q.bushes)/bushesPerLane, q.arcs/len(q.congestion))/2))
	c.lanes = append(c.lanes, make([][]T, max(0, count-len(c.lanes)))...)
	c.scratch.New = func() *[]bushNode[T] { return new([]bushNode[T]) }
	// In these units, masses and weights are in the range of a float32.
	massUnit, weightUnit := powerOfTwo(q.total), powerOfTwo(q.gain/q.worth)
	q.net.Each(q.pool, count, func(lane int) {
		c.lanes[lane] = graph.Zeroed(c.lanes[lane], len(q.congestion))
		c.scratch.With(func(space *[]bushNode[T]) {
			for i := lane; i < len(q.bushes); i += count {
				b := q.bushes[i]
				*space = graph.Resized(*space, b.nodes)
				nodes, perUnit := *space, 1/massUnit
				prepare(b, nodes)
				for j, v := range b.order {
					nodes[j].held = T(q.mass[v] * perUnit)
				}
				carry(b.bush, nodes, b.weight/weightUnit, cargo[T]{T(b.whole * perUnit), T(min(q.limit, b.whole) * perUnit)}, c.lanes[lane])
			}
		})
	})
	q.pool.Over(par.Split(len(q.congestion), par.Grain/2), func(_, from, to int) {
		sum := c.lanes[0][from:to]
		for _, lane := range c.lanes[1:count] {
			for e, load := range lane[from:to] {
				sum[e] += load
			}
		}
		for e, load := range sum {
			x := float64(load) * massUnit * weightUnit / q.net.Cap.At(int32(from+e))
			if q.settled != nil {
				x += q.settled[from+e]
			}
			q.congestion[from+e] = x
		}
	})
	q.gain = q.settledGain
	for _, b := range q.bushes {
		q.gain += b.weight * b.gain
	}
}

func powerOfTwo(x float64) float64 {
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, exponent)
}
