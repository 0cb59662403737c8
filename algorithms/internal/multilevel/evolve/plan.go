package evolve

import (
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// plan is the work that a search may spend. Sizes count nodes and edges.
type plan struct {
	refine.Budget
	tries       int // bisections of each core
	kWayTries   int // recursive bisections of each core, for more than two parts
	periphery   int // the size of the largest level that gets a periphery cut
	generations int // of recombination
	offspring   int // in each generation
}

// plans gives Beam, Corridor and periphery in eighths of the graph's size, the
// annealing in multiples of it, and generations for every four samples.
var plans = [...]plan{
	search.Fast: {
		tries: 8, kWayTries: 1, periphery: 1,
		Budget: refine.Budget{Passes: 3, Patience: 50, Beam: 1},
	},
	search.Default: {
		tries: 16, kWayTries: 2, periphery: 9, generations: 2,
		Budget: refine.Budget{Passes: 6, Patience: 150, Beam: 4, AnnealNarrow: 20, AnnealWide: 10, Corridor: 1},
	},
	search.Strong: {
		tries: 24, kWayTries: 4, periphery: 9, generations: 4,
		Budget: refine.Budget{Passes: 8, Patience: 200, Beam: 8, AnnealNarrow: 60, AnnealWide: 20, Corridor: 4},
	},
}

// smallSize is the size below which a graph gets the same beam and corridor as
// one of this size, since they cost so little.
const smallSize = 100_000

// offspring is how many cuts are improved side by side. It is fixed, so that results
// do not depend on the number of threads.
const offspring = 2

func newPlan(t *search.Task) plan {
	p, size := plans[t.Effort], t.Graph.Nodes()+t.Graph.Edges()
	eighth := max(size, smallSize) / 8
	p.Beam, p.periphery, p.Corridor = p.Beam*eighth, p.periphery*eighth, p.Corridor*eighth
	p.AnnealNarrow, p.AnnealWide = p.AnnealNarrow*size, p.AnnealWide*size
	p.generations = (p.generations*t.Samples.Count + 3) / 4
	if p.offspring = offspring; t.Graph.Edges() >= search.HugeEdges {
		// Each child holds levels of its own, and gains less as the graph grows.
		// Flows take more than linear time.
		p.offspring, p.generations, p.Corridor = 1, (p.generations+1)/2, plans[t.Effort].Corridor*search.HugeEdges/8
	}
	// Few cuts of a tiny graph differ.
	p.tries = min(p.tries, 4+t.Graph.Nodes()/8)
	return p
}
