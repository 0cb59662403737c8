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

// Goal says which cuts are allowed and which are best, in terms of the graph's node
// weights and marks. A node with a Fixed mark is always in that part.
type Goal struct {
	Max       []float64 // the most weight in each part
	More      []Limit   // for each of the graph's further weights
	Moves     *Moves    // not nil if the graph has Home marks
	Ratio     bool      // of two parts: minimise capacity over the lighter one's weight
	Connected bool      // each part is connected
	Soft      bool      // a later step may still restore the limits, so they are not worth much work
}

// Limit limits a further weight.
type Limit struct {
	Max  []float64 // for each part
	Unit float64   // the first weight that a unit of this one counts as, in an excess
}

// Moves limits and prices the weight of the nodes that are not in their Home part.
type Moves struct {
	Max float64

	// Each unit of that weight adds Aversion · (capacity + Floor) to the objective.
	Aversion, Floor float64
}

// Price is what a unit of moved weight adds to the objective of a cut of this capacity.
func (m *Moves) Price(capacity float64) float64 { return m.Aversion * (capacity + m.Floor) }

// Plain reports that the goal on this graph limits nothing but one weight.
func (g Goal) Plain(on *graph.Graph) bool { return g.More == nil && !g.Connected && !on.Pinned() }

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

// Score scores a cut with this capacity and these weights of its parts, by Max and Ratio alone.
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
func (g Goal) Excess(part int32, weight float64) float64 { return Over(weight, g.Max[part]) }

// Over is how far a running total is above a limit.
func Over(weight, limit float64) float64 {
	if weight > limit*(1+noise) {
		return weight - limit
	}
	return 0
}

// Parts is the number of parts.
func (g Goal) Parts() int { return len(g.Max) }

// Even reports whether all parts have the same limits.
func (g Goal) Even() bool {
	for p := range int32(g.Parts()) {
		if !g.Alike(0, p) {
			return false
		}
	}
	return true
}

// Alike reports whether two parts have the same limits.
func (g Goal) Alike(p, q int32) bool {
	return g.Max[p] == g.Max[q] && !slices.ContainsFunc(g.More, func(l Limit) bool { return l.Max[p] != l.Max[q] })
}

// Least is a weight that no part is below, since the others cannot hold more of total.
func (g Goal) Least(total float64) float64 {
	room := graph.Total(g.Max)
	return total - (room - slices.Min(g.Max)) - 1e-6*room // which is more than any sum's rounding
}

// mapped replaces the limits of each weight. It passes the total of that weight in on,
// unless on is nil.
func (g Goal) mapped(on *graph.Graph, change func(limits []float64, total float64) []float64) Goal {
	if on == nil {
		on = &graph.Graph{Marks: graph.Marks{More: make([][]float64, len(g.More))}}
	}
	g.Max, g.More = change(g.Max, graph.Total(on.Weight)), slices.Clone(g.More)
	for d, l := range g.More {
		g.More[d].Max = change(l.Max, graph.Total(on.More[d]))
	}
	return g
}

// Of is the goal for the listed parts alone, in that order.
func (g Goal) Of(parts []int32) Goal {
	return g.mapped(nil, func(limits []float64, _ float64) []float64 { return graph.Pick(limits, parts) })
}

// coarseSlack is the least room of a part above its share on a coarse graph, in
// mean node weights.
const coarseSlack = 2

// Coarse is the goal on a contraction of the graph. Its limits are wider, since
// heavy nodes may not fit the true ones.
func (g Goal) Coarse(coarse *graph.Graph) Goal {
	g.Soft = true
	return g.mapped(coarse, func(limits []float64, total float64) []float64 {
		room, wider := graph.Total(limits), slices.Clone(limits)
		for p, limit := range limits {
			if room > 0 {
				wider[p] = max(limit, limit/room*total+coarseSlack*total/float64(coarse.Nodes()))
			}
		}
		return wider
	})
}

// Range is the goal for the parts from to to-1 alone.
func (g Goal) Range(from, to int32) Goal {
	return g.mapped(nil, func(limits []float64, _ float64) []float64 { return limits[from:to] })
}

// Grouped is the goal on a graph for blocks that will be divided later. Block b stands for the
// parts first[b] to first[b+1]-1. It gets only a share of their allowed imbalance, so that some
// is left for the divisions.
func (g Goal) Grouped(on *graph.Graph, first []int32) Goal {
	even := g.Even()
	g.Soft = true
	return g.mapped(on, func(limits []float64, total float64) []float64 {
		blocks, room := make([]float64, len(first)-1), graph.Total(limits)
		for b := range blocks {
			own := limits[first[b]:first[b+1]]
			fair := total * float64(len(own)) / float64(len(limits))
			if !even && room > 0 {
				fair = total * graph.Total(own) / room
			}
			blocks[b] = fair + max(0, graph.Total(own)-fair)/float64(min(len(own), 3))
		}
		return blocks
	})
}
