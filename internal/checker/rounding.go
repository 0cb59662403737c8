package checker

import (
	"math"
	"math/big"
	"slices"
)

// above returns the next number after x, which is not negative.
func above(x float64) float64 {
	if x < math.MaxFloat64 {
		return math.Float64frombits(math.Float64bits(x+0) + 1)
	}
	return math.Inf(1)
}

// below returns the last number before x, and 0 if x is 0.
func below(x float64) float64 {
	if x > 0 {
		return math.Float64frombits(math.Float64bits(x) - 1)
	}
	return x
}

// addUp returns the least number that is not below a + b. Knuth's TwoSum finds the
// error of the nearest, so exact sums stay exact.
func addUp(a, b float64) float64 {
	sum := a + b
	if back := sum - a; (a-(sum-back))+(b-back) > 0 {
		return math.Nextafter(sum, math.Inf(1))
	}
	return sum
}

func addDown(a, b float64) float64 { return -addUp(-a, -b) }

// mulUp is not below a · b, where neither is negative.
func mulUp(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return above(a * b)
}

// span encloses a number that is not negative.
type span struct{ low, high float64 }

func exactly(x float64) span { return span{x, x} }

func (s span) plus(t span) span { return span{addDown(s.low, t.low), addUp(s.high, t.high)} }

func (s span) times(t span) span { return span{below(s.low * t.low), mulUp(s.high, t.high)} }

// over needs a divisor above 0.
func (s span) over(t span) span { return span{below(s.low / t.high), above(s.high / t.low)} }

func total(values []float64) (sum span) {
	for _, x := range values {
		sum = sum.plus(exactly(x))
	}
	return sum
}

// nearestSum adds exactly, and rounds once.
func nearestSum(values []float64) float64 {
	sum, term := new(big.Float).SetPrec(2200), new(big.Float)
	for _, x := range values {
		sum.Add(sum, term.SetFloat64(x))
	}
	nearest, _ := sum.Float64()
	return nearest
}

func allWhole(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
}

// raise lifts a bound to the next objective that whole numbers allow. It also reports
// whether the sums of a solver may have been rounded.
func (in *instance) raise(bound float64) (raised float64, rounds bool) {
	const exactUpTo = 1 << 29 // less than 1 / Tolerance
	switch {
	case !in.whole || in.isRatio() && (!allWhole(in.mass) || !in.pairs.whole):
		return bound, true
	case !in.isRatio():
		return math.Ceil(bound), bound > exactUpTo
	}
	most := total(in.mass).high // that a cut's capacity is divided by
	if !in.Directed {
		most = math.Floor(most / 2)
	}
	return nextFraction(bound, max(1, most)), max(1, bound)*most > exactUpTo
}

// nextFraction finds the least fraction from x on whose denominator is at most most, by
// continued fractions in exact arithmetic. It rounds that as an objective is rounded.
func nextFraction(x, most float64) float64 {
	exact := new(big.Rat).SetFloat64(x)
	limit, _ := big.NewFloat(most).Int(nil)
	if exact.Denom().Cmp(limit) <= 0 {
		return x
	}
	step := func(a, k, b *big.Int) *big.Int { return new(big.Int).Add(a, new(big.Int).Mul(k, b)) }
	p0, q0, p1, q1 := big.NewInt(0), big.NewInt(1), big.NewInt(1), big.NewInt(0)
	for num, den := exact.Num(), exact.Denom(); ; {
		k, rest := new(big.Int).QuoRem(num, den, new(big.Int))
		if step(q0, k, q1).Cmp(limit) > 0 {
			break
		}
		p0, q0, p1, q1, num, den = p1, q1, step(p0, k, p1), step(q0, k, q1), den, rest
	}
	// The last convergent and the last semiconvergent are x's neighbours, one on each side.
	next := new(big.Rat).SetFrac(p1, q1)
	if next.Cmp(exact) < 0 {
		k := new(big.Int).Quo(new(big.Int).Sub(limit, q0), q1)
		next.SetFrac(step(p0, k, p1), step(q0, k, q1))
	}
	nearest, _ := next.Float64()
	return nearest
}
