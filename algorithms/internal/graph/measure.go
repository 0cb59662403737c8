package graph

import (
	"math"

	"github.com/cutsql/cutsql/internal/par"
)

// Sum adds non-negative numbers with compensation, so that its error stays
// within a rounding or two however many there are. The zero value is 0.
type Sum struct{ high, low float64 }

// Add adds x.
func (s *Sum) Add(x float64) {
	t := s.high + x
	back := t - s.high
	s.low += (s.high - (t - back)) + (x - back)
	s.high = t
}

func (s *Sum) merge(other Sum) {
	s.Add(other.high)
	s.low += other.low
}

// Value is the sum so far.
func (s Sum) Value() float64 { return s.high + s.low }

// Total is the compensated sum of values.
func Total(values []float64) float64 {
	var s Sum
	for _, x := range values {
		s.Add(x)
	}
	return s.Value()
}

// Summary describes a list of values.
type Summary struct {
	Total, Least, Most float64
	Whole              bool
}

// Summarize takes one pass over some values, one at least, on the threads of a pool.
func Summarize(pool *par.Pool, values []float64) Summary {
	type run struct {
		Summary
		sum Sum
	}
	all := run{Summary: Summary{Least: math.Inf(1), Whole: true}}
	for _, r := range par.Map(pool, len(values), par.Grain, func(from, to int) run {
		r := run{Summary: Summary{Least: values[from], Most: values[from], Whole: Whole(values[from:to])}}
		for _, x := range values[from:to] {
			if r.sum.Add(x); x < r.Least {
				r.Least = x
			} else if x > r.Most {
				r.Most = x
			}
		}
		return r
	}) {
		all.sum.merge(r.sum)
		all.Summary = Summary{all.sum.Value(), min(all.Least, r.Least), max(all.Most, r.Most), all.Whole && r.Whole}
	}
	return all.Summary
}

// Whole reports whether all values are whole numbers.
func Whole(values []float64) bool {
	for _, x := range values {
		if x != math.Trunc(x) {
			return false
		}
	}
	return true
}

// Cut is the capacity of the edges whose ends lie in different parts.
func (g *Graph) Cut(part []int32) float64 { return g.CutOn(nil, part) }

// CutOn is Cut on the threads of a pool.
func (g *Graph) CutOn(pool *par.Pool, part []int32) float64 {
	var total Sum
	for _, s := range par.Map(pool, len(part), par.Grain/4, func(from, to int) (s Sum) {
		for v := from; v < to; v++ {
			own := part[v]
			heads, caps := g.Arcs(Node(v))
			for i, u := range heads {
				if part[u] > own {
					s.Add(caps[i])
				}
			}
		}
		return s
	}) {
		total.merge(s)
	}
	return total.Value()
}

// PartWeights sums weight over each of the parts.
func PartWeights(weight []float64, part []int32, parts int) []float64 {
	return PartWeightsOn(nil, weight, part, parts)
}

// PartWeightsOn is PartWeights on the threads of a pool.
func PartWeightsOn(pool *par.Pool, weight []float64, part []int32, parts int) []float64 {
	runs := par.Map(pool, len(part), max(par.Grain, 16*parts), func(from, to int) []Sum {
		sums := make([]Sum, parts)
		for v := from; v < to; v++ {
			sums[part[v]].Add(weight[v])
		}
		return sums
	})
	totals := make([]float64, parts)
	for p, s := range runs[0] {
		for _, sums := range runs[1:] {
			s.merge(sums[p])
		}
		totals[p] = s.Value()
	}
	return totals
}

// Components labels the connected components, in the order of their first
// nodes. With a non-nil part, edges between parts do not connect.
func (g *Graph) Components(part []int32) (component []int32, count int) {
	sets := NewSets(g.Nodes())
	for v := range Node(g.Nodes()) {
		heads, _ := g.Arcs(v)
		for _, u := range heads {
			if u < v && (part == nil || part[u] == part[v]) {
				sets.Union(u, v)
			}
		}
	}
	return sets.Labels()
}
