package problems

import (
	"math"
	"math/big"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/checker"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
)

// Claim returns what a cut's lower bound is about, in the checker's terms.
func (p *Problem) Claim(in *model.Input, o option.Set, c *model.Cut) checker.Problem {
	claim := p.Checked(in, o)
	claim.Edges, claim.Directed = forChecker(p.usable(in, c)), p.OneWay(c)
	if claim.Weights = in.Weights; in.Weights == nil {
		claim.Weights = slices.Repeat([]float64{1}, in.IDs.Len())
	}
	return claim
}

func forChecker(list []algorithms.Edge) []checker.Edge {
	edges := make([]checker.Edge, len(list))
	for i, e := range list {
		edges[i] = checker.Edge(e)
	}
	return edges
}

func checkedAs(kind checker.Kind) func(*model.Input, option.Set) checker.Problem {
	return func(*model.Input, option.Set) checker.Problem { return checker.Problem{Kind: kind} }
}

// checkedPartition has the limit of the largest part, as docs/problems.md defines it.
func checkedPartition(in *model.Input, o option.Set) checker.Problem {
	parts, shares := partsOf(in, o), option.PartSizes.In(o)
	total, whole := float64(in.IDs.Len()), true
	if in.Weights != nil {
		total, whole = exactSum(in.Weights), !slices.ContainsFunc(in.Weights, func(w float64) bool { return w != math.Trunc(w) })
	}
	share, widen := total/float64(parts), (1+option.Imbalance.In(o))*(1+0x1p-50)
	if shares != nil {
		if share = total * slices.Max(shares) / exactSum(shares); whole {
			share *= 1 - 0x1p-50
		}
	}
	limit := share * widen
	if whole {
		limit = math.Floor(math.Ceil(share) * widen)
	}
	return checker.Problem{Kind: checker.Partition, Parts: parts, Limit: min(limit, total)}
}

func exactSum(values []float64) float64 {
	sum := new(big.Float).SetPrec(512)
	for _, x := range values {
		sum.Add(sum, big.NewFloat(x))
	}
	total, _ := sum.Float64()
	return total
}
