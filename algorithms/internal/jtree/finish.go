package jtree

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/par"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// JTree is a j-tree with its capacities.
type JTree struct {
	Envelope
	Load   []float64 // the capacity of the edge above each node
	Levels int
	Core   *graph.Graph
	Roots  []graph.Node // the input node that stands for each node of Core
}

// JTree returns j-tree i, which Build has built, in O(n + m).
func (x *Index) JTree(i int) JTree { return complete(x.graph, (*x.jtrees.Load())[i].levels) }

// JTree returns the j-tree of g whose envelope is the sample's levels.
func (s *Sample) JTree(g *graph.Graph) JTree { return complete(g, s.Levels) }

// On gives an envelope that has passed Check its capacities in g.
func (e Envelope) On(g *graph.Graph) JTree { return complete(g, e.levels()) }

func complete(g *graph.Graph, levels []Level) JTree {
	e, roots := envelopeOf(g.Nodes(), levels)
	return JTree{Envelope: e, Load: tree.NewForest(e.Parent).Loads(g), Levels: len(levels), Core: coreOf(g, levels), Roots: roots}
}

// Decomposition is a convex combination of j-trees (Definition 3.1).
type Decomposition struct {
	JTrees      []JTree
	Probability []float64 // λ: positive, with sum 1

	// Congestion is α, measured on an explicit embedding of these j-trees in the input
	// graph. A cut's mean capacity in them is at most α times its own (Fact 3.2).
	Congestion float64
}

// Measure returns the first count j-trees, which Build has built, as a decomposition of
// their own. It takes O(n + m) for each, and once for each level of the trunk.
func (x *Index) Measure(count int, pool *par.Pool) Decomposition {
	jtrees, trunk := (*x.jtrees.Load())[:count], x.base(nil, pool)
	d := Decomposition{JTrees: make([]JTree, count), Probability: make([]float64, count)}
	total, mean := 0.0, make([]float64, len(trunk.Core.Head))
	for _, t := range jtrees {
		total += t.share
	}
	for i, t := range jtrees {
		d.Probability[i] = t.share / total
		addScaled(mean, d.Probability[i], t.congestion)
	}
	// Routing is linear, so the trunk can take the mean of what lies above it.
	shared := embedTrunk(x.graph, trunk, mean, pool)
	d.Congestion = peak(shared.congestion)
	pool.Each(count, func(i int) {
		levels := jtrees[i].levels
		e, roots := envelopeOf(x.graph.Nodes(), levels)
		d.JTrees[i] = JTree{
			Envelope: e, Load: loadsOf(e, slices.Concat(shared.loads, jtrees[i].loads)), Levels: len(levels),
			Core: coreOf(trunk.Core, levels[len(trunk.Levels):]), Roots: roots,
		}
	})
	return d
}

// embedTrunk takes the congestion on the arcs of the trunk's core down to those of g.
// The levels' graphs were not kept, so it contracts them again.
func embedTrunk(g *graph.Graph, trunk *Sample, congestion []float64, pool *par.Pool) embedding {
	whole := &Sample{Core: g}
	for depth, l := range trunk.Levels {
		core := trunk.Core
		if l.Graph = whole.Core; depth+1 < len(trunk.Levels) {
			core = l.Graph.Contract(l.Cluster, l.clusters(), pool)
		}
		whole.Extend(l, core)
	}
	e, core := embedding{congestion: congestion}, trunk.Core
	for depth, l := range slices.Backward(whole.Levels) {
		g, envelope := whole.graphAt(depth, pool), tree.NewForest(l.Parent)
		var twin []graph.Arc
		var load []float64
		steps := []func(){
			func() { twin = g.Twins() },
			func() { load = envelope.Loads(g) },
			func() { e.congestion = inherit(g, l.Cluster, core, e.congestion) },
		}
		pool.Each(len(steps), func(i int) { steps[i]() })
		e, core, whole.Levels[depth].Graph = e.down(g, twin, envelope, load), g, nil
	}
	return e
}

// loadsOf moves the levels' loads to the nodes of their envelope. A level's nodes are
// the roots of the levels before it, in the same order.
func loadsOf(e Envelope, loads [][]float64) []float64 {
	load, nodes := make([]float64, len(e.Parent)), graph.NewSets(len(e.Parent))
	for depth := range loads {
		for i, v := range nodes {
			load[v] = loads[depth][i]
		}
		nodes = slices.DeleteFunc(nodes, func(v graph.Node) bool { return int(e.Level[v]) == depth+1 })
	}
	return load
}
