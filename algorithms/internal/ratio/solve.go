package ratio

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/bound"
	"github.com/cutsql/cutsql/algorithms/internal/cutmatch"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/evolve"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Settings steer the search.
type Settings struct {
	// NoGame rules out the cut-matching game, and OnlyGame the cuts of trees and
	// cores, unless the game finds no allowed cut.
	NoGame, OnlyGame bool

	Memo *evolve.Memo // shared by the problems of one solver
}

// Solve searches by the multilevel method, by the cut-matching game or by both,
// and proves a bound by routing. Cuts that the routing finds are refined too.
func (p *Problem) Solve(t *search.Task) problem.Bound {
	s := evolve.NewRatio(t, p.measure, p.minSide, p.settings.Memo)
	if s.Settled() {
		return problem.Bound{}
	}
	// The game beats the cuts of trees and cores, but adds nothing once those are refined.
	if p.settings.OnlyGame || !p.settings.NoGame && !t.Refine && t.Effort != search.Fast {
		s.Improve(cutmatch.Cuts(t, p.measure, p.minSide)...)
	}
	if !p.settings.OnlyGame || math.IsInf(t.Found.Best(), 1) {
		if p.connected {
			s.SearchConnected()
		} else {
			s.Search()
		}
	}
	if !t.WorthBounding() {
		return problem.Bound{}
	}
	t.Samples = nil // frees their memory for the proof
	proof := bound.Goal{Gap: t.Gap, Budget: t.Budget, Progress: t.Proven}
	return problem.Bound{Lower: proof.Ratio(t, p.measure, p.minSide, func(part []int32) {
		if t.Refine {
			s.Improve(t.Judge(part, "routing"))
		}
	})}
}
