package jtree

import (
	"errors"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// maxLevels is far above any real depth: a level halves the graph, or nearly.
const maxLevels = 200

// Check returns an error unless the envelope could have come from a sample.
// The caller has checked that the parents are nodes.
func (e Envelope) Check() error {
	if tree.NewForest(e.Parent) == nil {
		return errors.New("its envelope has a cycle")
	}
	for v, p := range e.Parent {
		if p == graph.None {
			continue
		}
		if e.Level[v] < 1 || e.Level[v] > maxLevels || e.Parent[p] != graph.None && e.Level[p] < e.Level[v] {
			return errors.New("its levels do not rise towards the core")
		}
	}
	return nil
}

// levels takes the envelope apart again, in O(n) for each level.
func (e Envelope) levels() (levels []Level) {
	count := len(e.Parent)
	current := graph.NewSets(count) // the node of the core that holds each input node
	for depth := range slices.Max(e.Level) {
		parent := graph.Filled[graph.Node](count, graph.None)
		for v, l := range e.Level {
			if l == depth+1 {
				parent[current[v]] = current[e.Parent[v]]
			}
		}
		cluster, roots := tree.NewForest(parent).Trees()
		for v, c := range current {
			current[v] = cluster[c]
		}
		levels, count = append(levels, Level{Parent: parent, Cluster: cluster}), len(roots)
	}
	return levels
}
