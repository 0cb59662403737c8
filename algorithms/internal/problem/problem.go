// Package problem says what the package of a cut problem must provide, and holds
// the few rules that several problems share.
package problem

import (
	"errors"

	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// ErrInfeasible is wrapped by the error for a problem that provably allows no cut.
var ErrInfeasible = errors.New("no such cut exists")

// ErrNoDemand refuses a problem on demands that has none.
var ErrNoDemand = errors.New("there is no demand above 0 between two different nodes")

// Rules says which cuts a problem allows, and what they are worth. A cut gives
// each node a part.
type Rules interface {
	// Parts is the most parts that a cut can have. They are numbered from 0.
	Parts() int

	// Evaluate recomputes a cut's value from its members.
	Evaluate(part []int32) search.Value

	// Renumber gives the parts, in place, the numbers that users see. It must not
	// change the cut's value.
	Renumber(part []int32)

	// Advice tells the user what to change when no allowed cut was found.
	Advice() string
}

// Problem is one cut problem on one graph. E is the evidence that its solver
// returns beside the cuts, such as a routing or a certificate.
type Problem[E any] interface {
	Rules

	// Enumerate tries every cut, and adds the best to t.Found. It does nothing and
	// reports false if there are too many, and Solve is then called instead.
	Enumerate(t *search.Task) (Answer[E], bool)

	// Solve adds cuts to t.Found: an allowed one at least if it can, even when
	// t.Pool has already stopped.
	Solve(t *search.Task) Answer[E]
}

// Answer is what a solver has proven, beside the cuts that it has ranked.
type Answer[E any] struct {
	// No allowed cut has an objective below Lower. A solver must not cap it by its
	// best cut: the caller compares the two, to catch a false proof.
	Lower float64

	NoProof  bool // the solver has no way to prove a bound, and Lower is 0
	Evidence E
}

// NoEvidence is the evidence of a problem that has none.
type NoEvidence struct{}

// Bound is an answer without evidence.
type Bound = Answer[NoEvidence]

// NoAdvice is the advice of a problem that has no option to relax.
const NoAdvice = "the problem forbids every cut that was tried"
