package shard

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
)

// nominate applies for a node of its own, in its region, for each node near the cut.
func (t *task) nominate() {
	out := make([]application, t.Fanout)
	for v, region := range regions.own(t) {
		if region != noRegion {
			out[region].add(int32(v), 0, alone, 0, false)
		}
	}
	applications.sendEach(t, out)
}

// local returns the shard's nodes and edges, in which outside gives the node that stands for a
// ghost or an anchor. The shard's own anchors are left without weight or edges.
func (g *graph) local(outside func(u int32) int32) *whole {
	w := &whole{weight: slices.Clone(g.Weight)}
	for v := range g.nodes() {
		if g.Hub[v] {
			w.weight[v] = 0
			continue
		}
		for u, capacity := range g.arcs(v) {
			if u >= g.nodes() || g.Hub[u] {
				w.edges = append(w.edges, algorithms.Edge{Src: v, Dst: outside(u), Capacity: capacity})
			} else if v < u {
				w.edges = append(w.edges, algorithms.Edge{Src: v, Dst: u, Capacity: capacity})
			}
		}
	}
	return w
}

// improve has the solver improve the cut within a region. What lies outside it is one fixed
// node for each part that the region touches.
func (t *task) improve() {
	g := t.graph()
	part, n := published(t, g, parts), g.nodes()
	before := g.cut(part)
	var touched []int32
	place := slices.Repeat([]int32{-1}, t.Goal.Parts)
	localPart := func(p int32) int32 {
		if place[p] < 0 {
			place[p], touched = int32(len(touched)), append(touched, p)
		}
		return place[p]
	}
	w := g.local(func(u int32) int32 { return n + localPart(part[u]) })
	c := &algorithms.Constraints{Start: make([]int32, n), Fixed: slices.Repeat([]int32{-1}, int(n))}
	for v, pinned := range t.pinned(g, part) {
		if !g.Hub[v] {
			c.Start[v] = localPart(part[v])
		}
		if pinned {
			c.Fixed[v] = c.Start[v]
		}
	}
	if len(touched) < 2 {
		t.conclude(g, part, before, 0)
		return
	}
	// The fixed nodes weigh a fraction, or the solver would round the limits up.
	token := 0.5
	if !t.Goal.Whole {
		token = total(w.weight) / float64(n) / math.Pi
	}
	c.Sizes = sumByPart(w.weight, c.Start, len(touched))
	for i, p := range touched {
		for v := int32(0); v < n && t.Pull[p] > 0; v++ {
			w.edges = append(w.edges, algorithms.Edge{Src: v, Dst: n + int32(i), Capacity: t.Pull[p] * w.weight[v]})
		}
		w.weight, c.Start, c.Fixed = append(w.weight, token), append(c.Start, int32(i)), append(c.Fixed, int32(i))
		c.Sizes[i] += token + max(0, t.Room[t.shard][p])
	}
	gain := 0.0
	for _, e := range w.edges {
		if c.Start[e.Src] != c.Start[e.Dst] {
			gain += e.Capacity
		}
	}
	imbalance := max(0, total(c.Sizes)/total(w.weight)*(1+1e-12)-1)
	cut, err := w.solve(t, algorithms.Partition{Imbalance: imbalance, Constraints: c}, t.Solver)
	if err != nil { // the start stands
		t.conclude(g, part, before, 0)
		return
	}
	for v := range n {
		if !g.Hub[v] {
			part[v] = touched[cut.Part[v]]
		}
	}
	t.conclude(g, part, before, gain-cut.Capacity)
}

// pocket finds the sparsest cut that sets apart some nodes of one region, as a cluster may have
// hidden it from the core. Those nodes are part 1.
func (t *task) pocket() {
	g := t.graph()
	n := g.nodes()
	w := g.local(func(int32) int32 { return n })
	w.weight = append(w.weight, max(0, t.Goal.Total-total(w.weight)))
	part, r := make([]int32, n), report{Ratio: math.Inf(1)}
	if cut, err := w.solve(t, algorithms.Sparsest{}, t.Solver); err == nil {
		for v := range part {
			part[v] = cut.Part[v] ^ cut.Part[n]
		}
		r.Ratio = cut.Objective
	}
	parts.send(t, t.shard, border[int32]{Values: part})
	t.report(r)
}
