package refine

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
)

// Budget is the work that an Uncoarsener may spend. Sizes count nodes and edges.
type Budget struct {
	Passes       int // of FM, on each level
	Patience     int // moves without gain that end a pass, for each part
	Beam         int // the total size of the cuts refined on one level, which is one cut at least
	AnnealNarrow int // the work of annealing a cut with a narrow boundary; 0 turns Polish off
	AnnealWide   int // the same with a wide boundary
	Corridor     int // arcs on each side of a cut, for flows
}

// Uncoarsener projects cuts from a coarse graph to Graph, and refines them on each
// level. It is for one goroutine.
type Uncoarsener struct {
	Graph *graph.Graph // the finest level
	Goal  constraint.Goal
	Budget
	Refiner *Refiner
}

// GoalOn is the goal on the graph of a level.
func (u *Uncoarsener) GoalOn(g *graph.Graph) constraint.Goal {
	if g.Nodes() == u.Graph.Nodes() {
		return u.Goal
	}
	return u.Goal.Coarse(g)
}

// Uncoarsen takes the cuts of a sample's core down to the graph, and returns the best.
func (u *Uncoarsener) Uncoarsen(sample *jtree.Sample, cuts []Cut) Cut {
	for _, level := range slices.Backward(sample.Levels) {
		cuts = u.Step(level, cuts)
	}
	return Best(cuts, 1)[0]
}

// Step projects cuts of a level's core to its graph, and refines them there. It is a
// beam search: the larger the graph, the fewer cuts go on.
func (u *Uncoarsener) Step(level jtree.Level, cuts []Cut) []Cut {
	g := level.Graph
	if g == nil {
		return []Cut{Best(cuts, 1)[0].Project(level.Cluster)}
	}
	cuts = Best(cuts, u.Beam/(g.Nodes()+g.Edges()))
	goal := u.GoalOn(g)
	for i, cut := range cuts {
		u.Refiner.Load(g, goal, cut.Project(level.Cluster))
		u.Improve(g)
		cuts[i] = u.Refiner.Cut()
	}
	return cuts
}

// Improve runs FM on the refiner's cut of g, as every level gets.
func (u *Uncoarsener) Improve(g *graph.Graph) {
	u.Refiner.FM(u.Passes, min(u.Patience*u.Goal.Parts(), 15+g.Nodes()/20))
}

// Balance projects a cut of the core with no more change than it needs to meet the
// limits. It stops at the first level where it does, unless whole.
func (u *Uncoarsener) Balance(sample *jtree.Sample, cut Cut, whole bool) Cut {
	g := sample.Core
	cut.Part = slices.Clone(cut.Part)
	for depth := len(sample.Levels); ; depth-- {
		if g != nil {
			u.Refiner.Load(g, u.Goal, cut)
			u.Refiner.FM(0, 0)
			cut = u.Refiner.Cut()
		}
		if depth == 0 || cut.Excess == 0 && !whole {
			return cut
		}
		level := sample.Levels[depth-1]
		g, cut = level.Graph, cut.Project(level.Cluster)
	}
}
