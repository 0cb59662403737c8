package shard

import (
	"fmt"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
)

// goal is a problem in terms of the weights of parts. Conductance is the sparsest cut
// of a graph whose nodes weigh their volumes.
type goal struct {
	Parts     int
	Ratio     bool    // the objective is the capacity over the lighter side's weight
	Balance   float64 // of a ratio; 0 for any
	Imbalance float64
	Sizes     []float64
	ByVolume  bool

	Total float64
	Whole bool      // all weights are
	Limit []float64 // of each part
}

// Solves reports whether [Graph.Solve] takes a problem of this type.
func Solves(p algorithms.Problem) bool {
	_, ok := goalOf(p)
	return ok
}

func goalOf(p algorithms.Problem) (g goal, ok bool) {
	switch p := p.(type) {
	case algorithms.Sparsest:
		return goal{Parts: 2, Ratio: true}, true
	case algorithms.Conductance:
		return goal{Parts: 2, Ratio: true, ByVolume: true}, true
	case algorithms.Balanced:
		return goal{Parts: 2, Ratio: true, Balance: p.Balance}, true
	case algorithms.Partition:
		if g = (goal{Parts: p.Parts, Imbalance: p.Imbalance}); p.Constraints != nil {
			g.Sizes = p.Constraints.Sizes
		}
		return g, true
	}
	return g, false
}

// setLimits follows the definitions of [algorithms.Partition] and [algorithms.Balanced].
func (g *goal) setLimits(weight float64, whole bool) {
	const rounding = 0x1p-50
	g.Total, g.Whole, g.Limit = weight, whole, make([]float64, g.Parts)
	for p := range g.Limit {
		share, widen := weight/float64(g.Parts), (1+g.Imbalance)*(1+rounding)
		if g.Sizes != nil {
			share = weight * g.Sizes[p] / total(g.Sizes) * (1 - rounding)
		}
		switch least := g.Balance * weight * (1 - rounding); {
		case g.Ratio && whole:
			g.Limit[p] = weight - math.Ceil(least)
		case g.Ratio:
			g.Limit[p] = weight - least
		case whole:
			g.Limit[p] = math.Floor(math.Ceil(share) * widen)
		default:
			g.Limit[p] = share * widen
		}
	}
}

// pockets reports whether the best cut may set apart fewer nodes than a cluster has.
func (g *goal) pockets() bool { return g.Ratio && g.Balance == 0 }

func (g *goal) overweight(weights []float64) bool {
	for p, w := range weights {
		if w > g.Limit[p] {
			return true
		}
	}
	return false
}

// objective is +Inf for a cut that is not allowed.
func (g *goal) objective(capacity float64, weights, count []float64) float64 {
	switch {
	case g.overweight(weights) || slices.Min(count) == 0 || g.Ratio && slices.Min(weights) == 0:
		return math.Inf(1)
	case g.Ratio:
		return capacity / slices.Min(weights)
	}
	return capacity
}

// notFound says what the search failed at.
func (g *goal) notFound() error {
	advice := fmt.Sprintf("the nodes must fit in %d parts of weight %.6g; allow more imbalance", g.Parts, slices.Max(g.Limit))
	if g.pockets() {
		return fmt.Errorf("%w: both sides must count for more than nothing", algorithms.ErrNotFound)
	} else if g.Ratio {
		advice = fmt.Sprintf("each side needs a weight of %.6g; ask for less balance", g.Total-g.Limit[0])
	}
	return fmt.Errorf("%w: %s", algorithms.ErrNotFound, advice)
}

// allot fills in what each shard may do in one round, so that no part ends too heavy
// whatever the others do. The room in a part goes to the shards by their share of its
// border, and its excess by their share of its weight. With solo, one shard gets all of
// both, for when the shares would be less than a node.
func (g *goal) allot(s *step, shards []report, sum report, solo bool) {
	limit := slices.Clone(g.Limit)
	s.Pull = make([]float64, g.Parts)
	if light := slices.Index(sum.Weights, slices.Min(sum.Weights)); g.Ratio && sum.Weights[light] > 0 {
		// Dinkelbach's method: a ratio falls if capacity − ratio · weight does.
		limit[light], s.Pull[light] = min(limit[light], g.Total/2), sum.Cut/sum.Weights[light]
	}
	s.Room, s.Keeper = make([][]float64, len(shards)), make([]int, g.Parts)
	shares, soloist := make([]float64, len(shards)), 0
	for p := range g.Parts {
		for i, r := range shards {
			if r.Count[p] > shards[s.Keeper[p]].Count[p] {
				s.Keeper[p] = i
			}
		}
		if sum.Weights[p] > limit[p] {
			soloist = s.Keeper[p]
		}
	}
	for p := range g.Parts {
		room := limit[p] - sum.Weights[p]
		if g.Whole {
			room = math.Floor(room)
		} else if room > 0 {
			room = max(0, room-1e-10*limit[p]) // sums round
		}
		for i, r := range shards {
			switch {
			case solo:
				if shares[i] = 0; i == soloist {
					shares[i] = 1
				}
			case room < 0:
				shares[i] = r.Weights[p]
			case g.overweight(sum.Weights):
				shares[i] = 1
			default:
				shares[i] = r.Boundary[p]
			}
		}
		for i, x := range apportion(room, shares, g.Whole) {
			s.Room[i] = append(s.Room[i], x)
		}
	}
}

// apportion splits an amount by shares, in whole numbers if asked.
func apportion(amount float64, shares []float64, whole bool) []float64 {
	split, all := make([]float64, len(shares)), total(shares)
	var passed, given float64
	for i := 0; i < len(shares) && all > 0; i++ {
		passed += shares[i]
		due := amount * (passed / all)
		if whole {
			due = math.Round(due)
		}
		split[i], given = due-given, due
	}
	return split
}
