package checker

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestSpansEncloseTheExactResult(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	rat := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	for range 3000 {
		a, b := math.Ldexp(random.Float64(), random.IntN(80)-560*random.IntN(2)), math.Ldexp(random.Float64(), random.IntN(80)-560*random.IntN(2))
		for s, exact := range map[span]*big.Rat{
			exactly(a).plus(exactly(b)):    new(big.Rat).Add(rat(a), rat(b)),
			{addDown(a, -b), addUp(a, -b)}: new(big.Rat).Sub(rat(a), rat(b)),
			exactly(a).times(exactly(b)):   new(big.Rat).Mul(rat(a), rat(b)),
			exactly(a).over(exactly(b)):    new(big.Rat).Quo(rat(a), rat(b)),
		} {
			if rat(s.low).Cmp(exact) > 0 || rat(s.high).Cmp(exact) < 0 {
				t.Fatalf("%v and %v give %v, which misses %v", a, b, s, exact)
			}
		}
	}
}

func TestNextFractionIsTheLeast(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		x, most, least := math.Ldexp(random.Float64(), random.IntN(12)-8), float64(1+random.IntN(60)), math.Inf(1)
		for q := 1.0; q <= most; q++ {
			least = min(least, math.Ceil(x*q)/q)
		}
		if got := nextFraction(x, most); got != least {
			t.Fatalf("after %v, with denominators to %v: %v, want %v", x, most, got, least)
		}
	}
}
