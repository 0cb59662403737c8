package bound

import "github.com/cutsql/cutsql/algorithms/internal/search"

const (
	largeEdges = 100_000 // from here on, work grows in step with the graph
	smallEdges = 500     // below this, passes shrink with the graph
)

// budgets count passes over the graph.
var budgets = [...]struct {
	large int // the passes over a large graph
	work  int // the edges visited in a smaller one
	most  int // the passes over a small one
}{
	search.Fast:    {large: 2, work: 500_000, most: 40},
	search.Default: {large: 20, work: 5_000_000, most: 400},
	search.Strong:  {large: 400, work: 100_000_000, most: 6000},
}

// plan is what a proof may spend.
type plan struct {
	passes int

	// workers is how many roots are routed to under the same lengths. It does not
	// follow the number of threads, so that results do not.
	workers int
}

func planFor(effort search.Effort, edges int) plan {
	b := budgets[effort]
	switch {
	case edges >= search.HugeEdges:
		// Each edge costs more as the graph outgrows the caches.
		return plan{passes: max(1, b.large/4, b.large*search.HugeEdges/edges/2), workers: 1}
	case edges >= largeEdges:
		return plan{passes: b.large, workers: 2}
	}
	return plan{passes: max(b.large, min(b.work/max(edges, 1), b.most, b.most*edges/smallEdges)), workers: 2}
}

// stage holds the parameters of the flows that join a mix. The first must spread widely, as
// each weighs much. Later ones follow shortest paths under sharper prices.
type stage struct {
	from         int // flows so far
	lengthPower  int // how sharply lengths rise with congestion, in squarings
	pricePower   int // the same for the prices that give a flow its share
	focus        int // how strongly flow prefers shortest paths, in squarings
	rebalancings int // how often a flow's splits are rebalanced
}

var stages = [...]stage{
	{from: 0, lengthPower: 2, pricePower: 6, focus: 0, rebalancings: 5},
	{from: 24, lengthPower: 3, pricePower: 6, focus: 0, rebalancings: 4},
	{from: 80, lengthPower: 4, pricePower: 5, focus: 1, rebalancings: 3},
	{from: 200, lengthPower: 5, pricePower: 5, focus: 2, rebalancings: 2},
	{from: 500, lengthPower: 6, pricePower: 6, focus: 2, rebalancings: 2},
	{from: 1500, lengthPower: 7, pricePower: 7, focus: 3, rebalancings: 1},
}

func stageAt(flows int) (s stage) {
	for _, next := range stages {
		if flows >= next.from {
			s = next
		}
	}
	return s
}
