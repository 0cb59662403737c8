package shard

import (
	"cmp"
	"math"
	"slices"
)

// settle starts the refinement of a level, from the parts that came down or that the regions were built with.
func (t *task) settle() {
	g := t.graph()
	part, region := t.received(g.nodes())
	if t.Anchors > 0 {
		part = g.Part
	}
	for v, hub := range g.Hub {
		if hub {
			region[v] = noRegion
		}
	}
	publish(t, g, parts, part)
	regions.send(t, t.shard, region)
	t.report(t.weigh(g, part))
}

// measure reports the cut, and moves nothing.
func (t *task) measure() {
	g := t.graph()
	part := published(t, g, parts)
	r := t.weigh(g, part)
	r.Cut = g.cut(part)
	t.report(r)
}

// cut is the capacity that crosses among the edges that the shard answers for.
func (g *graph) cut(part []int32) (sum float64) {
	for v := range g.nodes() {
		for u, capacity := range g.arcs(v) {
			if part[u] != part[v] && g.answersFor(v, u) {
				sum += capacity
			}
		}
	}
	return sum
}

// weigh describes the parts. Their borders are known only if part covers the ghosts.
func (t *task) weigh(g *graph, part []int32) report {
	k := t.Goal.Parts
	r := report{Weights: sumByPart(g.Weight, part, k), Count: make([]float64, k), Boundary: make([]float64, k)}
	for v := range g.nodes() {
		if t.Anchors > 0 && g.Hub[v] {
			r.Count[part[v]] += g.Arcs[v]
			continue
		}
		r.Count[part[v]]++
		for u, capacity := range g.arcs(v) {
			if len(part) == len(g.ids) && part[u] != part[v] {
				r.Boundary[part[v]] += capacity
				r.Boundary[part[u]] += capacity
			}
		}
	}
	return r
}

// conclude publishes the parts after a shard's moves, given its share of the cut before them.
func (t *task) conclude(g *graph, part []int32, before, gain float64) {
	publish(t, g, parts, part)
	r := t.weigh(g, part)
	r.Cut, r.Gain = before, gain
	t.report(r)
}

// pinned marks the nodes that may not move: the hubs, and of each part that the shard must
// keep, the node that is most tied to it.
func (t *task) pinned(g *graph, part []int32) []bool {
	pinned := slices.Clone(g.Hub)
	keep, most := slices.Repeat([]int32{-1}, t.Goal.Parts), make([]float64, t.Goal.Parts)
	for v := range g.nodes() {
		p, tie := part[v], 0.0
		if t.Keeper[p] != t.shard || t.Goal.Ratio && g.Weight[v] == 0 {
			continue
		}
		for u, capacity := range g.arcs(v) {
			if part[u] == p {
				tie += capacity
			}
		}
		if g.Hub[v] && g.Arcs[v] > 0 {
			tie = math.Inf(1)
		}
		if (keep[p] < 0 || tie > most[p]) && (!g.Hub[v] || g.Arcs[v] > 0) {
			keep[p], most[p] = v, tie
		}
	}
	for _, v := range keep {
		if v >= 0 {
			pinned[v] = true
		}
	}
	return pinned
}

// mover moves single nodes, within the room that the shard was given.
type mover struct {
	*graph
	part       []int32
	room, pull []float64
	connection []float64 // by part, all 0 between calls
	adjacent   []int32
}

type move struct {
	node, to   int32
	gain, hold float64 // hold is the capacity to the node's own part
}

// best returns a node's best move, to -1 if it has none. With mustFit it takes only parts with
// room, and of those that are not adjacent the roomiest. O(degree), and O(k) for mustFit or two parts.
func (m *mover) best(v int32, mustFit bool) move {
	own, weight := m.part[v], m.Weight[v]
	m.adjacent = m.adjacent[:0]
	for u, capacity := range m.arcs(v) {
		if m.connection[m.part[u]] == 0 {
			m.adjacent = append(m.adjacent, m.part[u])
		}
		m.connection[m.part[u]] += capacity
	}
	if mustFit {
		m.adjacent = append(m.adjacent, int32(slices.Index(m.room, slices.Max(m.room))))
	}
	best := move{v, -1, math.Inf(-1), m.connection[own]}
	for _, p := range m.adjacent {
		gain := m.connection[p] - best.hold + weight*(m.pull[p]-m.pull[own])
		if p != own && gain > best.gain && (!mustFit || m.room[p] >= weight) {
			best.to, best.gain = p, gain
		}
	}
	for _, p := range m.adjacent {
		m.connection[p] = 0
	}
	return best
}

func (m *mover) apply(x move) {
	m.room[m.part[x.node]] += m.Weight[x.node]
	m.room[x.to] -= m.Weight[x.node]
	m.part[x.node] = x.to
}

func (m *mover) sort(moves []move) {
	worth := func(x move) float64 { return x.gain / max(m.Weight[x.node], math.SmallestNonzeroFloat64) }
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(worth(b), worth(a)) })
}

// move is a round of label propagation on the parts, and then sheds the weight that the
// shard must, at the least loss. Neighbours in other shards move at the same time, so a node
// that gains little takes its turn only half of the time. O(arcs + moves · log moves).
func (t *task) move() {
	g := t.graph()
	m := &mover{graph: g, part: published(t, g, parts), room: t.Room[t.shard], pull: t.Pull, connection: make([]float64, t.Goal.Parts)}
	before, gain, pinned := g.cut(m.part), 0.0, t.pinned(g, m.part)
	var moves []move
	for v := range g.nodes() {
		if x := m.best(v, false); !pinned[v] && x.gain > 0 && (x.gain > x.hold || mix(t.Seed, g.ids[v])&1 == 0) {
			moves = append(moves, x)
		}
	}
	m.sort(moves)
	const passes = 32 // a move makes room for others
	for pass, left := 0, -1; pass < passes && len(moves) != left; pass++ {
		left = len(moves)
		blocked := moves[:0]
		for _, x := range moves {
			if m.room[x.to] < g.Weight[x.node] {
				blocked = append(blocked, x)
				continue
			}
			m.apply(x)
			gain += x.gain
		}
		moves = blocked
	}
	moves = moves[:0]
	for v := range g.nodes() {
		if m.room[m.part[v]] < 0 && !pinned[v] && g.Weight[v] > 0 {
			moves = append(moves, m.best(v, true))
		}
	}
	m.sort(moves)
	for _, x := range moves {
		if m.room[m.part[x.node]] < 0 {
			if x = m.best(x.node, true); x.to >= 0 {
				m.apply(x)
			}
		}
	}
	t.conclude(g, m.part, before, gain)
}
