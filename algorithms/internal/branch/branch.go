// Package branch bounds cuts of two sides by branch and bound, after Delling, Goldberg,
// Razenshteyn and Werneck's exact algorithm for graph bisection. It suits cuts of few
// edges, and graphs whose hubs have about as many edges as the cut.
//
// A case fixes some nodes on each side. Where they pack trees, this puts a price on the
// weight of one side, and takes a maximum flow. All arithmetic is in whole numbers.
package branch

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/certificate"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	largest = 1 << 59 // that a sum of scaled capacities, or of prices, may be

	leastWaves = 12   // about what a case takes, and so the least that each group does
	trial      = 0.15 // the share of the work that an attempt gets before it must show progress
)

// Prover bounds the capacity, or the ratio, of the cuts whose sides have a limited weight.
type Prover struct {
	// Work is how many more arcs may be scanned.
	Work int

	// Better is the best cut within the limit that beat the last target, or nil.
	Better []int32

	g      *graph.Graph
	volume []float64 // of the nodes, ascending
	pool   *par.Pool
	random *rng.Stream
	ratio  bool
	limit  int64 // on a side's weight
	total  int64 // of the weights
	scale  int64 // of capacities, so that prices and ratios can be whole numbers

	target  int64   // a capacity, or a ratio times scale
	started int     // Work when this attempt began
	settled float64 // about the share of its cases that are closed
	grouped bool
	record  certificate.Record
}

// New returns a prover for the capacity, or if ratio is set for the capacity over the
// lighter side's weight. It returns nil unless capacities and weights are whole numbers
// that are small enough, and the limit allows a cut.
func New(g *graph.Graph, limit float64, ratio bool, seed rng.Seed, pool *par.Pool) *Prover {
	total := graph.Total(g.Weight)
	if ratio {
		limit = min(limit, total-1)
	}
	_, exponent := math.Frexp(min(2*total*total, largest/2/g.Cap.Total()))
	scale := math.Ldexp(1, exponent)
	if limit >= total || 2*math.Floor(limit) < total || g.Edges() == 0 || scale < 4*total || g.Cap.Total() > 0x1p52 || !graph.Whole(g.Cap.Occurring()) || !graph.Whole(g.Weight) {
		return nil
	}
	volume := g.Volumes()
	slices.Sort(volume)
	return &Prover{g: g, volume: volume, pool: pool, random: seed.Stream(), ratio: ratio, limit: int64(limit), total: int64(total), scale: int64(scale)}
}

// Prove tries to show that no cut has an objective below target. It returns the bound,
// which may be less by rounding or because there is such a cut, and its certificate. It
// gives up with 0 as soon as the work looks too little.
func (p *Prover) Prove(target float64) (lower float64, proof []byte) {
	unit, perCapacity := 1.0, 1.0
	if p.ratio {
		unit, perCapacity = 1/float64(p.scale), float64(p.total/2)
	}
	if p.Better = nil; !(target > 0 && target*perCapacity*float64(p.scale) < largest) {
		return 0, nil
	}
	if !p.ratio {
		target = math.Ceil(target)
	}
	p.target, p.started, p.settled, p.record = int64(target/unit), p.Work, 0, p.record[:0]
	group, count, ok := p.groups(int((p.wanted(0) + p.scale - 1) / p.scale))
	if !ok {
		return 0, nil
	}
	p.grouped = count > 0
	p.record.Int(count)
	for _, i := range group {
		p.record.Int(int(i + 1))
	}
	edges := p.g.EdgeList()
	for i := range int32(max(1, count)) {
		uncut := graph.NewSets(p.g.Nodes())
		for e, own := range group {
			if own == i {
				uncut.Union(edges[e].Src, edges[e].Dst)
			}
		}
		if !newCases(p, uncut).closeAll(1 / float64(max(1, count))) {
			return 0, nil
		}
	}
	var head certificate.Record
	head.Int(int(p.scale))
	head.Int(int(p.target))
	if lower = float64(p.target) * unit; p.ratio {
		lower *= 1 - 0x1p-50
	}
	return lower, certificate.Seal(certificate.Branches, certificate.Pack(append(head, p.record...)))
}

// hopeful reports whether the work that is left may close the cases that are.
func (p *Prover) hopeful() bool {
	return p.Work > 0 && !p.pool.Stopped() && float64(p.started-p.Work) < float64(p.started)*(trial+p.settled)
}

// wanted is what scaled capacity + price · weight must be at least, on every side of a
// case, for no allowed cut in it to beat the target.
func (p *Prover) wanted(price int64) int64 {
	weight, capacity := p.binding(price)
	return capacity + price*weight
}

// binding returns the weight of the allowed side that is hardest to rule out at this
// price, and the scaled capacity that it must have.
func (p *Prover) binding(price int64) (weight, capacity int64) {
	switch {
	case !p.ratio:
		return p.limit, (p.target-1)*p.scale + 1
	case price < p.target:
		return p.total - p.total/2, p.target * (p.total / 2)
	}
	return p.limit, p.target * (p.total - p.limit)
}

// objective is that of a cut, in the target's units and rounded down.
func (p *Prover) objective(scaledCapacity, weight int64) int64 {
	switch lighter := min(weight, p.total-weight); {
	case p.total-lighter > p.limit:
		return math.MaxInt64
	case p.ratio:
		return scaledCapacity / lighter
	}
	return scaledCapacity / p.scale
}
