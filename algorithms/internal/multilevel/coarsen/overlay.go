package coarsen

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

// Overlay is a Hierarchy that contracts no edge that either partition cuts, as in
// the combine operator of Sanders and Schulz's KaFFPaE. So both are cuts of the
// core. It returns the first one there.
func Overlay(g *graph.Graph, goal constraint.Goal, first, second []int32, random *rng.Stream, pool *par.Pool) (*jtree.Sample, []int32) {
	class := withPins(g, intersect(first, second, goal.Parts()))
	part := onCore(class, first, int(slices.Max(class))+1)
	sample, class := withinClasses(g, class, 2*goal.Parts(), random, pool)
	for v, l := range class {
		class[v] = part[l]
	}
	return sample, class
}

// intersect numbers the pairs of parts that occur.
func intersect(first, second []int32, parts int) (class []int32) {
	start, members := graph.Group(first, parts)
	class = make([]int32, len(first))
	seen, classes := graph.Filled[int32](parts, graph.None), int32(0)
	for p := range parts {
		opened := classes
		for _, v := range members[start[p]:start[p+1]] {
			if seen[second[v]] < opened {
				seen[second[v]] = classes
				classes++
			}
			class[v] = seen[second[v]]
		}
	}
	return class
}
