// Package constraint holds the one value that carries a partition's constraints and
// objective through coarsening, initial partitioning, refinement and the search.
package constraint

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// noise is the relative change below which running totals cannot be trusted.
const noise = 1e-12

// Goal says which cuts are allowed and which are best, in terms of the graph's node weights.
type Goal struct {
	Max   []float64 // the most weight in each part
	Ratio bool      // of two parts: minimise capacity over the lighter one's weight
}

// Score orders cuts: first by how far they break the goal's limits.
type Score struct {
	Excess    float64 // the weight above the limits
	Objective float64
}

// Better reports whether s beats t by more than rounding noise.
func (s Score) Better(t Score) bool {
	if s.Excess < t.Excess*(1-noise) || t.Excess < s.Excess*(1-noise) {
		return s.Excess < t.Excess
	}
	return s.Objective < t.Objective*(1-noise)
}

// Compare orders scores for sorting, best first.
func (s Score) Compare(t Score) int {
	switch {
	case s.Better(t):
		return -1
	case t.Better(s):
		return 1
	}
	return 0
}

// Score scores a cut with this capacity and these weights of its parts.
func (g Goal) Score(capacity float64, weight []float64) Score {
	s := Score{Objective: capacity}
	for p, w := range weight {
		s.Excess += g.Excess(int32(p), w)
	}
	if g.Ratio {
		if lighter := min(weight[0], weight[1]); lighter > 0 {
			s.Objective /= lighter
		} else {
			s.Objective = math.Inf(1)
		}
	}
	return s
}

// Excess is how far a part of this weight is above its limit.
func (g Goal) Excess(part int32, weight float64) float64 {
	if limit := g.Max[part]; weight > limit*(1+noise) {
		return weight - limit
	}
	return 0
}

// Parts is the number of parts.
func (g Goal) Parts() int { return len(g.Max) }

// coarseSlack is the least room of a part above its share on a coarse graph, in
// mean node weights.
const coarseSlack = 2

// Coarse is the goal on a contraction of the graph. Its limits are wider, since
// heavy nodes may not fit the true ones.
func (g Goal) Coarse(coarse *graph.Graph) Goal {
	total, room := graph.Total(coarse.Weight), graph.Total(g.Max)
	g.Max = slices.Clone(g.Max)
	for p, limit := range g.Max {
		if room > 0 {
			g.Max[p] = max(limit, limit/room*total+coarseSlack*total/float64(coarse.Nodes()))
		}
	}
	return g
}

// Bisect is one step of recursive bisection on a graph of this total weight. It
// returns the goal of the bisection, and the goals within its two sides, which
// hold the first half of the parts and the rest. The bisection gets only a share
// of the allowed imbalance, so that some is left for those below it.
func (g Goal) Bisect(total float64) (bisection Goal, sides [2]Goal) {
	parts := g.Parts()
	bisection.Max, sides[0].Max, sides[1].Max = make([]float64, 2), g.Max[:parts/2], g.Max[parts/2:]
	for i, side := range sides {
		fair := total * float64(side.Parts()) / float64(parts)
		bisection.Max[i] = fair + max(0, graph.Total(side.Max)-fair)/float64(min(side.Parts(), 3))
	}
	return bisection, sides
}
