package jtree

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
	"github.com/cutsql/cutsql/internal/par"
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
// A cluster without a tree of its own becomes a star.
func (s *Sample) JTree(g *graph.Graph) JTree {
	levels := slices.Clone(s.Levels)
	for i, l := range levels {
		if l.Parent == nil {
			levels[i].Parent = stars(l.Cluster, l.clusters())
		}
	}
	return complete(g, levels)
}

// stars hangs each node on the first of its cluster.
func stars(cluster []graph.Node, count int) []graph.Node {
	parent, first := make([]graph.Node, len(cluster)), graph.Filled[graph.Node](count, graph.None)
	for v, c := range cluster {
		if parent[v] = first[c]; first[c] == graph.None {
			first[c] = graph.Node(v)
		}
	}
	return parent
}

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
// their own. It takes O(n) and a pass over the trunk's core for each, and one route.
func (x *Index) Measure(count int, pool *par.Pool) Decomposition {
	jtrees, trunk := (*x.jtrees.Load())[:count], x.trunk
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
	var shared []float64
	d.Congestion, shared = route(x.graph, trunk, mean, pool)
	_, top := envelopeOf(x.graph.Nodes(), trunk.Levels)
	pool.Each(count, func(i int) {
		levels, depth := jtrees[i].levels, len(trunk.Levels)
		e, roots := envelopeOf(x.graph.Nodes(), levels)
		// A level's nodes are the roots of the levels before it, in the same order.
		load, nodes := slices.Clone(shared), slices.Clone(top)
		for above, own := range jtrees[i].loads {
			for j, v := range nodes {
				load[v] = own[j]
			}
			nodes = slices.DeleteFunc(nodes, func(v graph.Node) bool { return int(e.Level[v]) == depth+above+1 })
		}
		d.JTrees[i] = JTree{Envelope: e, Load: load, Levels: len(levels), Core: coreOf(trunk.Core, levels[depth:]), Roots: roots}
	})
	return d
}
