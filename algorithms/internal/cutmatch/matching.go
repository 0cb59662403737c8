package cutmatch

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/internal/par"
)

// match says that some of the measure of one core node was routed to another.
type match struct {
	from, to graph.Node
	amount   float64
}

// matching splits the last flow in the core into paths, and returns their ends, in
// the order of their sources. A unit of measure supplied rate units of flow.
func (b *flowTree) matching(rate float64, pool *par.Pool) []match {
	before := b.network.Work()
	flow, sent := b.network.Flows(pool)
	b.work += b.network.Work() - before + 2*len(flow)
	w := decomposer{g: b.core, flow: flow, next: slices.Clone(b.core.Start), depth: make([]int32, len(sent)), absorbed: slices.Clone(sent)}
	for v := range sent {
		for _, f := range flow[b.core.Start[v]:b.core.Start[v+1]] {
			w.absorbed[v] -= f
		}
	}
	var matches []match
	for v, rest := range sent {
		source := graph.Node(v)
		for tolerance := rest * 1e-6; rest > tolerance && !pool.Stopped(); {
			sink, amount := w.follow(source, rest)
			if rest -= amount; sink != source {
				matches = append(matches, match{source, sink, amount / rate})
			}
		}
	}
	b.work += w.steps
	return matches
}

// decomposer decomposes a flow into paths.
type decomposer struct {
	g        *graph.Graph
	flow     []float64
	absorbed []float64
	next     []graph.Arc // no earlier arc of the node has flow left
	path     []graph.Arc
	depth    []int32 // for a node on the path, 1 + the arcs before it
	steps    int
}

// follow removes up to limit along one path from source, cancelling the cycles
// that it meets. Rounding may end a path early, at a node with no way on.
func (w *decomposer) follow(source graph.Node, limit float64) (sink graph.Node, amount float64) {
	v := source
	w.path, w.depth[v] = w.path[:0], 1
	for w.absorbed[v] <= 0 {
		for w.next[v] < w.g.Start[v+1] && w.flow[w.next[v]] <= 0 {
			w.next[v]++
		}
		if w.next[v] == w.g.Start[v+1] {
			w.absorbed[v] = limit
			break
		}
		w.path = append(w.path, w.next[v])
		v = w.g.Head[w.next[v]]
		if depth := w.depth[v]; depth > 0 {
			cycle := w.path[depth-1:]
			w.remove(cycle, w.flow[cycle[0]])
			w.path = w.path[:depth-1]
		}
		w.depth[v] = int32(len(w.path) + 1)
	}
	amount = w.remove(w.path, min(limit, w.absorbed[v]))
	w.absorbed[v] -= amount
	w.depth[source] = 0
	return v, amount
}

// remove takes as much as it can, up to amount, off these arcs, and their heads
// off the path.
func (w *decomposer) remove(arcs []graph.Arc, amount float64) float64 {
	for _, a := range arcs {
		amount = min(amount, w.flow[a])
	}
	for _, a := range arcs {
		w.flow[a] -= amount
		w.depth[w.g.Head[a]] = 0
	}
	w.steps += 2*len(arcs) + 1
	return amount
}
