package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/certificate"
)

const (
	arcsPerShift   = 13 // how many arcs are shifted in the time that an edge takes in a dagFlow
	edgesPerCharge = 8  // and how many edges get a toll

	// How far below the level the target is, first and last, for so many shifts or fewer.
	firstDrop, lastDrop = 0.28, 0.03
	roughShifts         = 25

	leastGain = 0.005 // in the level, which so many shifts must make
	patience  = 8
	fresher   = 0.003 // added to each split at first, so that arcs that were rounded to 0 can return
)

// outerBush is a bush that belongs to the mix itself.
type outerBush struct {
	*bush
	gain, whole float64 // at a weight of 1
	nodes       int     // with those of the inner bushes
}

// equalizer holds the bushes of a mix, and shifts their flows off the most congested edges.
// A shift of all takes a tenth of the time that it took to make them, and the bushes shift
// side by side.
type equalizer struct {
	*region
	bushes      []outerBush
	nodes, arcs int // in all of them

	settled     []float64 // the congestion of the flows that have been let go; nil if there are none
	settledGain float64

	booth tollbooth
	rough carrier[float32]
}

// hold takes the bush of a flow that has joined the mix.
func (q *equalizer) hold(f *flow) {
	nodes, arcs := f.bush.size()
	q.bushes, q.nodes, q.arcs = append(q.bushes, outerBush{f.bush, f.gain, f.whole, nodes}), q.nodes+nodes, q.arcs+arcs
}

// shiftWork is the work of one shift.
func (q *equalizer) shiftWork() int {
	return (q.nodes+q.arcs)/arcsPerShift + len(q.congestion)/edgesPerCharge + 2*len(q.bushes) + 16
}

// equalize makes up to so many shifts, and returns how many. The target rises towards the
// level, so that first the bulk of the flow spreads, and last the peaks. It ends early if the
// level stops falling, or the bound that the mix seems to give is enough. After a shift the
// congestion is only an estimate, until round is called.
func (q *equalizer) equalize(shifts int, enough func(estimate float64) bool) int {
	coarse := min(1, math.Sqrt(roughShifts/float64(shifts)))
	lowest, bar, idle := math.Inf(1), math.Inf(1), 0
	for i := range shifts {
		estimate, level := q.estimate()
		if idle++; level < bar {
			bar, idle = level*(1-leastGain*coarse), 0
		}
		if i > 0 && enough(estimate) || idle >= max(patience, shifts/3) || q.pool.Stopped() {
			return i
		}
		floor, least, progress := float32(leastChance), leastWeight*q.gain/q.worth, float64(i)/float64(shifts)
		if i == 0 {
			floor = fresher
			q.booth.restart(len(q.congestion))
		}
		lowest = max(min(lowest, level), 1/q.aim)
		target := q.gain * lowest * (1 - coarse*(firstDrop+(lastDrop-firstDrop)*progress))
		mean := q.booth.charge(q.net, q.congestion, target, q.pool) / q.gain
		q.rough.carryAll(q, func(b outerBush, nodes []bushNode[float32]) {
			b.shift(nodes, q.booth.tolls, floor)
			b.reweigh(b.cost*b.whole/b.gain, mean, least)
		})
	}
	return shifts
}

// estimate returns about the bound that the congestion gives, and the level of its peaks at a gain of 1.
func (q *equalizer) estimate() (lower, level float64) {
	level, excess := bestLevel(q.congestion, q.net.Cap, q.peaks(), q.pool)
	if q.byCapacity() {
		return (q.gain - excess) / level, level / q.gain
	}
	return q.gain / highest(q.congestion), level / q.gain
}

// round makes the splits whole numbers, and sets the congestion to just what they give. It
// returns the bushes' records, if those are kept.
func (q *equalizer) round() (records []certificate.Record) {
	new(carrier[float64]).carryAll(q, func(b outerBush, nodes []bushNode[float64]) { b.round(nodes) })
	if q.keep {
		records = make([]certificate.Record, len(q.bushes))
		q.net.Each(q.pool, len(records), func(i int) { records[i] = weighted(q.bushes[i].weight, q.recordBush(q.bushes[i].bush)) })
	}
	return records
}

// settle lets go of the bushes. Their load, which must be exact, stays.
func (q *equalizer) settle() {
	q.settled, q.settledGain = append(q.settled[:0], q.congestion...), q.gain
	q.bushes, q.nodes, q.arcs = nil, 0, 0
}
