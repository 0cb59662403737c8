package bound

import "github.com/cutsql/cutsql/algorithms/internal/graph"

const (
	nearlyFull  = 0.85 // in levels: the congestion from which an edge is always probed
	largeChange = 0.15 // and the same for what a flow adds at an equal share
	leastProbes = 1500 // among the other edges
	mostStride  = 17   // between those
)

// probe is an edge in a line search. Congestions are in levels. It counts for so many edges.
type probe struct{ before, change, dearest, counts float32 }

// isWide reports whether a flow has so many edges that a line search looks at all.
func (m *mix) isWide(f *flow) bool { return 3*len(f.edges) >= len(m.length) }

// probeAlong lists a flow's edges, and returns the cost of the load on all others.
func (m *mix) probeAlong(f *flow) (elsewhere float64) {
	perLevel := 1 / m.level
	perOld, perNew := perLevel/m.gain, perLevel/f.gain
	elsewhere = m.cost * perLevel
	for i, e := range f.edges {
		own := m.congestion[e] * perOld
		m.probes = append(m.probes, probe{float32(own), float32(f.congestion[i]*perNew - own), float32(m.longest * m.net.Cap.At(e)), 1})
		elsewhere -= m.length[e] * m.net.Cap.At(e) * own
	}
	return elsewhere
}

// probeAll lists the edges that are nearly full or that the flow loads much, and a sample of the rest.
func (m *mix) probeAll(f *flow, equal float64) {
	perLevel := 1 / m.level
	perOld, perNew := perLevel/m.gain, perLevel/f.gain
	highOld, highNew := nearlyFull/perOld, largeChange/(perNew*equal)
	stride, skipped := min(mostStride, 1+len(m.length)/leastProbes), 0
	if m.background != nil {
		stride = 1
	}
	offer := func(e int32, added float64) {
		counts := 1.0
		if m.congestion[e] < highOld && added < highNew {
			if skipped++; skipped < stride {
				return
			}
			counts, skipped = float64(stride), 0
		}
		m.addProbe(e, perOld, added*perNew, counts)
	}
	for i, e := range f.edges {
		offer(e, f.congestion[i])
	}
	if len(f.edges) < len(m.length) {
		m.used = graph.Zeroed(m.used, len(m.length))
		for _, e := range f.edges {
			m.used[e] = true
		}
		for e, used := range m.used {
			if !used {
				offer(int32(e), 0)
			}
		}
	}
}

func (m *mix) addProbe(e int32, perOld, after, counts float64) {
	own := m.congestion[e] * perOld
	p := probe{float32(own), float32(after - own), float32(m.longest * m.net.Cap.At(e)), float32(counts)}
	if m.background != nil {
		p.before += float32(m.background[e] / m.level)
	}
	m.probes = append(m.probes, p)
}

// bestShare is the line search of a Frank–Wolfe step: it returns about the share of
// the gain at which a flow costs least. It brackets that from an equal share, and
// interpolates. It takes time in proportion to the flow's edges.
func (m *mix) bestShare(f *flow, equal float64) float64 {
	local, power, saved := !m.isWide(f), m.pricePower, 0.0
	if m.probes = m.probes[:0]; local {
		saved, power = m.probeAlong(f), m.lengthPower
	} else {
		m.probeAll(f, equal)
	}
	slope := func(share float64) (sum float64) {
		for _, p := range m.probes {
			cost := price(float64(p.before)+share*float64(p.change), power)
			if dearest := float64(p.dearest); cost > dearest {
				cost = dearest
			}
			sum += cost * float64(p.change*p.counts)
		}
		return sum - max(0, saved)
	}
	low, high := equal, equal
	atLow := slope(equal)
	atHigh := atLow
	for atHigh < 0 {
		if high == 1 || len(f.edges) < len(m.length) && high > mostLocal*equal {
			return high
		}
		low, atLow, high = high, atHigh, min(1, 2*high)
		atHigh = slope(high)
	}
	for !(atLow < 0) {
		if low < equal/20 {
			return 0
		}
		high, atHigh, low = low, atLow, low/3
		atLow = slope(low)
	}
	if share := low + (high-low)*(atLow/(atLow-atHigh)); share > low {
		return share
	}
	return low
}
