// Package coarsen is the coarsening phase of the multilevel method. Its hierarchies
// are hierarchies of clusters: each level contracts clusters of the one before, and the core
// is the coarsest graph.
package coarsen

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	nodesInPart = 30 // the core nodes that each part needs for a good initial partition
	mostUneven  = 8  // the most times larger that a core is for the sake of a small part
)

// coreNodes is how many nodes a core needs, so that the smallest part gets its own.
func coreNodes(goal constraint.Goal) int {
	parts := float64(goal.Parts())
	if least := slices.Min(goal.Max); least > 0 && !goal.Even() {
		parts = min(graph.Total(goal.Max)/least, mostUneven*parts)
	}
	return int(nodesInPart * parts)
}

func floorOf(goal constraint.Goal) int {
	if goal.Parts() > 2 || !goal.Even() {
		return coreNodes(goal)
	}
	return 0
}

// Trunk makes the levels that all of Draw's samples begin with, and returns their core.
func Trunk(samples *jtree.Sampler, goal constraint.Goal, pool *par.Pool) *graph.Graph {
	return samples.Trunk(floorOf(goal), pool).Core
}

// Draw returns the levels of sample i, as far as they leave enough nodes for the
// goal's parts. g is the sampler's graph, or that with other node weights, which
// the levels then get too.
func Draw(samples *jtree.Sampler, i int, g *graph.Graph, goal constraint.Goal, pool *par.Pool) *jtree.Sample {
	sample := samples.DrawAbove(i, floorOf(goal), pool)
	if g != samples.Graph {
		reweigh(sample, g.Weight)
	}
	return sample
}

func reweigh(sample *jtree.Sample, weight []float64) {
	for i, level := range sample.Levels {
		if level.Graph != nil {
			sample.Levels[i].Graph = level.Graph.Reweighted(weight)
		}
		weight = graph.PartWeights(weight, level.Cluster, int(slices.Max(level.Cluster))+1)
	}
	sample.Core = sample.Core.Reweighted(weight)
}

// Hierarchy contracts clusterings by size-constrained label propagation, until at
// most floor nodes are left or a level removes less than a tenth of the nodes. Each
// level takes O(n + m).
func Hierarchy(g *graph.Graph, floor int, random *rng.Stream, pool *par.Pool) *jtree.Sample {
	sample, _ := withinClasses(g, nil, floor, random, pool)
	return sample
}

// withinClasses is Hierarchy with no cluster across two classes, if class is not
// nil. It returns the classes of the core's nodes too.
func withinClasses(g *graph.Graph, class []int32, floor int, random *rng.Stream, pool *par.Pool) (*jtree.Sample, []int32) {
	sample := &jtree.Sample{Core: g}
	for ; g.Nodes() > floor; g = sample.Core {
		level, core := clusters(g, class, floor, random, pool)
		if 10*core.Nodes() > 9*g.Nodes() {
			break
		}
		if class != nil {
			class = onCore(level.Cluster, class, core.Nodes())
		}
		sample.Extend(level, core)
	}
	return sample, class
}

// onCore gives each cluster the label that its nodes share.
func onCore(cluster []graph.Node, label []int32, clusters int) []int32 {
	coarse := make([]int32, clusters)
	for v, c := range cluster {
		coarse[c] = label[v]
	}
	return coarse
}
