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
// their own. It takes O(n + m) for each level, and does the trunk's levels only once.
func (x *Index) Measure(count int, pool *par.Pool) Decomposition {
	jtrees, trunk := (*x.jtrees.Load())[:count], x.base(nil, pool)
	d := Decomposition{JTrees: make([]JTree, count), Probability: make([]float64, count)}
	total := 0.0
	for _, t := range jtrees {
		total += t.share
	}
	top, twin := trunk.Core, trunk.Core.Twins()
	mean, loads := make([]float64, len(top.Head)), make([][][]float64, count)
	for first, batch := 0, pool.Threads(); first < count; first += batch {
		congestion := make([][]float64, min(batch, count-first))
		pool.Each(len(congestion), func(i int) {
			own := contractAll(top, jtrees[first+i].levels[len(trunk.Levels):], nil)
			d.JTrees[first+i].Core = own.Core
			congestion[i], loads[first+i] = own.embed(twin, graph.Filled(len(own.Core.Head), 1.0), nil)
		})
		for i, c := range congestion {
			d.Probability[first+i] = jtrees[first+i].share / total
			addScaled(mean, d.Probability[first+i], c)
		}
	}
	// The embedding is linear, so the trunk can take the mean of what lies above it.
	var shared [][]float64
	if depth := len(trunk.Levels); depth > 0 {
		mean, shared = contractAll(x.graph, trunk.Levels, pool).embed(nil, mean, pool)
	}
	d.Congestion = peak(mean)
	pool.Each(count, func(i int) {
		t, levels := &d.JTrees[i], jtrees[i].levels
		t.Envelope, t.Roots = envelopeOf(x.graph.Nodes(), levels)
		t.Levels, t.Load = len(levels), loadsOf(t.Envelope, levels, slices.Concat(shared, loads[i]))
	})
	return d
}

// contractAll gives the levels their graphs, and a core.
func contractAll(g *graph.Graph, levels []Level, pool *par.Pool) *Sample {
	sample := &Sample{Core: g}
	for _, l := range levels {
		l.Graph = sample.Core
		sample.Extend(l, l.Graph.Contract(l.Cluster, l.clusters(), pool))
	}
	return sample
}

// embed takes the congestion on the core's arcs down to those of the first level's
// graph, whose twins may be given. It returns each level's loads too.
func (s *Sample) embed(twin []graph.Arc, congestion []float64, pool *par.Pool) ([]float64, [][]float64) {
	loads, core := make([][]float64, len(s.Levels)), s.Core
	for depth, l := range slices.Backward(s.Levels) {
		g, envelope := s.graphAt(depth, pool), tree.NewForest(l.Parent)
		own := twin
		pool.Each(3, func(step int) {
			switch {
			case step == 0:
				loads[depth] = envelope.Loads(g)
			case step == 1:
				congestion = inherit(g, l.Cluster, core, congestion)
			case depth > 0 || twin == nil:
				own = g.Twins()
			}
		})
		congestion, core = embed(g, own, envelope, loads[depth], congestion), g
	}
	return congestion, loads
}

// loadsOf moves the levels' loads to the nodes of their envelope. A level's nodes are
// the roots of the levels before it, in the same order.
func loadsOf(e Envelope, levels []Level, loads [][]float64) []float64 {
	load, nodes := make([]float64, len(e.Parent)), graph.NewSets(len(e.Parent))
	for depth := range levels {
		for i, v := range nodes {
			load[v] = loads[depth][i]
		}
		nodes = slices.DeleteFunc(nodes, func(v graph.Node) bool { return int(e.Level[v]) == depth+1 })
	}
	return load
}
