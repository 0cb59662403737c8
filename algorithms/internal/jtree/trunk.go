package jtree

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
	"github.com/cutsql/cutsql/internal/par"
)

// route is embed for all levels of a trunk, without their graphs. Given the congestion on
// the arcs of the trunk's core, it returns the highest on an edge of g, and the load above
// each node of the trunk's envelope. It takes three passes over g, and O(n) for each level.
func route(g *graph.Graph, trunk *Sample, onCore []float64, pool *par.Pool) (highest float64, load []float64) {
	n := g.Nodes()
	if len(trunk.Levels) == 0 {
		return peak(onCore), make([]float64, n)
	}
	e, _ := envelopeOf(n, trunk.Levels)
	envelope := tree.NewForest(e.Parent)
	var congestion []float64
	var strands [][]strand
	passes := []func(){
		func() { strands = strandsOf(g, trunk.Levels) },
		func() { load = envelope.Loads(g) },
		func() { congestion = inherit(g, trunk.Project(graph.NewSets(trunk.Core.Nodes())), trunk.Core, onCore) },
	}
	pool.Each(len(passes), func(i int) { passes[i]() })
	leaving := flowAt(g, congestion) // of the levels above the one at hand
	for depth, l := range slices.Backward(trunk.Levels) {
		flow, capacity := make([]float64, 0, len(l.Parent)), make([]float64, len(l.Parent))
		for v, below := range envelope.Sums(leaving) {
			// A level's nodes are the roots of the levels before it, in the same order.
			if e.Parent[v] == graph.None || int(e.Level[v]) > depth {
				flow = append(flow, load[v]+below)
			}
		}
		for x, p := range l.Parent {
			if p == graph.None {
				flow[x] = 0
			}
		}
		for _, h := range l.hops {
			flow[l.Parent[h.node]] += flow[h.node]
		}
		for _, s := range strands[depth] {
			capacity[s.link] += g.Cap.At(s.arc)
		}
		for _, s := range strands[depth] {
			added := flow[s.link] / capacity[s.link]
			congestion[s.arc] += added
			leaving[s.tail] += added * g.Cap.At(s.arc)
			leaving[g.Head[s.arc]] += added * g.Cap.At(s.arc)
		}
	}
	return peak(congestion), load
}

// strand is an edge of the input graph that is part of a link. A level's node has a link
// to its parent, or in a two-hop cluster to the hub, and sends all its flow along that.
type strand struct {
	link graph.Node // the level's node
	tail graph.Node
	arc  graph.Arc
}

// strandsOf follows each edge up the levels until its ends meet.
func strandsOf(g *graph.Graph, levels []Level) [][]strand {
	type step struct{ target, cluster graph.Node }
	steps, strands := make([][]step, len(levels)), make([][]strand, len(levels))
	for depth, l := range levels {
		steps[depth] = make([]step, len(l.Parent))
		for x, p := range l.Parent {
			steps[depth][x] = step{p, l.Cluster[x]}
		}
		for _, h := range l.hops {
			steps[depth][h.node].target, steps[depth][l.Parent[h.node]].target = h.hub, h.hub
		}
	}
	for v := range graph.Node(g.Nodes()) {
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			for depth, x, y := 0, v, g.Head[a]; v < g.Head[a] && x != y && depth < len(steps); depth++ {
				from, to := steps[depth][x], steps[depth][y]
				if from.target == y {
					strands[depth] = append(strands[depth], strand{x, v, a})
				}
				if to.target == x {
					strands[depth] = append(strands[depth], strand{y, v, a})
				}
				x, y = from.cluster, to.cluster
			}
		}
	}
	return strands
}
