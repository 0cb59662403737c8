package graph

import "github.com/cutsql/cutsql/internal/par"

const (
	runArcs    = 1 << 14 // the least of a contraction that is worth sharing out
	batchArcs  = 1 << 10 // that are looked up at once
	cachedArcs = 1 << 17 // a graph that fits the cache
)

// Contract merges the nodes of each cluster, summing weights and capacities.
// cluster maps each node to a number below count. It takes O(n + m), and the
// result does not depend on the pool's size.
func (g *Graph) Contract(cluster []Node, count int, pool *par.Pool) *Graph {
	core := &Graph{Start: make([]Arc, count+1), Weight: make([]float64, count), Marks: g.contract(cluster, count)}
	c := contraction{g: g, core: core, cluster: cluster}
	c.first, c.members = GroupOn(pool, cluster, count)
	runs := par.Split(count, max(1, int(runArcs*int64(count)/int64(len(g.Head)+1))))
	if pool == nil && len(g.Head) < 16*runArcs {
		runs.Count = 1
	}
	// The core's size is not known ahead, so each run's rows are kept apart at first.
	done, scratch := make([]rows, runs.Count), par.Scratch[merger]{New: func() *merger { return &merger{place: make([]Arc, count)} }}
	pool.Over(runs, func(run, from, to int) {
		scratch.With(func(m *merger) { done[run] = m.gather(&c, Node(from), Node(to)) })
	})
	if runs.Count == 1 {
		core.Head, core.Cap = done[0].head, CapacitiesOf(done[0].cap)
		return core
	}
	offset := make([]Arc, runs.Count+1)
	for run, r := range done {
		offset[run+1] = offset[run] + Arc(len(r.head))
	}
	head, caps := par.Uncleared[Node](int(offset[runs.Count])), par.Uncleared[float64](int(offset[runs.Count]))
	pool.Over(runs, func(run, from, to int) {
		copy(head[offset[run]:], done[run].head)
		copy(caps[offset[run]:], done[run].cap)
		for v := from; v < to; v++ {
			core.Start[v+1] += offset[run]
		}
	})
	core.Head, core.Cap = head, CapacitiesOf(caps)
	return core
}

type contraction struct {
	g, core                 *Graph
	cluster, first, members []Node
}

// rows holds the arcs of consecutive nodes.
type rows struct {
	head []Node
	cap  []float64
}

// merger sums the arcs of one cluster after another by their heads.
type merger struct {
	place []Arc // for each cluster, base + where it was last listed as a head
	base  Arc   // the arcs of all earlier runs
	batch rows  // arcs of the graph, with the clusters at their heads
	out   rows  // the run's, after a first slot that takes the arcs inside a cluster

	touched float64 // keeps the compiler from dropping the loads of touch
}

// gather returns the rows of the clusters from to to-1. It sets their weights, and
// leaves in Start where each ends.
func (m *merger) gather(c *contraction, from, to Node) rows {
	g, members, used := c.g, c.members[:c.first[to]], Arc(1)
	own, row := from, used
	finish := func(upTo int32) {
		for ; own < to && c.first[own+1] <= upTo; own++ {
			c.core.Start[own+1], row = used-1, used
		}
	}
	for next := c.first[from]; int(next) < len(members); {
		end := m.expand(c, members, next)
		if need := int(used) + len(m.batch.head); need > len(m.out.head) {
			m.out = rows{append(m.out.head, make([]Node, need)...), append(m.out.cap, make([]float64, need)...)}
		}
		for at := int32(0); next < end; next++ {
			finish(next)
			v := members[next]
			degree := g.Degree(v)
			c.core.Weight[own] += g.Weight[v]
			used = m.merge(m.batch.head[at:at+degree], m.batch.cap[at:at+degree], own, row, used)
			at += degree
		}
	}
	finish(c.first[to])
	if used == 1 {
		return rows{}
	}
	done := rows{append([]Node(nil), m.out.head[1:used]...), append([]float64(nil), m.out.cap[1:used]...)}
	clear(m.out.cap[:used])
	m.base += used - 1
	return done
}

// expand copies out the arcs of some members from next on, and returns where it stopped.
// The loads then overlap, where merging at once would wait for each in turn.
func (m *merger) expand(c *contraction, members []Node, next int32) (end int32) {
	g, arcs := c.g, 0
	for end = next; int(end) < len(members) && arcs < batchArcs; end++ {
		arcs += int(g.Degree(members[end]))
	}
	if len(g.Head) > cachedArcs {
		m.touch(g, members[next:end])
	}
	head, caps, at := Resized(m.batch.head, arcs), Resized(m.batch.cap, arcs), 0
	for _, v := range members[next:end] {
		from, capacity := g.Arcs(v)
		to, toCap := head[at:][:len(from)], caps[at:][:len(from)]
		for i, u := range from {
			to[i], toCap[i] = u, capacity[i]
		}
		at += len(from)
	}
	for i, cluster := 0, c.cluster; i < len(head); i++ {
		head[i] = cluster[head[i]]
	}
	m.batch = rows{head, caps}
	return end
}

// touch reads both ends of some rows, and their nodes' weights, into the cache.
func (m *merger) touch(g *Graph, nodes []Node) {
	var heads Node
	var amounts float64
	for _, v := range nodes {
		if from, to := g.Start[v], g.Start[v+1]; from < to {
			heads += g.Head[from] + g.Head[to-1]
			amounts += g.Cap.At(from) + g.Weight[v]
		}
	}
	m.touched += float64(heads) + amounts
}

// merge adds arcs to the row of a cluster, which begins at row and ends at used, and
// returns its new end. It has no branches, since whether a head is new cannot be predicted.
func (m *merger) merge(head []Node, capacity []float64, own Node, row, used Arc) Arc {
	place, base, outHead, outCap := m.place, m.base, m.out.head, m.out.cap
	capacity = capacity[:len(head)]
	for i, d := range head {
		at := place[d] - base
		outside := -(d ^ own) >> 31
		fresh := (at - row) >> 31 & outside // all ones if d is not in this row yet
		at = (at + (used-at)&fresh) & outside
		used -= fresh
		outHead[at], place[d] = d, at+base
		outCap[at] += capacity[i]
	}
	return used
}
