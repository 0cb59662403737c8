package search

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// Candidate is a cut, judged on the input graph.
type Candidate struct {
	Part []int32
	Value
	Method string // what found it
}

// Ranking keeps the best cuts offered to it that really differ from each other.
// It is not safe for concurrent use: judge cuts in parallel, then add them in a
// fixed order, and the result is the same for any number of threads.
type Ranking struct {
	g         *graph.Graph
	top       int
	kept      []Candidate // best first, no two alike
	unrefined float64
}

// NewRanking returns an empty ranking of up to top cuts of g.
func NewRanking(g *graph.Graph, top int) *Ranking {
	return &Ranking{g: g, top: top, unrefined: math.Inf(1)}
}

// Top is the number of cuts wanted.
func (r *Ranking) Top() int { return r.top }

// Cuts returns the cuts kept, best first.
func (r *Ranking) Cuts() []Candidate { return r.kept[:min(r.top, len(r.kept))] }

// Best is the best objective so far, +Inf before the first feasible cut.
func (r *Ranking) Best() float64 { return r.objectiveAt(0) }

// Bar is the objective that a cut must beat to be among the top.
func (r *Ranking) Bar() float64 { return r.objectiveAt(r.top - 1) }

func (r *Ranking) objectiveAt(rank int) float64 {
	if rank >= len(r.kept) {
		return math.Inf(1)
	}
	return r.kept[rank].Objective
}

// Unrefined is the best objective seen before local improvement, +Inf if no
// feasible cut was.
func (r *Ranking) Unrefined() float64 { return r.unrefined }

// SawUnrefined records the objective of a feasible cut before local improvement.
func (r *Ranking) SawUnrefined(objective float64) { r.unrefined = min(r.unrefined, objective) }

// AddUnrefined adds a cut that no local improvement has touched.
func (r *Ranking) AddUnrefined(c Candidate) {
	r.SawUnrefined(c.Objective)
	r.Add(c)
}

// Add ranks a cut, and ignores an infeasible one. The ranking may keep c.Part,
// so the caller must not change it afterwards.
func (r *Ranking) Add(c Candidate) {
	// Spare cuts move up when a newcomer displaces several that are like it.
	room := 2*r.top - 1
	if !(c.Objective < r.objectiveAt(room-1)) {
		return
	}
	if r.top == 1 {
		r.kept = append(r.kept[:0], c)
		return
	}
	at := 0
	for ; at < len(r.kept) && r.kept[at].Objective <= c.Objective; at++ {
		if alike(r.g, r.kept[at].Part, c.Part) {
			return
		}
	}
	worse := slices.DeleteFunc(slices.Clone(r.kept[at:]), func(k Candidate) bool {
		return alike(r.g, k.Part, c.Part)
	})
	r.kept = append(append(r.kept[:at], c), worse...)
	r.kept = r.kept[:min(room, len(r.kept))]
}
