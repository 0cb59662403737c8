package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/certificate"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	mostShare  = 0.999  // of a mix's gain, what one flow may take
	mostOdds   = 1e12   // between the gain of a flow that joins a mix, and that of the mix
	mostLevels = 2      // the congestion from which the price stays the same
	tailWeight = 3      // of the second term of a price
	leastLevel = 1e-200 // stands in for a level of 0, and is below any real congestion
)

// flow is a mix of trees on some of a network's nodes.
type flow struct {
	edges      []int32   // each at most once
	congestion []float64 // for each of edges
	gain       float64   // the load that it puts on every allowed cut; 1 where only a ratio is wanted
	work       int

	record certificate.Record // what follows its weight in a certificate, if those are kept

	bush  *bush   // if it is to be held, or recorded
	whole float64 // at least its mass
	neck  float64 // the capacity of the narrowest boundary that all its mass crosses
}

// usable reports whether the flow gains something, and none of its numbers overflowed.
func (f *flow) usable() bool {
	sum := 0.0
	for _, x := range f.congestion {
		sum += x
	}
	return f.gain > 0 && sum < math.Inf(1)
}

// strength is the inverse of a soft maximum of the flow's congestion, at a gain of 1.
func (f *flow) strength() float64 {
	perPeak, sum := 1/max(leastLevel, highest(f.congestion)), 0.0
	for _, x := range f.congestion {
		sum += route.Power(x*perPeak, 2)
	}
	return f.gain * perPeak / math.Sqrt(math.Sqrt(max(1, sum)))
}

// addTo adds a multiple of the flow's congestion to that of each edge. Threads may share
// that, since no edge is listed twice.
func (f *flow) addTo(congestion []float64, weight float64, pool *par.Pool) {
	pool.Over(par.Split(len(f.edges), par.Grain), func(_, from, to int) {
		for i, e := range f.edges[from:to] {
			congestion[e] += weight * f.congestion[from+i]
		}
	})
}

// mix is a weighted sum of flows. Levels and prices refer to it as scaled to a gain of 1.
type mix struct {
	net        *route.Network
	threads    *par.Pool
	congestion []float64 // for each edge
	gain       float64
	worth      float64   // about the gain that its flows would have at equal weights
	strength   float64   // the sum of that of the flows that have joined it
	background []float64 // for each edge, from flows outside the mix; it affects only the lengths

	length   []float64 // for each edge
	level    float64   // the congestion that prices are relative to
	longest  float64   // the length at which an edge costs a flow all that it gains; may be +Inf
	cost     float64   // the sum of length times load
	scaledBy float64   // the gain when lengths were last set
	stage
}

func newMix(net *route.Network, pool *par.Pool) mix {
	return mix{net: net, threads: pool, congestion: make([]float64, net.Edges()), length: make([]float64, net.Edges()), level: 1, longest: math.Inf(1)}
}

// price is the gradient of a soft maximum of the congestions, for a congestion of x
// levels. It falls about exponentially below the level. Its first term spreads the bulk of
// the flow gently, and the second keeps it off the few worst edges.
func price(x float64, squarings int) float64 {
	if x > mostLevels {
		x = mostLevels
	}
	y := route.Power(0.5+0.5*x, squarings)
	return y + tailWeight*y*y*y
}

func (m *mix) perGain() float64 {
	if m.gain == 0 {
		return 0
	}
	return 1 / m.gain
}

// peak is the most congestion on an edge, the background included.
func (m *mix) peak() float64 {
	peak, perGain := leastLevel, m.perGain()
	for e, x := range m.congestion {
		if x *= perGain; m.background != nil {
			x += m.background[e]
		}
		if x > peak {
			peak = x
		}
	}
	return peak
}

// setLengths makes congested edges long, in O(m).
func (m *mix) setLengths() {
	m.scaledBy = m.perGain()
	perLevel := 1 / m.level
	m.cost = graph.Total(par.Map(m.threads, len(m.length), par.Grain/2, func(from, to int) (cost float64) {
		for e := int32(from); int(e) < to; e++ {
			own, capacity := m.congestion[e]*m.scaledBy, m.net.Cap.At(e)
			x := own
			if m.background != nil {
				x += m.background[e]
			}
			length := price(x*perLevel, m.lengthPower) / capacity
			if length > m.longest {
				length = m.longest
			}
			m.length[e], cost = length, cost+length*own*capacity
		}
		return cost
	}))
}

// lengthen updates the lengths along a flow that has been added since setLengths.
func (m *mix) lengthen(f *flow) {
	scale := m.scaledBy / m.level
	for _, e := range f.edges {
		m.length[e] = min(price(m.congestion[e]*scale, m.lengthPower)/m.net.Cap.At(e), m.longest)
	}
}

// add puts a multiple of a flow in the mix.
func (m *mix) add(f *flow, weight float64) {
	f.addTo(m.congestion, weight, m.threads)
	m.gain += weight * f.gain
}

// join adds a flow with a share of the gain in proportion to its strength, and returns its weight.
func (m *mix) join(f *flow) (weight float64) {
	strength := f.strength()
	if weight = 1; m.gain > 0 {
		weight = min(max(strength/m.strength, 1/mostOdds), mostOdds) * m.gain / f.gain
	}
	m.add(f, weight)
	m.strength, m.worth = m.strength+strength, m.worth+f.gain
	return weight
}
