// Package bound proves lower bounds for ratio cuts and partitions.
//
// Every proof is a mix (a convex combination) of spanning trees, in each of which
// all nodes send their mass to one root. Whatever lies outside the root's part must
// cross the cut, so a mix with little congestion shows that the cut has much
// capacity. Frank–Wolfe steps on a soft maximum of the congestion improve the mix.
package bound

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/par"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/route"
)

const (
	slack       = 0x1p-48 // covers the rounding in a few compensated sums, such as a cut's objective
	closeEnough = 1e-6    // the gap, less 1, at which more work is not worth its time
	rootShare   = 0.2     // of the congestion aimed at, what one root may cause
)

// prover improves a mix of trees on a connected graph.
type prover struct {
	*region
	passes int
	need   float64 // the load that every cut carries; 0 to bound the ratio alone
	rate   float64 // the best bound so far on a cut's capacity over its load
}

// newProver takes a graph that has an edge, and some mass.
func newProver(g *graph.Graph, mass []float64, need float64, plan plan, seed rng.Seed, pool *par.Pool) *prover {
	// On its way to a root, a mass is rounded once for each link and a few times for
	// each node that it meets. A load is then rounded a few times in each mixing.
	shared := &rules{pool: pool, limit: 1, margin: route.Margin(len(g.Head) + 8*g.Nodes() + 8*plan.passes + 512)}
	p := &prover{region: newRegion(shared, route.NewNetwork(g), mass, seed.Stream(), plan.workers), passes: plan.passes, need: need}
	if need > 0 {
		p.ceiling = 1 // all load above the level counts the same
	}
	return p
}

// run spends the passes, unless done first. aim is the rate that would prove the
// best known cut optimal, or +Inf.
func (p *prover) run(aim float64, done func() bool) {
	p.room = rootShare * float64(p.passes) / aim
	for flows := 0; p.work < p.passes*len(p.net.Cap) && !p.pool.Stopped() && !done(); flows += len(p.workers) {
		if p.stage = stageAt(flows); p.need > 0 {
			p.pricePower = min(p.pricePower, p.lengthPower+1) // many edges count, not the worst alone
		}
		if p.round(); p.mixed > 0 {
			p.prove()
		}
	}
}

func (p *prover) prove() {
	var rate float64
	if p.need == 0 {
		rate = 1 / slices.Max(p.congestion)
	} else {
		var least float64
		least, p.level = leastCapacity(p.congestion, p.net.Cap, p.need, p.margin)
		rate = least / p.need
	}
	if rate *= 1 - p.margin; rate > p.rate {
		p.rate = rate
	}
}
