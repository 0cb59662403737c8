// Package evolve is the search over the phases of the multilevel method: a memetic
// algorithm after Sanders and Schulz's KaFFPaE. Each hierarchy of clusters gives one member
// of a population, and offspring come from recombining two members.
package evolve

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/coarsen"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/initial"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
)

// cycle runs the three phases on one goroutine.
type cycle struct {
	initial.Partitioner
	peripheryUpTo int // the size of the largest level that gets a periphery cut
}

// solve takes a cut of a sample's core down to the graph. For two parts, new initial cuts
// compete with it on the way.
func (c *cycle) solve(sample *jtree.Sample, cut refine.Cut) refine.Cut {
	for depth, level := range slices.Backward(sample.Levels) {
		if cut = c.Step(level, cut); level.Graph == nil || c.Goal.Parts() > 2 {
			continue
		}
		cuts := []refine.Cut{c.Straighten(level.Graph, cut)}
		if depth == len(sample.Levels)-1 {
			cuts = append(cuts, c.Restarts(level.Graph)...)
		}
		if cut.Wide() && level.Graph.Nodes()+level.Graph.Edges() <= c.peripheryUpTo && !c.Pool().Stopped() {
			cuts = append(cuts, c.Periphery(level.Graph))
		}
		cut = refine.Best(cuts, 1)[0]
	}
	return cut
}

// recombine refines the first parent on a hierarchy that keeps both parents' cuts,
// where a few moves adopt any stretch of the second. With one parent twice, this is
// Walshaw's V-cycle. It costs one multilevel cycle.
func (c *cycle) recombine(first, second []int32) refine.Cut {
	sample, part := coarsen.Overlay(c.Graph, c.Goal, first, second, c.Random(), c.Pool())
	c.Refiner.Load(sample.Core, c.GoalOn(sample.Core), refine.Cut{Part: part})
	c.Improve(sample.Core)
	return c.Uncoarsen(sample, c.Refiner.Cut())
}
