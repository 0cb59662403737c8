package refine

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/internal/par"
)

// measuredArcs is the least of a boundary that is worth sharing out.
const measuredArcs = 1 << 15

// Load takes over a cut of g, whose parts will be changed in place. It takes
// O(n), and visits only the edges near the boundary of a projected cut. It puts fixed
// nodes in their parts, and connects the parts if the goal asks that, in O(n + m).
func (r *Refiner) Load(g *graph.Graph, goal constraint.Goal, c Cut) {
	r.pool.Over(par.Split(len(r.listed), par.Grain), func(_, from, to int) {
		for _, v := range r.listed[from:to] {
			r.node[v].stamp = 0
		}
	})
	parts := goal.Parts()
	r.g, r.goal, r.part, r.capacity = g, goal, c.Part, 0
	if n := g.Nodes(); n > len(r.node) {
		r.node, r.heaps = make([]node, n), [2]*graph.Heap{}
	}
	if len(r.weight) != parts {
		r.weight, r.count, r.connection = make([]float64, parts), make([]int32, parts), make([]float64, parts)
	}
	if r.constrained = !goal.Plain(g); r.constrained && r.loadConstraints() {
		c.boundary = nil
	}
	r.weighParts()
	r.listed = r.listed[:0]
	r.listAmong(c.boundary, false)
}

func (r *Refiner) weighParts() {
	add := func(from, to int, weight []float64, count []int32) {
		for v := from; v < to; v++ {
			weight[r.part[v]] += r.g.Weight[v]
			count[r.part[v]]++
		}
	}
	clear(r.weight)
	clear(r.count)
	runs, parts := par.Split(len(r.part), max(par.Grain, 8*len(r.weight))), len(r.weight)
	if runs.Count == 1 {
		add(0, len(r.part), r.weight, r.count)
		return
	}
	weights, counts := make([][]float64, runs.Count), make([][]int32, runs.Count)
	r.pool.Over(runs, func(run, from, to int) {
		weights[run], counts[run] = make([]float64, parts, parts+8), make([]int32, parts, parts+16)
		add(from, to, weights[run], counts[run])
	})
	for run := range weights {
		for p := range parts {
			r.weight[p], r.count[p] = r.weight[p]+weights[run][p], r.count[p]+counts[run][p]
		}
	}
}

// listAmong lists those of some nodes, or with nil of the graph's, that are not listed yet: all,
// or only those on the boundary. It adds their share of the cut to the capacity.
func (r *Refiner) listAmong(nodes []graph.Node, all bool) {
	count, before := len(nodes), len(r.listed)
	if nodes == nil {
		count = r.g.Nodes()
	}
	type found struct {
		nodes    []graph.Node
		crossing float64
	}
	r.listed = slices.Grow(r.listed, count)
	room := r.listed[before : before+count]
	for _, f := range par.Map(r.pool, count, 1+measuredArcs/(1+len(r.g.Head)/r.g.Nodes()), func(from, to int) found {
		f := found{nodes: room[from:from]}
		for i := from; i < to; i++ {
			v := graph.Node(i)
			if nodes != nil {
				v = nodes[i]
			}
			if r.node[v].stamp == 0 {
				if entry, crossing := r.measure(v); all || entry.outside > 0 {
					r.node[v], f.nodes, f.crossing = entry, append(f.nodes, v), f.crossing+crossing
				}
			}
		}
		return f
	}) {
		r.listed, r.capacity = append(r.listed, f.nodes...), r.capacity+f.crossing/2
	}
}

func (r *Refiner) listAll() { r.listAmong(nil, true) }

// measure counts v's gain from scratch.
func (r *Refiner) measure(v graph.Node) (entry node, crossing float64) {
	heads, caps := r.g.Arcs(v)
	part, own := r.part, r.part[v]
	var outside int32
	if r.g.Cap.Equal() && len(heads) > 0 {
		for _, u := range heads {
			outside -= -(part[u] ^ own) >> 31
		}
		return node{float64(2*outside-int32(len(heads))) * caps[0], outside, 1}, float64(outside) * caps[0]
	}
	var inside float64
	for i, u := range heads {
		away := -(part[u] ^ own) >> 31
		across := math.Float64frombits(math.Float64bits(caps[i]) & uint64(away))
		inside, crossing, outside = inside+(caps[i]-across), crossing+across, outside-away
	}
	return node{crossing - inside, outside, 1}, crossing
}

func (r *Refiner) list(v graph.Node) {
	r.node[v], _ = r.measure(v)
	r.listed = append(r.listed, v)
}

// listBoundary forgets the listed nodes that have left the boundary.
func (r *Refiner) listBoundary() {
	if len(r.listed) < 2*par.Grain {
		r.listed = r.keepBoundary(r.listed)
		return
	}
	runs := par.Map(r.pool, len(r.listed), par.Grain, func(from, to int) []graph.Node { return r.keepBoundary(r.listed[from:to]) })
	r.listed = r.listed[:0]
	for _, kept := range runs {
		r.listed = append(r.listed, kept...)
	}
}

// keepBoundary is listBoundary for some of the listed nodes, which it filters in place.
func (r *Refiner) keepBoundary(nodes []graph.Node) []graph.Node {
	kept := 0
	for _, v := range nodes {
		entry := &r.node[v]
		stays := -entry.outside >> 31 // all ones on the boundary
		nodes[kept], entry.stamp = v, entry.stamp&stays
		kept -= int(stays)
	}
	return nodes[:kept]
}

// Boundary counts the nodes with a neighbour in another part.
func (r *Refiner) Boundary() int {
	r.listBoundary()
	return len(r.listed)
}

// WideBoundary reports that over an eighth of the nodes are on the boundary, as in a
// social network. A node off the boundary may then be the cheapest one to move.
func (r *Refiner) WideBoundary() bool { return wide(r.Boundary(), r.g.Nodes()) }

// listedArcs estimates the arcs at the listed nodes, from a few of them.
func (r *Refiner) listedArcs() int {
	stride, arcs := 1+len(r.listed)/256, 0
	for i := 0; i < len(r.listed); i += stride {
		arcs += int(r.g.Degree(r.listed[i]))
	}
	return arcs * stride
}
