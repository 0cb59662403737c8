package coarsen

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/par"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

// Overlay is a Hierarchy that contracts no edge that either partition cuts, as in
// the combine operator of Sanders and Schulz's KaFFPaE. So both are cuts of the
// core. It returns the first one there.
func Overlay(g *graph.Graph, goal constraint.Goal, first, second []int32, random *rng.Stream, pool *par.Pool) (*jtree.Sample, []int32) {
	class, part := intersect(first, second, goal.Parts())
	sample, class := withinClasses(g, class, 2*goal.Parts(), random, pool)
	for v, l := range class {
		class[v] = part[l]
	}
	return sample, class
}

// intersect numbers the pairs of parts that occur, and gives each pair's first part.
func intersect(first, second []int32, parts int) (class, part []int32) {
	start, members := graph.Group(first, parts)
	class = make([]int32, len(first))
	seen := graph.Filled[int32](parts, graph.None)
	for p := range int32(parts) {
		opened := int32(len(part))
		for _, v := range members[start[p]:start[p+1]] {
			if seen[second[v]] < opened {
				seen[second[v]], part = int32(len(part)), append(part, p)
			}
			class[v] = seen[second[v]]
		}
	}
	return class, part
}
