package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Goal says how far to take a proof. The zero value spends the task's effort on
// proving its best cut optimal.
type Goal struct {
	Gap    float64 // stop once the best cut is within this many times the bound
	Budget float64 // if above 0, multiplies the work that the effort allows

	// Progress, if not nil, is told of each better bound, on the caller's goroutine.
	Progress func(lower float64)
}

// newContest returns a contest for the goal. raised takes a bound to the next that follows from it.
func (goal Goal) newContest(t *search.Task, raised func(lower float64) float64) contest {
	told := 0.0
	return contest{
		Task: t, gap: goal.Gap,
		meets: func(lower float64) bool { return raised(lower)*max(goal.Gap, 1+closeEnough) >= t.Found.Best() },
		report: func(lower float64) {
			if lower = raised(lower); lower > told && goal.Progress != nil {
				goal.Progress(lower)
				told = lower
			}
		},
	}
}

func unraised(lower float64) float64 { return lower }

// Work is counted in about the time that one edge takes in one flow. These are for default
// effort, and follow the cost of the search.
const (
	smallWork    = 5.2e6 // what any graph gets
	setUpPerSize = 5     // of that, what it takes to start, on one thread
	workPerSize  = 19.5  // what a large graph with a large cut gets
	largeCut     = 200   // in edges: from about here on, a proof is short of roots
	wideCost     = 5     // how much more it gets, for the share of the edges that are cut
	widestCut    = 0.1   // the share from which that stays the same
	manyEdges    = 6e5   // from about here on, each edge gets less, as it does in the search
	leastWork    = 2     // for each unit of size
	tinySize     = 1000  // below this, work shrinks with the square of the size
)

// The shares of a bisection's work that other problems get.
const (
	unbalancedShare = 1.1  // the search takes longer
	balancedShare   = 0.92 // a plain run proves it after the sparsest cut
	manyPartsShare  = 0.72 // small flows take longer than their work says
)

var effortFactors = [...]float64{search.Fast: 0.1, search.Default: 1, search.Strong: 100}

// factor is how many times the default work the goal allows.
func (goal Goal) factor(t *search.Task) float64 {
	if goal.Budget > 0 {
		return effortFactors[t.Effort] * goal.Budget
	}
	return effortFactors[t.Effort]
}

// defaultWork varies smoothly with the graph, and with the edges across its middle that
// the bound must account for.
func defaultWork(g *graph.Graph, cutEdges, share float64) float64 {
	size := float64(sizeOf(g.Nodes(), g.Edges()))
	large := workPerSize * size * cutEdges * cutEdges / (cutEdges*cutEdges + largeCut*largeCut) / math.Pow(1+float64(g.Edges())/manyEdges, 0.72)
	large *= 1 + wideCost*min(cutEdges/float64(g.Edges()), widestCut)
	small := min(smallWork-setUpPerSize*size, 400*size*min(1, size/tinySize))
	return max(share*small, share*large, leastWork*size)
}

// sizeOf is about the work of one flow.
func sizeOf(nodes, edges int) int { return (3*edges + 10*nodes) / 4 }

// stage holds the parameters of the flows that join a mix.
type stage struct {
	lengthPower  int  // how sharply lengths rise with congestion, in squarings
	pricePower   int  // the same for the prices that give a flow its share
	focus        int  // how strongly flow prefers shortest paths, in squarings
	rebalancings int  // how often a flow's splits are rebalanced
	byCurrent    bool // flows are electrical
}

// stageAt is the stage of Frank–Wolfe steps after so many flows. The first must spread widely, as
// each weighs much. Later ones help only if they were made for the same prices that judge them.
func stageAt(flows int) (s stage) {
	for _, next := range [...]struct{ from, lengthPower, pricePower, focus int }{
		{0, 1, 6, 0}, {24, 2, 6, 1}, {80, 3, 3, 1}, {200, 4, 4, 2}, {500, 5, 5, 2}, {1500, 6, 6, 3},
	} {
		if flows >= next.from {
			s = stage{lengthPower: next.lengthPower, pricePower: next.pricePower, focus: next.focus, rebalancings: 1}
		}
	}
	return s
}
