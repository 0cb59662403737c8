package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// These count passes of work over the graph.
const (
	fewPasses  = 8  // with fewer, flows are made one at a time and not held, which saves memory on a large graph
	evenPasses = 15 // with more, shifts leave no peaks on even capacities that lower a bound on a capacity
)

// newProver takes a component that has an edge, and some mass. The caller sets the aim
// and the masses in shared. factor is how many times the default work it may spend.
func newProver(t *search.Task, c component, shared rules, factor float64, seed rng.Seed) *prover {
	g, size := c.graph, float64(sizeOf(c.graph.Nodes(), c.graph.Edges()))
	across := shared.aim * c.inside / 2 / shared.gainOf(c.inside, true) // about the capacity of a bisection
	if !(across >= 0) {
		across = 0
	}
	shared.pool, shared.keep = t.Pool, t.KeepProof
	cutEdges := min(1, 2*across/g.Cap.Total()) * float64(g.Edges())
	shared.budget = factor * defaultWork(t.Graph, cutEdges, shared.share) * size / float64(sizeOf(t.Graph.Nodes(), t.Graph.Edges()))
	// On its way to a root, a mass is rounded once for each link and a few times for
	// each node that it meets. A load is then rounded a few times for each tree.
	shared.margin = route.Margin(4*len(g.Head) + 32*g.Nodes() + int(min(shared.budget, 4*widest*mostFlows)) + 4096)
	p := &prover{mostTerms: 1, random: seed.Stream(), leastRise: stalled / math.Cbrt(factor), stallsFrom: shared.budget / 2 / math.Cbrt(max(1, factor))}
	shared.holds, shared.rootSamples, shared.detourShare = shared.budget >= fewPasses*size, 6, 0.05
	routers := 1
	if shared.holds {
		routers = 2 // whatever the threads, so that results repeat
	}
	order, hops := breadthFirst(g)
	if shared.shape = shapeOf(g, hops); shared.smallWorld {
		shared.rootSamples = 100
	} else if cutEdges >= 2*largeCut {
		shared.rootSamples = 24
	}
	origin := c.nodes
	if origin == nil {
		origin = graph.NewSets(g.Nodes())
	}
	if shared.smallWorld && hubCapacity(g) < across/2 {
		// No ball has room inside for several roots, and there are no hubs to take the flow.
		shared.detourShare = 0.16
		p.region = newRegion(&shared, route.NewNetwork(g), c.mass, origin)
		p.method = newSteps(p, newCore(g, p.region, factor), routers)
		return p
	}
	if !shared.smallWorld { // Numbering the nodes by where they lie keeps neighbours close in memory.
		order = inBalls(g, order)
	}
	p.region = newRegion(&shared, route.Renumbered(g, order, t.Pool), pick(c.mass, order), pick(origin, order))
	if p.method = newCycles(p, routers, factor); p.byCapacity() && !p.uneven && p.budget >= evenPasses*size {
		p.detourShare = 0
	}
	return p
}
