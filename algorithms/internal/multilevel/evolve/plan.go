package evolve

import (
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// plan is the work that a search may spend. Sizes count nodes and edges.
type plan struct {
	refine.Budget
	tries       int // bisections of each core
	periphery   int // the size of the largest level that gets a periphery cut
	generations int // of recombination
	samples     int

	// offspring is how many cuts are improved side by side. It is fixed, so that results
	// do not depend on the number of threads.
	offspring int
}

// plans gives Corridor, PairArcs and periphery in eighths of the graph's size, the
// annealing in multiples of it, and generations for every four samples.
var plans = [...]plan{
	search.Fast: {
		tries: 8, periphery: 1, offspring: 2,
		Budget: refine.Budget{Passes: 3, Sweeps: 8, Patience: 50},
	},
	search.Default: {
		tries: 16, periphery: 9, generations: 2, offspring: 2,
		Budget: refine.Budget{Passes: 6, Sweeps: 12, Patience: 150, AnnealNarrow: 20, AnnealWide: 10, Corridor: 1, PairArcs: 8},
	},
	search.Strong: {
		tries: 24, periphery: 9, generations: 1, offspring: 4,
		Budget: refine.Budget{Passes: 8, Sweeps: 20, Patience: 200, AnnealNarrow: 40, AnnealWide: 20, Corridor: 4, PairArcs: 16},
	},
}

// smallSize is the size below which a graph gets the same corridors as one of this size,
// since they cost so little.
const smallSize = 100_000

func newPlan(t *search.Task, samples int) plan {
	p, size := plans[t.Effort], t.Graph.Nodes()+t.Graph.Edges()
	eighth := max(size, smallSize) / 8
	p.periphery, p.Corridor, p.PairArcs = p.periphery*eighth, t.Damped(p.Corridor*eighth), p.PairArcs*eighth
	p.AnnealNarrow, p.AnnealWide = t.Damped(p.AnnealNarrow*size), t.Damped(p.AnnealWide*size)
	p.Sweeps = (p.Sweeps + 2*t.Damped(p.Sweeps) + 1) / 3
	p.samples, p.generations = samples, (p.generations*samples+3)/4
	// Few cuts of a tiny graph differ.
	p.tries = min(p.tries, 4+t.Graph.Nodes()/8)
	return p
}
