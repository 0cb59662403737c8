// Package tasktest sets solvers their tasks in tests.
package tasktest

import (
	"context"
	"runtime"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/internal/par"
)

// New returns a task for one refined cut with a bound, at default effort, on one thread.
func New(g *graph.Graph, evaluate func(part []int32) search.Value, seed int) *search.Task {
	index := jtree.NewIndex(g, rng.Seed(seed).For("samples"), jtree.Shape{Count: 4, Forests: 4, Hierarchies: 4}, nil)
	return &search.Task{
		Graph: g, Evaluate: evaluate, Index: index, Samples: index.Sampler(), Found: search.NewRanking(g, 1),
		Seed: rng.Seed(seed), Effort: search.Default, Refine: true, Bound: true,
	}
}

// Pool returns a pool that lasts as long as the test.
func Pool(t testing.TB, threads int) *par.Pool {
	pool, release := par.New(t.Context(), threads, 0)
	t.Cleanup(release)
	return pool
}

// Stopped returns a pool that has already stopped.
func Stopped(t testing.TB) *par.Pool {
	ctx, cancel := context.WithCancel(t.Context())
	pool, release := par.New(ctx, 1, 0)
	t.Cleanup(release)
	for cancel(); !pool.Stopped(); {
		runtime.Gosched()
	}
	return pool
}
