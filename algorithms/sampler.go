package algorithms

import (
	"cmp"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// shapes gives the defaults for each effort. A small graph gets more j-trees than
// hierarchies, and more forests than two for each j-tree: as many as visit so many edges
// in all, up to a limit.
var shapes = [...]struct{ hierarchies, jtreeWork, mostJTrees, forestWork, mostForests int }{
	search.Fast:    {hierarchies: 1, jtreeWork: 10_000, mostJTrees: 4, forestWork: 200_000, mostForests: 8},
	search.Default: {hierarchies: 4, jtreeWork: 100_000, mostJTrees: 12, forestWork: 800_000, mostForests: 36},
	search.Strong:  {hierarchies: 16, jtreeWork: 1_000_000, mostJTrees: 48, forestWork: 8_000_000, mostForests: 192},
}

// newIndex prepares the index of a solver. The number of j-trees is all that the rest of
// a search takes from the shape options, and stored j-trees tell that too. So they give
// the cuts that they gave when they were new.
func newIndex(g *graph.Graph, o Options, stored []jtree.Envelope) *jtree.Index {
	shape, edges := shapes[o.Effort.index()], g.Edges()+1
	boost := boost(o.Effort, g.Nodes()+g.Edges())
	hierarchies := shape.hierarchies * boost
	usual := max(hierarchies, min(shape.mostJTrees, shape.jtreeWork/edges))
	count := cmp.Or(len(stored), o.Samples, usual)
	return jtree.NewIndex(g, rng.Seed(o.Seed).For("samples"), jtree.Shape{
		Count: count, CoreSize: o.CoreSize, Levels: o.Levels,
		Forests:     max(2, min(shape.mostForests, shape.forestWork/edges)/count),
		Hierarchies: min(count, hierarchies) + max(0, count-usual), Boost: boost,
	}, stored)
}

// boost multiplies the samples of a graph that is quick to solve anyway, but
// not so tiny that few cuts differ. Partitions and separators do without it.
func boost(effort Effort, size int) int {
	if effort == EffortFast {
		return 1
	}
	return max(1, min(6, 150_000/size, size/1000))
}
