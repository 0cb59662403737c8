// Package bound proves lower bounds for ratio cuts and partitions.
//
// Every proof is a mix (a weighted sum) of trees, in each of which the nodes send their
// mass to one root. Whatever lies outside the root's part must cross the cut, so a mix
// with little congestion shows that the cut has much capacity. cycles.go makes the mix from
// flows that split, and equalize.go shifts those off the worst edges. On graphs like random
// ones, steps.go makes it from many trees instead. detour.go evens out the sum.
package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/certificate"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	slack       = 0x1p-48 // covers the rounding in a few compensated sums, such as a cut's objective
	closeEnough = 1e-6    // the gap, less 1, at which more work is not worth its time
	mostGain    = 1e100   // weights grow as a mix does, and must not overflow
	mostFlows   = 1 << 20 // in a mix, so that their rounding is bounded

	leastPasses = 100  // of work, before a proof may count as stalled
	stalled     = 0.01 // the gain from doubling the work at which default effort gives up

	descent   = 0.93 // how far below the peaks detours aim
	perExcess = 0.33 // and how much further, for the share of the gain that the peaks cost
)

// rules is what a region shares with the regions inside it.
type rules struct {
	shape
	nesting
	pool        *par.Pool
	holds       bool    // keep the flows as bushes, and equalize them
	keep        bool    // write records
	budget      float64 // of work
	aim         float64 // about the bound that is hoped for
	share       float64 // of the work that a bisection gets
	flowsWork   float64 // about the work that new flows get in all
	detourShare float64 // of the work
	rootSamples int     // the nodes that compete to be a root
	margin      float64 // bounds the relative error of any mass or load, a checker's included

	limit float64 // the most mass in a part
	spare float64 // the mass in a tree that need not cross a cut; +Inf to bound the ratio alone
	need  float64 // what a tree on the whole region gains at least
}

// byCapacity reports that the bound is on a capacity, and not on a ratio alone.
func (r *rules) byCapacity() bool { return !math.IsInf(r.spare, 1) }

// gainOf is the load that a tree of this mass puts on every allowed cut.
func (r *rules) gainOf(mass float64, complete bool) float64 {
	gain := mass*(1-r.margin) - r.spare
	if complete {
		return max(gain, r.need)
	}
	return gain
}

// method is a way to improve a mix.
type method interface {
	// improve works until the prover may not, or a bound is enough. It leaves the mix's
	// congestion exact, and its records up to date.
	improve(enough func(lower float64) bool)

	// finish lists the nodes of a few of the last trees, nearest to their roots first.
	finish() [][]graph.Node
}

// prover improves a mix of trees on a connected graph.
type prover struct {
	*region
	method method
	balls  [][]graph.Node // what lay around its last roots, once it has finished
	random *rng.Stream
	lower  float64 // the best bound so far: on the ratio, or else on the capacity

	terms     []*term
	mostTerms int
	unsettled []certificate.Record // the flows in the mix that are in no term
	tail      tail

	work, flows int     // so far
	elsewhere   float64 // the work that other proofs took from the budget
	until       float64 // the work at which run stops
	stallsFrom  float64 // the work from which it may count as stalled
	leastRise   float64 // of the bound, for twice the work
	history     []milestone
}

type milestone struct {
	work  int
	lower float64
}

// left is the work that is not spent yet.
func (p *prover) left() float64 { return max(0, p.budget-float64(p.work)-p.elsewhere) }

// run spends a share of the work that is left, unless a bound is enough first or it stops rising.
func (p *prover) run(share float64, enough func(lower float64) bool) {
	p.until = float64(p.work) + share*p.left()*(1-p.detourShare)
	p.method.improve(enough)
}

// findLevel takes the bound that the mix gives, and notes its level. The congestion must be exact.
func (p *prover) findLevel() {
	if p.gain > 0 {
		p.level = max(leastLevel, p.prove(p.congestion, nil)/p.gain)
	}
}

func (p *prover) mayWork() bool {
	return float64(p.work) < p.until && p.flows < mostFlows && p.gain < mostGain && !p.pool.Stopped()
}

// hasStalled reports whether the second half of the work so far has gained next to nothing.
func (p *prover) hasStalled() bool {
	p.history = append(p.history, milestone{p.work, p.lower})
	for len(p.history) > 1 && p.history[1].work <= p.work/2 {
		p.history = p.history[1:]
	}
	return p.work >= leastPasses*p.pass() && float64(p.work) >= p.stallsFrom && p.lower <= p.history[0].lower*(1+p.leastRise)
}

// retire frees the method's memory. No flow can be added after it.
func (p *prover) retire() {
	if p.method != nil {
		p.balls, p.method = p.method.finish(), nil
	}
}

// evenOut reweighs the mix, and tries detours, down to a level a little below that at which the peaks end.
func (p *prover) evenOut() {
	if p.gain == 0 {
		return
	}
	p.retire()
	if p.reweigh(); p.detourShare == 0 {
		return
	}
	d, congestion := newDetours(p.region), p.length // which setLengths would overwrite anyway
	byCapacity, peaks := p.byCapacity(), p.peaks()
	level, excess := bestLevel(p.congestion, p.net.Cap, peaks, p.pool)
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
	if !p.byCapacity() {
		level = highest(congestion)
	} else {
		level, excess = bestLevel(congestion, p.net.Cap, p.gain, p.pool)
	}
	scale := 1 / (level * (1 + 2*p.margin))
	if lower := (p.gain*(1-2*p.margin) - excess*(1+4*p.margin)) * scale; lower > p.lower && level > 0 {
		if p.lower = lower; p.keep {
			p.commit(scale, d)
		}
	}
	return level
}
