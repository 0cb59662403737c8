package jtree

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

// Level is one step of the recursion: a j-tree of Graph, whose core is the
// graph of the next level.
type Level struct {
	Graph   *graph.Graph // nil if dropped to save memory, as the first level's never is
	Parent  []graph.Node // the envelope; nil where label propagation made the clusters
	Cluster []graph.Node // the core node whose tree holds each node

	hops []hop // the envelope's edges that two-hop clustering made
}

// hop says that a node and its parent, which is a root, are joined through a neighbour of both.
type hop struct{ node, hub graph.Node }

// Project gives each node of the level's graph the part of its core node.
func (l *Level) Project(corePart []int32) []int32 {
	part := make([]int32, len(l.Cluster))
	for v, c := range l.Cluster {
		part[v] = corePart[c]
	}
	return part
}

// clusters is the number of nodes in the level's core.
func (l *Level) clusters() int { return int(slices.Max(l.Cluster)) + 1 }

// Sample is a hierarchy: levels, and the core that they leave.
type Sample struct {
	Levels []Level // the input graph's first
	Core   *graph.Graph
}

// Project turns a cut of the core into a cut of the input graph.
func (s *Sample) Project(part []int32) []int32 {
	for i := len(s.Levels) - 1; i >= 0; i-- {
		part = s.Levels[i].Project(part)
	}
	return part
}

// Envelope is the union of the levels' envelopes, on the nodes of the input
// graph (Lemma 6.1).
type Envelope struct {
	Parent []graph.Node // graph.None for a core node
	Level  []int32      // from 1, for the edge above each node
}

// envelopeOf returns the envelope of levels on n nodes, and the input node that stands
// for each node of their core.
func envelopeOf(n int, levels []Level) (Envelope, []graph.Node) {
	e := Envelope{Parent: graph.Filled[graph.Node](n, graph.None), Level: make([]int32, n)}
	original := graph.NewSets(n)
	for i, l := range levels {
		roots := make([]graph.Node, l.clusters())
		for v, p := range l.Parent {
			if p == graph.None {
				roots[l.Cluster[v]] = original[v]
			} else {
				e.Parent[original[v]], e.Level[original[v]] = original[p], int32(i+1)
			}
		}
		original = roots
	}
	return e, original
}

// keptEdges is the size up to which every level keeps its graph.
const keptEdges = 1 << 20

// Extend adds a level whose graph is the sample's core. Contracting a network
// with hubs removes few edges, so of the large graphs it keeps only those with
// at most half the edges of the last one kept: together less than the input.
func (s *Sample) Extend(level Level, core *graph.Graph) {
	for _, above := range slices.Backward(s.Levels) {
		if above.Graph != nil {
			if level.Graph.Edges() > max(keptEdges, above.Graph.Edges()/2) {
				level.Graph = nil
			}
			break
		}
	}
	s.Levels, s.Core = append(s.Levels, level), core
}

// addClusters adds a level of Clusters without its graph, unless that leaves all the nodes.
func (s *Sample) addClusters(random *rng.Stream, pool *par.Pool) bool {
	level, core := Clusters(s.Core, nil, random, pool)
	if core.Nodes() == s.Core.Nodes() {
		return false
	}
	level.Graph = nil
	s.Levels, s.Core = append(s.Levels, level), core
	return true
}
