// Package search holds what all solvers share: the task that they are given and
// the ranking that they fill.
package search

import (
	"math"
	"time"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
	"github.com/cutsql/cutsql/internal/par"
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

// Task is the means to solve a problem. A solver adds its cuts to Found.
type Task struct {
	Graph    *graph.Graph
	Evaluate func(part []int32) Value // the problem's own

	Index   *jtree.Index   // the j-trees, which all tasks of a solver share
	Samples *jtree.Sampler // hierarchies of clusters, for the multilevel method
	Found   *Ranking

	Pool   *par.Pool
	Seed   rng.Seed
	Effort Effort
	Refine bool // improve cuts locally; false leaves the paper's method alone
	Bound  bool // prove a lower bound

	// A proof may stop once the best cut is within Gap times its bound, if that is not 0.
	// Budget, if not 0, multiplies its work. Proven, if not nil, is told of each better bound.
	Gap, Budget float64
	Proven      func(lower float64)

	// With KeepProof, a solver that proves a bound leaves its Certificate.
	KeepProof   bool
	Certificate []byte

	Shared time.Duration // what an earlier task spent on work that this one took over
}

// JTrees builds the index, unless an earlier task has, and returns how many j-trees it
// holds: one at least, and fewer than usual if the pool stops. Call it outside
// Pool.Each, so that it has the threads.
func (t *Task) JTrees() int { return t.Index.Build(math.MaxInt, t.Pool) }

// Forest returns the first spanning forest that j-tree i offers, for i below JTrees.
// It is safe for concurrent use. Forests are shared, and must not be changed.
func (t *Task) Forest(i int) *tree.Forest { return t.Index.Forest(i) }

// Forests is like Forest, and returns all the forests of j-tree i. Each spans the
// graph with its own edges, has a tree for each component, and so holds every bridge.
func (t *Task) Forests(i int) []*tree.Forest { return t.Index.Forests(i) }

// Judge values a cut on the input graph. It is safe for concurrent use.
func (t *Task) Judge(part []int32, method string) Candidate {
	return Candidate{Part: part, Value: t.Evaluate(part), Method: method}
}

// WorthBounding reports whether a bound is wanted, and there is a cut above 0 to
// compare it with.
func (t *Task) WorthBounding() bool {
	return t.Bound && t.Found.Best() > 0 && !math.IsInf(t.Found.Best(), 1)
}

// largeSize is the number of nodes and edges about which Damped sets in.
const largeSize = 500_000

// Damped scales down work that is in proportion to the graph, so that on large ones it grows with
// the square root of their size. Annealing and flows gain less and less there. It has no steps.
func (t *Task) Damped(work int) int {
	return int(float64(work) / math.Sqrt(1+float64(t.Graph.Nodes()+t.Graph.Edges())/largeSize))
}
