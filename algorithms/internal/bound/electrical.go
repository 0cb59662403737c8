package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

const (
	leastCircuit = 300 // nodes; on fewer, the sort costs more than it gains
	sweepsPerHop = 0.8 // the iterations, over the square root of the distances in edges
)

// electrical is the scratch space for turning a dagFlow into an electrical flow.
type electrical struct {
	circuit
	sorter                     // whose spare also serves before and after a sort
	potential, scale []float32 // scale is 1 over the square root of the conductance at a node
}

// electrify orders the nodes by their electrical potentials, where lengths are resistances
// and the first few nodes are the ground, and splits each node's load as its current splits.
// inside counts the arcs among those first nodes. It returns its work, O(m) for each iteration.
//
// Where nodes have few edges, shortest paths merge into a few that carry a fifth of all
// mass, and no splits can undo that. And a hub is settled early, so that few arcs can take
// its load. Current pushes sideways. The potentials are rough,
// which costs nothing in rigour: any order and any splits are a valid proof.
func (w *worker) electrify(ground, inside int) (work int) {
	c, arcs := &w.electrical, w.arcs[inside:]
	c.reset(len(w.order), arcs)
	w.guessPotentials(ground, arcs)
	residual, potential, scale := c.residual, c.potential, c.scale
	for i := range arcs {
		a := &arcs[i]
		current := a.split * (potential[a.from] - potential[a.to])
		residual[a.from] -= current
		residual[a.to] += current
		a.split *= scale[a.from] * scale[a.to]
	}
	for i := range residual {
		residual[i] *= scale[i]
	}
	iterations := 1
	if !w.smallWorld {
		iterations += int(sweepsPerHop * math.Sqrt(w.hops*math.Sqrt(float64(len(w.order))/float64(w.size))))
	}
	c.solve(iterations)
	for i, x := range c.solution {
		potential[i] += x * scale[i]
	}
	c.fillPits(ground, arcs)
	c.sort()
	w.reorient(ground, inside)
	return (len(w.arcs) + len(w.order)) * (7 + iterations) / 28
}

// guessPotentials starts from a function of the distance, under which the right current
// crosses each level set. It leaves the conductances as splits, and the masses as the residual.
func (w *worker) guessPotentials(ground int, arcs []dagArc) {
	c, n := &w.electrical, len(w.order)
	c.potential, c.scale = graph.Zeroed(c.potential, n), graph.Zeroed(c.scale, n)
	distance, nodes, scale, unit := w.distance[:n], w.nodes[:n], c.scale, w.length[arcs[0].edge]
	clear(nodes) // sum is the current that leaves each
	for i := 1; i < n; i++ {
		if distance[i] < distance[i-1] {
			distance[i] = distance[i-1]
		}
	}
	for i := range arcs {
		a := &arcs[i]
		inverse := 1 / w.length[a.edge]
		current := (distance[a.from] - distance[a.to]) * inverse
		a.split = float32(unit * inverse)
		scale[a.from], nodes[a.from].sum = scale[a.from]+a.split, nodes[a.from].sum+current
		scale[a.to], nodes[a.to].sum = scale[a.to]+a.split, nodes[a.to].sum-current
	}
	beyond, crossing, perMass := 0.0, 0.0, 1/w.total
	for i := n - 1; i >= ground; i-- {
		mass := w.mass[w.order[i]] * perMass
		if beyond, crossing, c.residual[i] = beyond+mass, crossing+nodes[i].sum, float32(mass); crossing > 1e-6 {
			c.potential[i] = float32(beyond * (distance[i] - distance[i-1]) / (crossing * unit))
		}
	}
	clear(scale[:ground])
	for i := ground; i < n; i++ {
		c.potential[i] += c.potential[i-1]
		scale[i] = 1 / float32(math.Sqrt(float64(scale[i])))
	}
}

// fillPits raises each node to the lowest of its earlier neighbours, so that a stable sort
// leaves it an arc.
func (c *electrical) fillPits(ground int, arcs []dagArc) {
	c.key, c.spare = graph.Resized(c.key, len(c.potential)), graph.Resized(c.spare, len(c.potential))
	own, key := c.spare, c.key
	for i, x := range c.potential {
		own[i], key[i] = keyOf(x), math.MaxInt32
	}
	clear(key[:ground])
	for i := range arcs {
		a := &arcs[i]
		key[a.from] = min(key[a.from], max(own[a.from], key[a.to]))
	}
}

// reorient puts the nodes in the sorted order, and lists their arcs and splits anew.
func (w *worker) reorient(ground, inside int) {
	c, unit := &w.electrical, w.length[w.arcs[inside].edge]
	c.spare = append(c.spare[:0], w.order...)
	height := c.potential
	for i, was := range c.sorted {
		w.order[i], height[i] = c.spare[was], heightOf(c.key[was])
	}
	for i, v := range w.order[:ground] {
		w.place[v] = ^int32(i)
	}
	arcs, place, length, count := w.arcs[:cap(w.arcs)], w.place, w.length, inside
	for from := int32(ground); int(from) < len(w.order); from++ {
		v, first, sum := w.order[from], count, float32(0)
		count = listArcs(arcs, count, w.net.At(v), place)
		for i := first; i < count; i++ {
			a := &arcs[i]
			a.from, a.split = from, float32(unit/length[a.edge])*(height[from]-height[a.to])+1e-20
			sum += a.split
		}
		place[v], w.nodes[from].scale = ^from, 1/float64(sum)
	}
	for _, v := range w.order {
		place[v] = 0
	}
}
