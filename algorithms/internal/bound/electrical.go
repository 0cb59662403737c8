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
	sorter
	potential, scale []float32 // scale is 1 over the square root of the conductance at a node
	flux             []float64
	rank, first      []int32
	spareArcs        []dagArc
	oldOrder         []graph.Node
}

// electrify orders the nodes by their electrical potentials, where lengths are resistances
// and the first few nodes are the ground, and splits each node's load as its current splits.
// inside counts the arcs among those first nodes. It returns its work, O(m) for each iteration.
//
// Where nodes have few edges, shortest paths merge into a few that carry a fifth of all
// mass, and no splits can undo that. And a hub is settled early, so that few arcs can take
// its load. Current pushes sideways.
// The potentials are
// rough, which costs nothing in rigour: any order and any splits are a valid proof.
func (w *worker) electrify(ground, inside int) (work int) {
	c, arcs := &w.electrical, w.arcs[inside:]
	c.reset(len(w.order), len(arcs))
	w.guessPotentials(ground, arcs)
	residual, potential, scale := c.residual, c.potential, c.scale
	for i := range arcs {
		a := &arcs[i]
		current := a.split * (potential[a.from] - potential[a.to])
		residual[a.from] -= current
		residual[a.to] += current
		c.wires[i] = wire{a.from, a.to, a.split * scale[a.from] * scale[a.to]}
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
	c.potential, c.scale, c.flux = graph.Zeroed(c.potential, n), graph.Zeroed(c.scale, n), graph.Zeroed(c.flux, n)
	distance, flux, scale, unit := w.distance[:n], c.flux, c.scale, arcs[0].length
	for i := 1; i < n; i++ {
		if distance[i] < distance[i-1] {
			distance[i] = distance[i-1]
		}
	}
	for i := range arcs {
		a := &arcs[i]
		inverse := 1 / a.length
		current := (distance[a.from] - distance[a.to]) * inverse
		a.split = float32(unit * inverse)
		scale[a.from], flux[a.from] = scale[a.from]+a.split, flux[a.from]+current
		scale[a.to], flux[a.to] = scale[a.to]+a.split, flux[a.to]-current
	}
	beyond, crossing, perMass := 0.0, 0.0, 1/w.total
	for i := n - 1; i >= ground; i-- {
		mass := w.mass[w.order[i]] * perMass
		if beyond, crossing, c.residual[i] = beyond+mass, crossing+flux[i], float32(mass); crossing > 1e-6 {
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
	c.key, c.rank = graph.Resized(c.key, len(c.potential)), graph.Resized(c.rank, len(c.potential))
	own, key := c.rank, c.key
	for i, x := range c.potential {
		own[i], key[i] = keyOf(x), math.MaxInt32
	}
	clear(key[:ground])
	for i := range arcs {
		a := &arcs[i]
		key[a.from] = min(key[a.from], max(own[a.from], key[a.to]))
	}
}

// reorient puts the nodes and the arcs in the sorted order, and sets the splits.
func (w *worker) reorient(ground, inside int) {
	c, n := &w.electrical, len(w.order)
	c.first, c.oldOrder = graph.Zeroed(c.first, n+1), append(c.oldOrder[:0], w.order...)
	rank, first, key := c.rank, c.first, c.key
	for i, was := range c.sorted {
		rank[was], w.order[i] = int32(i), c.oldOrder[was]
	}
	first[ground] = int32(inside)
	for _, x := range c.wires {
		first[max(rank[x.from], rank[x.to])+1]++
	}
	for i := ground; i < n; i++ {
		first[i+1] += first[i]
	}
	old, arcs, sum := w.arcs[inside:], graph.Resized(c.spareArcs, cap(w.arcs))[:len(w.arcs):cap(w.arcs)], graph.Zeroed(c.scale, n)
	copy(arcs, w.arcs[:inside])
	for i := range old {
		a := &old[i]
		drop := heightOf(max(key[a.from], key[a.to])) - heightOf(min(key[a.from], key[a.to]))
		from, to, split := max(rank[a.from], rank[a.to]), min(rank[a.from], rank[a.to]), a.split*drop+1e-20
		arcs[first[from]] = dagArc{from, to, a.edge, split, a.length}
		first[from], sum[from] = first[from]+1, sum[from]+split
	}
	for i := ground; i < n; i++ {
		w.nodes[i].scale = 1 / float64(sum[i])
	}
	w.arcs, c.spareArcs = arcs, w.arcs
}
