package refine

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	sweptArcs  = 20_000 // the least of a boundary on which sweeps take the place of FM
	sharedSize = 2000   // the least size of a graph on which a call of Each is worth a refiner of its own
)

// Budget is the work that an Uncoarsener may spend. Sizes count nodes and edges.
type Budget struct {
	Passes       int // of FM, on each level
	Sweeps       int // in place of those, where the boundary is long
	Patience     int // moves without gain that end a pass, for each part
	AnnealNarrow int // the work of annealing a cut with a narrow boundary; 0 turns Polish off
	AnnealWide   int // the same with a wide boundary
	Corridor     int // arcs on each side of a cut, for flows
	PairArcs     int // the same in all, for flows between more than two parts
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

// Uncoarsen takes a cut of a sample's core down to the graph.
func (u *Uncoarsener) Uncoarsen(sample *jtree.Sample, cut Cut) Cut {
	for _, level := range slices.Backward(sample.Levels) {
		cut = u.Step(level, cut)
	}
	return cut
}

// Step projects a cut of a level's core to its graph, and refines it there.
func (u *Uncoarsener) Step(level jtree.Level, cut Cut) Cut {
	g, cut := level.Graph, cut.Project(level.Cluster, u.Pool())
	if g == nil {
		return cut
	}
	u.Refiner.Load(g, u.GoalOn(g), cut)
	u.Improve(g)
	return u.Refiner.Cut()
}

// Each calls work(0) to work(n-1), each of which refines on g. Unless that is tiny they run side
// by side, and each gets a copy of u with a refiner and a random stream of its own.
func (u *Uncoarsener) Each(n int, g *graph.Graph, work func(i int, u *Uncoarsener)) {
	if n == 1 || g.Nodes()+g.Edges() < sharedSize {
		for i := range n {
			work(i, u)
		}
		return
	}
	seed := u.Random().Seed()
	u.Pool().Each(n, func(i int) {
		own := *u
		own.Refiner = New(seed.At(i).Stream(), u.Pool())
		work(i, &own)
	})
}

// Random is the refiner's stream.
func (u *Uncoarsener) Random() *rng.Stream { return u.Refiner.random }

// Pool is the refiner's pool.
func (u *Uncoarsener) Pool() *par.Pool { return u.Refiner.pool }

// Improve refines the refiner's cut of g, as every level gets: by FM, or where the
// boundary is long by sweeps on all threads.
func (u *Uncoarsener) Improve(g *graph.Graph) {
	if u.Refiner.longBoundary(sweptArcs) {
		u.Refiner.Sweep(u.Sweeps)
		return
	}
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
		g, cut = level.Graph, cut.Project(level.Cluster, u.Pool())
	}
}
