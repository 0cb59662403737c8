// Package search holds what all solvers share: the task that they are given and
// the ranking that they fill.
package search

import (
	"math"
	"time"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/par"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

// Effort says how much work to spend. It indexes tables of budgets, which count
// work and never time, so that results repeat.
type Effort int

// The efforts, least first.
const (
	Fast Effort = iota
	Default
	Strong
)

// HugeEdges is the size from which memory counts for more than a second thread.
const HugeEdges = 3_000_000

// Task is the means to solve a problem. A solver adds its cuts to Found.
type Task struct {
	Graph    *graph.Graph
	Evaluate func(part []int32) Value // the problem's own

	Samples *jtree.Sampler
	Found   *Ranking

	Pool   *par.Pool
	Seed   rng.Seed
	Effort Effort
	Refine bool // improve cuts locally; false leaves the paper's method alone
	Bound  bool // prove a lower bound

	// With KeepProof, a solver that proves a bound leaves its Certificate.
	KeepProof   bool
	Certificate []byte

	Shared time.Duration // what an earlier task spent on work that this one took over
}

// Judge values a cut on the input graph. It is safe for concurrent use.
func (t *Task) Judge(part []int32, method string) Candidate {
	return Candidate{Part: part, Value: t.Evaluate(part), Method: method}
}

// WorthBounding reports whether a bound is wanted, and there is a cut above 0 to
// compare it with.
func (t *Task) WorthBounding() bool {
	return t.Bound && t.Found.Best() > 0 && !math.IsInf(t.Found.Best(), 1)
}
