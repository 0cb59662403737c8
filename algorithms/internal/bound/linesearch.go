package bound

const (
	nearlyFull  = 0.85 // in levels: the congestion from which an edge is always probed
	largeChange = 0.15 // and the same for what a flow adds at an equal share
	leastProbes = 1500 // among the other edges
	mostStride  = 17   // between those
)

// probe is an edge in a line search. Congestions are in levels. It counts for so many edges.
type probe struct{ before, change, dearest, counts float32 }

// probe lists the edges that are nearly full or that the flow loads much, and a sample of the rest.
func (s *steps) probe(f *flow, equal float64) {
	perLevel := 1 / s.level
	perOld, perNew := perLevel/s.gain, perLevel/f.gain
	highOld, highNew := nearlyFull/perOld, largeChange/(perNew*equal)
	stride, skipped := min(mostStride, 1+len(s.length)/leastProbes), 0
	s.probes = s.probes[:0]
	for e, added := range f.congestion {
		counts := 1
		if s.congestion[e] < highOld && added < highNew {
			if skipped++; skipped < stride {
				continue
			}
			counts, skipped = stride, 0
		}
		own := s.congestion[e] * perOld
		s.probes = append(s.probes, probe{float32(own), float32(added*perNew - own), float32(s.longest * s.net.Cap.At(int32(e))), float32(counts)})
	}
}

// bestShare is the line search of a Frank–Wolfe step: it returns about the share of
// the gain at which a flow costs least. It brackets that from an equal share, and
// interpolates. The flow must list all edges in order. O(m).
func (s *steps) bestShare(f *flow, equal float64) float64 {
	s.probe(f, equal)
	slope := func(share float64) (sum float64) {
		for _, p := range s.probes {
			cost := price(float64(p.before)+share*float64(p.change), s.pricePower)
			if dearest := float64(p.dearest); cost > dearest {
				cost = dearest
			}
			sum += cost * float64(p.change*p.counts)
		}
		return sum
	}
	low, high := equal, equal
	atLow := slope(equal)
	atHigh := atLow
	for atHigh < 0 {
		if high == 1 {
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
