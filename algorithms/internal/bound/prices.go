package bound

import "github.com/cutsql/cutsql/algorithms/internal/route"

// tailWeight weighs a second, steeper term of the price. The first spreads the bulk of
// the flow gently, and this one keeps it off the few worst edges.
const tailWeight = 16

// prices is the gradient of a soft maximum of the congestions. It falls
// about exponentially below a chosen level.
type prices struct {
	perLevel  float64 // the inverse of that level
	ceiling   float64 // in levels: the congestion from which the price stays the same
	squarings int
}

func (r *region) prices(squarings int) prices {
	return prices{perLevel: 1 / r.level, ceiling: r.ceiling, squarings: squarings}
}

func (p prices) of(congestion float64) float64 {
	x := congestion * p.perLevel
	if x > p.ceiling {
		x = p.ceiling
	}
	y := route.Power(0.5+0.5*x, p.squarings)
	return y + tailWeight*y*y*y
}

// setLengths makes congested edges long.
func (r *region) setLengths() {
	p := r.prices(r.lengthPower)
	for e, x := range r.congestion {
		if r.background != nil {
			x += r.background[e]
		}
		r.length[e] = p.of(x) / r.net.Cap[e]
	}
}

// slope is how the cost changes with the share of fresh in the mix, at share t.
func (r *region) slope(fresh []float64, t float64) (sum float64) {
	p := r.prices(r.pricePower)
	for e, x := range r.congestion {
		change := fresh[e] - x
		if r.background != nil {
			x += r.background[e]
		}
		sum += p.of(x+t*change) * change
	}
	return sum
}

// bestShare is the line search of a Frank–Wolfe step: it returns about the share of
// fresh in the mix that costs least. It brackets that from an equal share, and
// interpolates. Each probe takes O(m).
func (r *region) bestShare(fresh []float64) float64 {
	equal := 1 / (r.mixed + 1)
	low, high := equal, equal
	atLow := r.slope(fresh, equal)
	atHigh := atLow
	for atHigh < 0 {
		if high == 1 || r.pool.Stopped() {
			return high
		}
		low, atLow, high = high, atHigh, min(1, 2*high)
		atHigh = r.slope(fresh, high)
	}
	for atLow >= 0 {
		if low < equal/20 || r.pool.Stopped() {
			return 0
		}
		high, atHigh, low = low, atLow, low/3
		atLow = r.slope(fresh, low)
	}
	return low + (high-low)*(atLow/(atLow-atHigh))
}
