// Package maxflow finds maximum flows and minimum cuts in a graph, undirected
// or directed, that has a source or sink capacity at each node.
//
// Two methods share one flow. Boykov and Kolmogorov's search trees (trees.go)
// survive from one Solve to the next, which makes it incremental. They carry one
// path at a time, so when they have spent too much, push-relabel (push.go) moves
// the rest in bulk.
//
// Arcs store flows, not residual capacities, and no step moves much more than the
// value of the flow. So rounding errors are relative to that value, however large
// other capacities are, and whole numbers below 2⁵³ stay exact.
package maxflow

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/internal/par"
)

// Side says where a node lies once the flow is maximum. The Source nodes are the
// smallest source side of a minimum cut; with the Free nodes they are the largest.
type Side int8

// The sides. Their values are the sign of the flow from a tree's root outwards.
const (
	Free   Side = 0
	Source Side = 1  // reachable from a source with residual capacity
	Sink   Side = -1 // reaches a sink with residual capacity
)

// treePasses is how many passes over the graph the search trees may spend in one
// Solve before push-relabel takes over.
const treePasses = 8

type arc struct {
	head           graph.Node
	twin           graph.Arc
	capacity, flow float64
}

// Network is a graph with terminal capacities and a flow. The zero value is ready
// for Load. It is not safe for concurrent use.
type Network struct {
	start    []graph.Arc
	arcs     []arc
	residual []float64 // unused source capacity, or if negative unused sink capacity
	sent     []float64 // used source capacity; negative where push-relabel left an excess
	value    float64
	work     int

	directed bool // an arc and its twin may differ in capacity

	trees
	preflow preflow

	side, was []Side // after the last Solve, and before it
	changed   []graph.Node
}

// New returns a network on g with no terminals.
func New(g *graph.Graph) *Network {
	f := &Network{}
	f.Load(g)
	return f
}

// Load starts afresh on another graph, in O(n + m), and reuses the buffers.
func (f *Network) Load(g *graph.Graph) {
	f.start, f.arcs, f.directed = g.Start, graph.Resized(f.arcs, len(g.Head)), false
	for a, twin := range g.Twins() {
		// A contraction may round the two directions of an edge differently.
		f.arcs[a] = arc{head: g.Head[a], twin: twin, capacity: min(g.Cap.At(graph.Arc(a)), g.Cap.At(twin))}
	}
	f.clearNodes()
}

// LoadDirected is Load with a capacity for each arc of g, in place of g.Cap. The
// two arcs of an edge may differ, and either may be 0. An arc may be +Inf, as long
// as some cut is finite. A cut costs the arcs that leave its source side.
func (f *Network) LoadDirected(g *graph.Graph, capacity []float64) {
	f.start, f.arcs, f.directed = g.Start, graph.Resized(f.arcs, len(g.Head)), true
	for a, twin := range g.Twins() {
		f.arcs[a] = arc{head: g.Head[a], twin: twin, capacity: capacity[a]}
	}
	f.clearNodes()
}

// capacity is that of e, or if reversed that of its twin. An undirected network
// has both in e, which saves a cache miss.
func (f *Network) capacity(e *arc, reversed bool) float64 {
	if f.directed && reversed {
		return f.arcs[e.twin].capacity
	}
	return e.capacity
}

// Reset removes the terminals and the flow, in O(n + m).
func (f *Network) Reset() {
	for a := range f.arcs {
		f.arcs[a].flow = 0
	}
	f.clearNodes()
}

func (f *Network) clearNodes() {
	n := len(f.start) - 1
	f.residual, f.sent = graph.Zeroed(f.residual, n), graph.Zeroed(f.sent, n)
	f.side, f.was, f.changed = graph.Zeroed(f.side, n), graph.Zeroed(f.was, n), f.changed[:0]
	f.value, f.work = 0, 0
	f.clearTrees(n)
}

// AddSource raises the source capacity of v by amount, which may be +Inf.
func (f *Network) AddSource(v graph.Node, amount float64) { f.add(v, Source, amount) }

// AddSink raises the sink capacity of v by amount, which may be +Inf. A node must
// not have both capacities infinite.
func (f *Network) AddSink(v graph.Node, amount float64) { f.add(v, Sink, amount) }

func (f *Network) add(v graph.Node, side Side, amount float64) {
	if amount == 0 {
		return
	}
	sign := float64(side)
	if direct := min(amount, -sign*f.residual[v]); direct > 0 {
		f.value += direct
		f.sent[v] += direct
	}
	f.residual[v] += sign * amount
	f.updateRoot(v)
}

// Solve makes the flow maximum, at the cost of what the new terminal capacities
// change. It returns false if the pool stopped first. The sides then still keep
// infinite sources from infinite sinks, and Value is that of a smaller flow.
func (f *Network) Solve(pool *par.Pool) bool {
	return f.solve(treePasses*(len(f.arcs)+len(f.residual)), pool)
}

func (f *Network) solve(budget int, pool *par.Pool) bool {
	for !f.search(f.work+budget, pool) {
		if pool.Stopped() {
			f.publish()
			return false
		}
		f.pushRelabel(pool)
		budget *= 2
	}
	f.publish()
	return true
}

// publish brings side, was and changed up to date with the trees.
func (f *Network) publish() {
	for _, v := range f.changed {
		f.was[v] = f.side[v]
	}
	f.changed = f.changed[:0]
	for _, v := range f.touched {
		f.flags[v] &^= isTouched
		if f.side[v] != f.tree[v] {
			f.side[v] = f.tree[v]
			f.changed = append(f.changed, v)
		}
	}
	f.touched = f.touched[:0]
}

// Value is the amount that flows from the sources to the sinks.
func (f *Network) Value() float64 { return f.value }

// Side is where the last Solve left v.
func (f *Network) Side(v graph.Node) Side { return f.side[v] }

// Changed lists, once each, the nodes that the last Solve moved to another side.
// The next Solve reuses the slice.
func (f *Network) Changed() []graph.Node { return f.changed }

// Was is the side of v before the last Solve.
func (f *Network) Was(v graph.Node) Side { return f.was[v] }

// Cut returns a minimum cut with the nodes of one side, Source or Sink, in part 1.
func (f *Network) Cut(side Side) []int32 {
	part := make([]int32, len(f.side))
	for v, s := range f.side {
		if s == side {
			part[v] = 1
		}
	}
	return part
}

// Work counts the steps since Load or Reset, about one for each arc looked at.
func (f *Network) Work() int { return f.work }

// Flows returns, after a Solve, the flow on each arc of the graph, negative where
// it runs the other way, and the source capacity used at each node. The flow may
// hold cycles. It costs O(n + m), and at worst as much as the Solve. If the pool
// stops, flow is not conserved.
func (f *Network) Flows(pool *par.Pool) (flow, sent []float64) {
	if slices.ContainsFunc(f.sent, func(s float64) bool { return s < 0 }) {
		f.returnExcess(pool)
	}
	flow = make([]float64, len(f.arcs))
	for a := range flow {
		flow[a] = f.arcs[a].flow
	}
	return flow, slices.Clone(f.sent)
}

// send adds amount to the flow on an arc, and reports whether that saturates it.
func (f *Network) send(a graph.Arc, amount float64) bool {
	e := &f.arcs[a]
	flow := e.flow + amount
	full := amount >= e.capacity-e.flow || flow >= e.capacity
	if full {
		flow = e.capacity
	}
	e.flow, f.arcs[e.twin].flow = flow, -flow
	return full
}
