package algorithms

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/evolve"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/internal/par"
)

// Solver solves problems on one graph, all on the same j-trees, which it builds
// once, when they are first needed. It is safe for concurrent use.
type Solver struct {
	graph   *Graph
	options Options
	index   *jtree.Index
	memo    evolve.Memo
	last    atomic.Int64 // how long the last Solve took, in nanoseconds

	alwaysSearch bool // lets tests skip the exact path for tiny graphs
}

// NewSolver checks the options. The work is done by Solve and Decompose.
func NewSolver(g *Graph, options Options) (*Solver, error) {
	if g == nil || g.arrays == nil {
		return nil, errors.New("a solver needs a graph from NewGraph")
	}
	if err := options.check(); err != nil {
		return nil, err
	}
	options.Threads = cmp.Or(options.Threads, runtime.GOMAXPROCS(0))
	var stored []jtree.Envelope
	for i, t := range options.JTrees {
		envelope, err := t.envelope(g.arrays.Nodes())
		if err != nil {
			return nil, fmt.Errorf("j-tree %d does not fit the graph: %w", i, err)
		}
		stored = append(stored, envelope)
	}
	return &Solver{graph: g, options: options, index: newIndex(g.arrays, options, stored)}, nil
}

// Solve finds the best cuts it can. If ctx ends first, it returns ctx's error.
func (s *Solver) Solve(ctx context.Context, p Problem) (*Result, error) {
	start, o := time.Now(), s.options
	defined, err := s.define(p)
	if err != nil {
		return nil, err
	}
	pool, release := par.New(ctx, o.Threads, o.TimeLimit)
	defer release()
	task := &search.Task{
		Graph: s.graph.arrays, Evaluate: defined.Evaluate, Index: s.index, Samples: s.index.Sampler(),
		Found: search.NewRanking(s.graph.arrays, max(1, o.Top)),
		Pool:  pool, Seed: rng.Seed(o.Seed), Effort: o.Effort.index(), Refine: !o.NoRefine, Bound: !o.NoBound, KeepProof: o.KeepProof,
	}
	if task.Gap = o.Gap; o.Progress != nil {
		highest := 0.0
		task.Proven = func(lower float64) {
			highest = max(highest, lower)
			o.Progress(task.Found.Best() / highest)
		}
	}
	builtBefore, usesBefore := s.index.Spent()
	solved := defined.solve(task, !s.alwaysSearch)
	if o.Gap > 0 {
		solved = s.closeGap(task, defined, solved)
	}
	s.last.Store(int64(time.Since(start)))
	if _, uses := s.index.Spent(); uses > usesBefore {
		task.Shared += builtBefore
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if math.IsInf(task.Found.Best(), 1) {
		failure := ErrNotFound
		if solved.enumerated {
			failure = ErrInfeasible
		}
		return nil, fmt.Errorf("%w: %s", failure, defined.Advice())
	}
	result, err := newResult(task, defined.Rules, solved)
	if err != nil {
		return nil, err
	}
	result.Elapsed = time.Since(start) + task.Shared
	return result, nil
}

// boundRounding is the share of a cut's objective by which rounding may put a
// true bound above it: a sum of 10⁷ terms can be that far off.
const boundRounding = 1e-9

// newResult describes the task's cuts. It is the one place that compares a bound
// with the best cut: one that is above it by more than rounding is a false proof.
func newResult(t *search.Task, rules problem.Rules, solved outcome) (*Result, error) {
	best := t.Found.Best()
	if !(solved.lower <= best*(1+boundRounding)) {
		return nil, fmt.Errorf("internal error: the lower bound %v is above a cut with the objective %v; please report this",
			solved.lower, best)
	}
	lower := min(solved.lower, best)
	result := &Result{HasBound: t.Bound && !solved.noProof || lower == best}
	if result.HasBound {
		result.LowerBound, result.Certificate = lower, t.Certificate
	}
	for _, c := range t.Found.Cuts() {
		part := slices.Clone(c.Part)
		rules.Renumber(part)
		cut := describe(t.Graph, part, c.Value, t.Pool)
		cut.Unrefined, cut.Method = max(best, t.Found.Unrefined()), c.Method
		result.Cuts = append(result.Cuts, cut)
	}
	solved.report(result)
	return result, nil
}
