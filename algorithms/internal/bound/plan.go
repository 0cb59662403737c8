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

// watch returns a function that takes a bound, and reports whether it meets the goal.
func (goal Goal) watch(t *search.Task) func(lower float64) bool {
	told := 0.0
	return func(lower float64) bool {
		if lower > told && goal.Progress != nil {
			goal.Progress(lower)
			told = lower
		}
		return lower*max(goal.Gap, 1+closeEnough) >= t.Found.Best()
	}
}

// Work is counted in about the time that one edge takes in one flow. These are for default
// effort, and follow the cost of the search.
const (
	smallWork    = 4.8e6 // what any graph gets
	setUpPerSize = 3     // of that, what it takes to start, on one thread
	workPerSize  = 28    // what a large graph with a large cut gets
	largeCut     = 200   // in edges: from about here on, a proof is short of roots
	manyEdges    = 6e5   // from about here on, each edge gets less, as it does in the search
	leastWork    = 2     // for each unit of size
	tinySize     = 1000  // below this, work shrinks with the square of the size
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
// the bound must account for. searchCost is in bisections.
func defaultWork(g *graph.Graph, cutEdges, searchCost float64) float64 {
	size := float64(sizeOf(g))
	large := searchCost * workPerSize * size * cutEdges * cutEdges / (cutEdges*cutEdges + largeCut*largeCut) / math.Pow(1+float64(g.Edges())/manyEdges, 0.85)
	small := min(smallWork*(1+searchCost)/2-setUpPerSize*size, 400*size*min(1, size/tinySize))
	return max(small, large, leastWork*searchCost*size)
}

// sizeOf is about the work of one flow.
func sizeOf(g *graph.Graph) int { return (3*g.Edges() + 10*g.Nodes()) / 4 }

// stage holds the parameters of the flows that join a mix. The first must spread widely, as
// each weighs much. Later ones follow shortest paths under sharper prices.
type stage struct {
	from         int  // passes over the graph so far
	lengthPower  int  // how sharply lengths rise with congestion, in squarings
	pricePower   int  // the same for the prices that give a flow its share
	focus        int  // how strongly flow prefers shortest paths, in squarings
	rebalancings int  // how often a flow's splits are rebalanced
	byCurrent    bool // flows are electrical
}

// settled is the passes from which a flow helps only if it was made for the same prices that judge it.
const settled = 80

var stages = [...]stage{
	{from: 0, lengthPower: 2, pricePower: 6, focus: 0, rebalancings: 2, byCurrent: true},
	{from: 24, lengthPower: 3, pricePower: 6, focus: 1, rebalancings: 2, byCurrent: true},
	{from: settled, lengthPower: 4, pricePower: 5, focus: 1, rebalancings: 2, byCurrent: true},
	{from: 200, lengthPower: 5, pricePower: 5, focus: 2, rebalancings: 2},
	{from: 500, lengthPower: 6, pricePower: 6, focus: 2, rebalancings: 1},
	{from: 1500, lengthPower: 7, pricePower: 7, focus: 3, rebalancings: 1},
}

func (g shape) stageAt(passes int) (s stage) {
	for _, next := range stages {
		if passes >= next.from {
			s = next
		}
	}
	s.byCurrent = s.byCurrent && g.suitsCurrent
	if g.smallWorld { // where the number of roots counts for more than each flow's quality
		s.lengthPower, s.rebalancings = s.lengthPower-1, 1
		if s.from >= settled {
			s.pricePower = s.lengthPower
		}
	}
	return s
}
