package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	dearestToll = 2
	momentum    = 0.72
	firstRate   = 0.45
	mostRate    = 4
	rateGain    = 0.35 // how fast the rate follows the cosine between successive swings
	rateBias    = 0.22 // the cosine, negated, at which it stays
)

// toll is what an edge does to the flows on it in one shift.
type toll struct {
	price  float32 // the share by which its congestion is above the target
	factor float32 // at most 1, on the flow of each path that it lies on
}

// tollbooth sets the tolls. With them, shifts are mirror descent with momentum on the sum
// of the squared congestions above a target. The rate rises while successive changes
// in the prices point the same way, and falls when they swing.
type tollbooth struct {
	tolls []toll
	swing []float32 // for each edge, the last change in its price
	rate  float64
	turns int
}

// restart prepares for so many edges, with no momentum.
func (t *tollbooth) restart(edges int) {
	t.tolls, t.swing, t.turns, t.rate = graph.Resized(t.tolls, edges), graph.Zeroed(t.swing, edges), 0, firstRate
	for e := range t.tolls {
		t.tolls[e] = toll{factor: 1}
	}
}

// charge sets the tolls for these congestions, and returns the cost of all load. O(m).
func (t *tollbooth) charge(net *route.Network, congestion []float64, target float64, pool *par.Pool) (cost float64) {
	type sums struct{ cost, agreement, now, before float64 }
	rate, perTarget, all := float32(t.rate), 1/target, sums{}
	for _, s := range par.Map(pool, len(congestion), par.Grain/4, func(from, to int) (s sums) {
		for e := from; e < to; e++ {
			own := &t.tolls[e]
			price := float32(dearestToll * unitRange((congestion[e]*perTarget-1)/dearestToll))
			swing, before := price-own.price, t.swing[e]
			s.cost += float64(price) * congestion[e] * net.Cap.At(int32(e))
			s.agreement, s.now, s.before = s.agreement+float64(swing*before), s.now+float64(swing*swing), s.before+float64(before*before)
			// The factor is 1/(1 + speed), and the speed keeps its momentum.
			own.price, own.factor, t.swing[e] = price, own.factor/(own.factor*(1-momentum+rate*price)+momentum), swing
		}
		return s
	}) {
		all = sums{all.cost + s.cost, all.agreement + s.agreement, all.now + s.now, all.before + s.before}
	}
	if t.turns++; t.turns > 2 && all.now > 0 && all.before > 0 {
		t.rate = min(mostRate, t.rate*math.Exp(rateGain*(all.agreement/math.Sqrt(all.now*all.before)+rateBias)))
	}
	return all.cost
}
