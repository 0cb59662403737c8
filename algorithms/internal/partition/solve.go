package partition

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/bound"
	"github.com/cutsql/cutsql/algorithms/internal/exact"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/evolve"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// maxNumberings is the most assignments to numbered parts that are all tried.
const maxNumberings = 300_000

// The share of the cut that the search wants to gain for moving all of a start's weight.
// With a limit on moves, the user has said what is acceptable.
const (
	aversion        = 0.1
	aversionLimited = 0.01
)

// repairProof is the share of the usual work that a proof gets under a limit on moves,
// in step with the search.
const repairProof = 0.25

// Enumerate implements [problem.Problem].
func (p *Problem) Enumerate(t *search.Task) (problem.Bound, bool) {
	space := exact.Space{Parts: p.parts, Prune: true, Numbered: p.numbered(), Fixed: p.Fixed}
	if space.Numbered {
		free := p.g.Nodes()
		for _, part := range p.Fixed {
			if part != graph.None {
				free--
			}
		}
		if math.Pow(float64(p.parts), float64(free)) > maxNumberings {
			return problem.Bound{}, false
		}
	}
	if p.Start != nil {
		// Of two cuts that move the same weight, one may also move nodes that have none.
		grain := max(p.listed, 1) * 0x1p-40
		space.Tie = func(part []int32) float64 {
			tie := p.moved(part)
			for v, own := range part {
				if p.Start[v] != graph.None && p.Start[v] != own {
					tie += grain
				}
			}
			return tie
		}
	}
	return exact.Solve(t, space)
}

// Solve searches by the multilevel method, and proves a bound by routing. The bound
// knows of the largest limit on the first weight alone, so it holds under any constraints.
func (p *Problem) Solve(t *search.Task) problem.Bound {
	if p.parts == 1 {
		t.Found.AddUnrefined(t.Judge(make([]int32, p.g.Nodes()), "exact"))
		return problem.Bound{}
	}
	// A later cut must be better than the start to take its place.
	if p.Start != nil && slices.Min(p.Start) >= 0 && int(slices.Max(p.Start)) < p.parts {
		t.Found.AddUnrefined(t.Judge(slices.Clone(p.Start), "start"))
	}
	goal, marks := p.goal()
	p.closest = evolve.Partition(t, goal, marks)
	if !t.WorthBounding() {
		return problem.Bound{}
	}
	proof := bound.Goal{Gap: t.Gap, Budget: t.Budget, Progress: t.Proven}
	if p.MaxMoved != nil && t.Gap == 0 {
		proof.Budget = repairProof
	}
	t.Samples = nil // frees their memory for the proof
	return problem.Bound{Lower: proof.Partition(t, p.parts, slices.Max(goal.Max))}
}

// goal says the problem in the search's terms.
func (p *Problem) goal() (constraint.Goal, graph.Marks) {
	goal, marks := constraint.Goal{Max: p.weights[0].limit, Connected: p.Connected}, graph.Marks{Fixed: p.Fixed}
	first := p.weights[0].Total
	if first == 0 {
		first = 1
	}
	for _, w := range p.weights[1:] {
		if w.Total > 0 {
			goal.More, marks.More = append(goal.More, constraint.Limit{Max: w.limit, Unit: first / w.Total}), append(marks.More, w.of)
		}
	}
	if p.Start != nil {
		goal.Moves, marks.Fixed, marks.Home = p.moves()
	}
	if marks.Fixed != nil && slices.Max(marks.Fixed) == graph.None {
		marks.Fixed = nil
	}
	return goal, marks
}

// moves gives a home to the nodes of the start that may stay or go. Those that must go
// use up some of the limit, and those too heavy for the rest of it are fixed.
func (p *Problem) moves() (moves *constraint.Moves, fixed, home []int32) {
	moves = &constraint.Moves{Max: max(0, p.maxMoved-p.weightOf(p.mustMove)), Floor: 1}
	if p.listed > 0 {
		if moves.Aversion = aversion / p.listed; p.MaxMoved != nil {
			moves.Aversion = aversionLimited / p.listed
		}
	}
	if p.g.Edges() > 0 {
		moves.Floor = slices.Min(p.g.Cap.Occurring())
	}
	fixed, home = graph.Filled[int32](p.g.Nodes(), graph.None), slices.Clone(p.Start)
	copy(fixed, p.Fixed)
	for v, start := range p.Start {
		switch {
		case fixed[v] != graph.None || p.mustMove(v):
			home[v] = graph.None
		case start != graph.None && p.g.Weight[v] > moves.Max:
			fixed[v], home[v] = start, graph.None
		}
	}
	return moves, fixed, home
}

// mustMove reports whether a node starts in a part that is gone, or is fixed in another.
func (p *Problem) mustMove(v int) bool {
	start := p.Start[v]
	return int(start) >= p.parts || start != graph.None && p.Fixed != nil && p.Fixed[v] != graph.None && p.Fixed[v] != start
}
