package checker_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/internal/checker"
)

// lightestSeparator tries every side 0, with its rim as the least separator. Where the
// rest is too heavy for side 1, it tries every part of the rest as well.
func lightestSeparator(p checker.Problem) float64 {
	n := len(p.Weights)
	around, weight := make([]int, 1<<n), make([]float64, 1<<n)
	for _, e := range p.Edges {
		if e.Capacity > 0 {
			around[1<<e.Src] |= 1 << e.Dst
			around[1<<e.Dst] |= 1 << e.Src
		}
	}
	for v, w := range p.Weights {
		for set := range 1 << v {
			around[set|1<<v], weight[set|1<<v] = around[set]|around[1<<v], weight[set]+w
		}
	}
	all, least := 1<<n-1, math.Inf(1)
	limit, fixed := (1-p.Balance)*weight[all]*(1+0x1p-50), [2]int{}
	for side, nodes := range p.Terminals {
		for _, v := range nodes {
			fixed[side] |= 1 << v
		}
	}
	for side := range all + 1 {
		rest := all &^ side &^ around[side]
		if weight[side] > limit || side&fixed[0] != fixed[0] || rest&fixed[1] != fixed[1] || weight[all&^side&^rest] >= least {
			continue
		}
		for other := rest; ; other = (other - 1) & rest {
			if weight[other] <= limit {
				least = min(least, weight[all&^side&^other])
			}
			if other == 0 || weight[rest] <= limit {
				break
			}
		}
	}
	return least
}

func TestNoSeparatorIsBelowWhatPasses(t *testing.T) {
	for _, name := range []string{"separator", "node cut"} {
		for seed := range uint64(80) {
			random := rand.New(rand.NewPCG(seed, 5))
			p, problem := example(name, []int{5, 9, 14, 15}[seed%4], random)
			result, optimum := solved(t, p, problem), lightestSeparator(p)
			if err := checker.Check(p, result.Certificate, result.LowerBound); err != nil {
				t.Fatalf("%s, seed %d: %v", name, seed, err)
			}
			tooHigh := optimum*(1+2*checker.Tolerance) + 1e-200
			if checker.Check(p, result.Certificate, tooHigh) == nil {
				t.Fatalf("%s, seed %d: %v passes, above the optimum", name, seed, tooHigh)
			}
			for i := 0; i < 20 && result.Certificate != nil; i++ {
				forged := slices.Clone(opened(t, result.Certificate))
				forged[random.IntN(min(len(forged), 1<<i))] = byte(random.IntN(256))
				if checker.Check(p, sealed(result.Certificate[5], forged), tooHigh) == nil {
					t.Fatalf("%s, seed %d: a forged certificate proves %v, above the optimum", name, seed, tooHigh)
				}
			}
		}
	}
}
