package algorithms

import (
	"errors"

	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// ErrInfeasible is wrapped by the error for a problem that provably allows no cut.
var ErrInfeasible = problem.ErrInfeasible

// ErrNotFound is wrapped by the error for a search that found no allowed cut,
// although one may exist.
var ErrNotFound = errors.New("the search found no such cut, although one may exist")

// Problem is one of the problem types of this package. Below, u(C) is the
// capacity that crosses a cut, w(C) the weight of a side and W the total weight.
type Problem interface {
	// define validates the problem on the solver's graph. It returns plain or
	// withEvidence of the problem's own package.
	define(s *Solver) (definition, error)
}

// definition is a problem.Problem without the type of its evidence.
type definition struct {
	problem.Rules
	solve func(t *search.Task, mayEnumerate bool) outcome
}

// outcome is a problem.Answer without the type of its evidence.
type outcome struct {
	lower      float64
	noProof    bool
	enumerated bool          // every cut was tried
	report     func(*Result) // fills the problem's own fields
}

// withEvidence defines a problem whose solver returns more than cuts and a bound.
// report copies that into a Result whose common fields are already set.
func withEvidence[E any](p problem.Problem[E], report func(E, *Result)) definition {
	return definition{Rules: p, solve: func(t *search.Task, mayEnumerate bool) outcome {
		var answer problem.Answer[E]
		enumerated := false
		if mayEnumerate {
			answer, enumerated = p.Enumerate(t)
		}
		if !enumerated {
			answer = p.Solve(t)
		}
		return outcome{
			lower: answer.Lower, noProof: answer.NoProof, enumerated: enumerated,
			report: func(r *Result) { report(answer.Evidence, r) },
		}
	}}
}

// plain defines a problem without evidence, from the results of its constructor.
func plain(p problem.Problem[problem.NoEvidence], err error) (definition, error) {
	if err != nil {
		return definition{}, err
	}
	return withEvidence(p, func(problem.NoEvidence, *Result) {}), nil
}

func (s *Solver) define(p Problem) (definition, error) {
	if s.graph == nil || s.graph.arrays == nil || p == nil {
		return definition{}, errors.New("a graph from NewGraph and a problem are needed")
	}
	return p.define(s)
}
