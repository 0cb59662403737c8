package traffic

import "math"

// link holds a load, and the terms that give it a length: a price from the
// quadratic augmented Lagrangian, and a small barrier.
//
// The price is 0 until the link is nearly full, so under prices alone a new path
// runs into the next full link. The barrier, the eighth power of the link's
// utilisation, leads paths to where there is room. It shrinks with the gap.
type link struct {
	load float64

	multiplier float64
	limit      float64 // the load at which the price is the multiplier
	slope      float64
	ceiling    float64 // of the price

	barrier float64 // its height at the limit; +Inf bars the link
}

// idleBarrier is the share of the barrier that an idle link has, to keep paths short.
const idleBarrier = 1e-3

func (l *link) length(load float64) float64 { return l.price(load) + l.barrier*l.crowding(load) }

func (l *link) price(load float64) float64 {
	price := l.multiplier + l.slope*(load-l.limit)
	if !(price > 0) {
		return 0
	}
	if price > l.ceiling {
		return l.ceiling
	}
	return price
}

// crowding is flat from twice the limit on, or from the limit where the price has a ceiling.
func (l *link) crowding(load float64) float64 {
	u, most := load/l.limit, 1.0
	if l.ceiling > math.MaxFloat64 {
		most = 2
	}
	if !(u < most) {
		u = most
	}
	u *= u
	u *= u
	return idleBarrier + u*u
}

// derivative is about that of length.
func (l *link) derivative(load float64) (slope float64) {
	if price := l.price(load); price > 0 && price < l.ceiling {
		slope = l.slope
	}
	if 0 < load && load < l.limit {
		slope += 8 * l.barrier * (l.crowding(load) - idleBarrier) / load
	}
	return slope
}

// schedule steers the method of multipliers from round to round.
type schedule struct {
	rounds  int
	penalty float64 // an overload of 1/penalty adds a typical price
}

const (
	leastPenalty, mostPenalty, penaltyStep = 3, 100, 1.3

	rebalances = 4    // over the known paths, after each round of searches
	decay      = 0.9  // of the barrier in each round, at least
	ignored    = 0.05 // of the tolerance: the gain that a round may leave
)

// tolerance is the relative error that the next round may add, given the gap that
// is open, the gap that is wanted, and the overload that is left.
func (s schedule) tolerance(open, wanted, overload float64) float64 {
	return max(0.3*(wanted-1), min(1, open-1, max(overload, math.Pow(decay, float64(s.rounds)))))
}

// advance balances the residuals, as in Boyd et al., "Distributed Optimization and
// Statistical Learning via the Alternating Direction Method of Multipliers", 3.4.1:
// a high penalty cures overloads, and a low one lets flow find shorter paths.
func (s *schedule) advance(overload, gain float64) {
	if s.rounds++; overload > 2*gain {
		s.penalty = min(mostPenalty, s.penalty*penaltyStep)
	} else if overload < gain/2 {
		s.penalty = max(leastPenalty, s.penalty/penaltyStep)
	}
}
