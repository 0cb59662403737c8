// Package bound proves lower bounds for ratio cuts and partitions.
//
// Every proof is a mix (a weighted sum) of trees, in each of which the nodes send their
// mass to one root. Whatever lies outside the root's part must cross the cut, so a mix
// with little congestion shows that the cut has much capacity. Frank–Wolfe steps on a
// soft maximum of the congestion improve the mix. Its flows come from worker.go, or on
// graphs like random ones from core.go, and detour.go evens out their sum.
package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/certificate"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	slack       = 0x1p-48 // covers the rounding in a few compensated sums, such as a cut's objective
	closeEnough = 1e-6    // the gap, less 1, at which more work is not worth its time
	mostGain    = 1e100   // weights grow as a mix does, and must not overflow
	mostFlows   = 1 << 20 // in a mix, so that their rounding is bounded

	fewPasses   = 10   // with fewer, flows are made one at a time, which saves memory on a large graph
	leastPasses = 100  // before a proof may count as stalled
	stalled     = 0.01 // the gain from doubling the work at which default effort gives up

	descent   = 0.93 // how far below the peaks detours aim
	perExcess = 0.33 // and how much further, for the share of the gain that the peaks cost
)

// rules is what a region shares with the regions inside it.
type rules struct {
	shape
	pool        *par.Pool
	keep        bool    // write records
	budget      float64 // of work
	aim         float64 // about the bound that is hoped for
	searchCost  float64 // how much more than a bisection the search takes, as a share
	rootShare   float64 // of the congestion aimed at, what one flow may cause around its ball
	detourShare float64 // of the work
	rootSamples int     // the nodes that compete to be a root
	margin      float64 // bounds the relative error of any mass or load, a checker's included

	limit float64 // the most mass in a part
	spare float64 // the mass in a tree that need not cross a cut; +Inf to bound the ratio alone
	need  float64 // what a tree on the whole region gains at least
}

// gainOf is the load that a tree of this mass puts on every allowed cut.
func (r *rules) gainOf(mass float64, complete bool) float64 {
	gain := mass*(1-r.margin) - r.spare
	if complete {
		return max(gain, r.need)
	}
	return gain
}

// router makes flows under a region's lengths. Routers may work at the same time.
type router interface {
	// route returns a flow that lasts until the next call, and is worthless if the pool has stopped.
	route(random *rng.Stream) *flow

	// around lists the nodes of one of the last flow's trees, nearest to its root first.
	around() []graph.Node
}

// prover improves a mix of trees on a connected graph.
type prover struct {
	*region
	routers []router
	balls   [][]graph.Node // what lay around the last roots of those that have retired
	random  *rng.Stream
	lower   float64 // the best bound so far: on the ratio, or else on the capacity

	terms     []*term
	mostTerms int
	detours   certificate.Record // the section of those that gave the best bound

	work, touched, flows int     // so far: touched counts the flows' edges
	elsewhere            float64 // the work that other proofs took from the budget
	until                float64 // the work at which run stops
	stallsFrom           float64 // the work from which it may count as stalled
	leastRise            float64 // of the bound, for twice the work
	history              []milestone
}

type milestone struct {
	work  int
	lower float64
}

// newProver takes a component that has an edge, and some mass. The caller sets the aim
// and the masses in shared. factor is how many times the default work it may spend.
func newProver(t *search.Task, c component, shared rules, factor float64, seed rng.Seed) *prover {
	g := c.graph
	across := shared.aim * c.inside / 2 / shared.gainOf(c.inside, true) // about the capacity of a bisection
	if !(across >= 0) {
		across = 0
	}
	shared.pool, shared.keep = t.Pool, t.KeepProof
	cutEdges := min(1, 2*across/g.Cap.Total()) * float64(g.Edges())
	shared.budget = factor * defaultWork(t.Graph, cutEdges, 1+shared.searchCost) * float64(sizeOf(g)) / float64(sizeOf(t.Graph))
	// On its way to a root, a mass is rounded once for each link and a few times for
	// each node that it meets. A load is then rounded a few times for each tree.
	shared.margin = route.Margin(4*len(g.Head) + 32*g.Nodes() + int(min(shared.budget, 4*widest*mostFlows)) + 4096)
	p := &prover{random: seed.Stream(), leastRise: stalled / math.Cbrt(factor), stallsFrom: shared.budget / 2 / math.Cbrt(max(1, factor))}
	if p.mostTerms = 1; !math.IsInf(shared.spare, 1) {
		p.mostTerms = termsFor(g.Edges())
	}
	routers := 2 // whatever the threads, so that results repeat
	if shared.budget < fewPasses*float64(sizeOf(g)) {
		routers = 1
	}
	order, hops := breadthFirst(g)
	shared.shape, shared.rootSamples, shared.rootShare, shared.detourShare = shapeOf(g, hops), 2, 0.12, 0.06
	if shared.smallWorld {
		shared.rootSamples = 100
	} else if cutEdges >= 2*largeCut {
		shared.rootSamples = 24
	}
	if shared.suitsCurrent {
		shared.rootShare = 0.08 // since little else stands out
	}
	origin := c.nodes
	if origin == nil {
		origin = graph.NewSets(g.Nodes())
	}
	if shared.smallWorld && hubCapacity(g) < across/2 {
		// No ball has room inside for several roots, and there are no hubs to take the flow.
		shared.suitsCurrent, shared.detourShare = false, 0.16
		p.region = newRegion(&shared, route.NewNetwork(g), c.mass, origin)
		for k := newCore(g, p.region, factor); len(p.routers) < routers; {
			p.routers = append(p.routers, newCoreRouter(p.region, k, len(p.routers), routers))
		}
		return p
	}
	// Numbering the nodes breadth first keeps neighbours close in memory.
	p.region = newRegion(&shared, route.Renumbered(g, order), pick(c.mass, order), pick(origin, order))
	for i := range routers {
		w := newWorker(p.region)
		if p.routers = append(p.routers, w); shared.smallWorld {
			w.firstRoot, w.rootStep = graph.Node(i), graph.Node(routers)
		}
	}
	return p
}

// left is the work that is not spent yet.
func (p *prover) left() float64 { return max(0, p.budget-float64(p.work)-p.elsewhere) }

// run spends a share of the work that is left, unless done first or the bound stops rising.
func (p *prover) run(share float64, done func() bool) {
	edges, byCapacity := p.net.Edges(), !math.IsInf(p.spare, 1)
	p.until = float64(p.work) + share*p.left()*(1-p.detourShare)
	for !done() && p.mayWork() && !p.hasStalled() {
		if p.stage = p.stageAt(p.touched / edges); byCapacity {
			p.pricePower = min(p.pricePower, p.lengthPower+1) // many edges count, not the worst alone
		}
		if p.setLengths(); byCapacity && p.cost > 0 {
			p.longest = p.cost
		}
		// Small flows share the steps above and below, which take O(m).
		for until := p.touched + min(edges, p.touched)/2; p.touched <= until && p.mayWork(); {
			p.round(until)
		}
		if p.gain > 0 {
			p.findLevel()
		}
	}
}

func (p *prover) findLevel() { p.level = max(leastLevel, p.prove(p.congestion, nil)/p.gain) }

func (p *prover) mayWork() bool {
	return float64(p.work) < p.until && p.flows < mostFlows && p.gain < mostGain && !p.pool.Stopped()
}

// hasStalled reports whether the second half of the work so far has gained next to nothing.
func (p *prover) hasStalled() bool {
	p.history = append(p.history, milestone{p.work, p.lower})
	for len(p.history) > 1 && p.history[1].work <= p.work/2 {
		p.history = p.history[1:]
	}
	return p.touched >= leastPasses*p.net.Edges() && float64(p.work) >= p.stallsFrom && p.lower <= p.history[0].lower*(1+p.leastRise)
}

// round adds a flow from each router to the mix. After the pool has stopped, a flow may
// be incomplete, and is left out. Lengths will be set anew once touched is above until.
func (p *prover) round(until int) {
	flows, seed := make([]*flow, len(p.routers)), p.random.Seed()
	p.net.Each(p.pool, len(flows), func(i int) { flows[i] = p.routers[i].route(seed.At(i).Stream()) })
	for _, f := range flows {
		until -= len(f.edges)
	}
	goesOn := p.touched <= until
	for i, f := range flows {
		if p.pool.Stopped() {
			return
		}
		if weight := p.add(f); weight > 0 {
			p.note(f, weight)
		}
		if p.flows == 0 && p.gain > 0 {
			p.findLevel() // for the next line search
		} else if p.scaledBy > 0 && (goesOn || i+1 < len(flows) && !p.isWide(flows[i+1])) {
			p.lengthen(f)
		}
		p.touched, p.work, p.flows = p.touched+len(f.edges), p.work+f.work, p.flows+1
	}
}

// retire frees the routers' memory. No flow can be added after it.
func (p *prover) retire() {
	for _, r := range p.routers {
		p.balls = append(p.balls, r.around())
	}
	p.routers = nil
}

// evenOut reweighs the mix, and tries detours, down to a level a little below that at which the peaks end.
func (p *prover) evenOut() {
	if p.gain == 0 {
		return
	}
	p.retire()
	p.reweigh()
	d, congestion := newDetours(p.region), p.length // which setLengths would overwrite anyway
	byCapacity, peaks := !math.IsInf(p.spare, 1), p.gain
	if !byCapacity {
		peaks *= p.total / 2
	}
	level, excess := bestLevel(p.congestion, p.net.Cap, peaks)
	if level *= descent; byCapacity {
		level *= 1 - perExcess*min(1, excess/peaks)
	}
	d.relieve(max(level, p.gain/p.aim*(1-closeEnough)), !byCapacity, int(min(p.budget, float64(p.work))*p.detourShare*linksPerWork), congestion)
	p.prove(congestion, d)
}

// prove takes the bound that follows from the mix's congestion, after any detours, if it
// is the best so far. It returns the level that gives it.
func (p *prover) prove(congestion []float64, d *detours) (level float64) {
	excess := 0.0
	if math.IsInf(p.spare, 1) {
		level = highest(congestion)
	} else {
		level, excess = bestLevel(congestion, p.net.Cap, p.gain)
	}
	scale := 1 / (level * (1 + 2*p.margin))
	if lower := (p.gain*(1-2*p.margin) - excess*(1+4*p.margin)) * scale; lower > p.lower && level > 0 {
		if p.lower = lower; p.keep {
			p.commit(scale, d)
		}
	}
	return level
}
