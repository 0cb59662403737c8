package job

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/solve"
	"github.com/cutsql/cutsql/internal/words"
)

// solveAll gives a graph that is a large share of the work all the threads, and
// solves the others side by side on one thread each. The time limit is shared
// out by size.
func solveAll(ctx context.Context, tasks []solve.Task, request Request) []model.Solution {
	threads := cmp.Or(option.Threads.In(request.Options), runtime.GOMAXPROCS(0))
	size := func(task solve.Task) float64 { return float64(task.Input.IDs.Len() + len(task.Input.Edges) + 1) }
	total := 0.0
	for _, task := range tasks {
		total += size(task)
	}
	solutions := make([]model.Solution, len(tasks))
	var done atomic.Int64
	solveOne := func(i, ownThreads int) {
		task := tasks[i]
		task.Options = option.Threads.With(task.Options, ownThreads)
		task.Options = solve.ShareTime(task.Options, size(task)/total*float64(threads/ownThreads))
		task.Starting = func(step string) {
			request.announce(fmt.Sprintf("graph %d of %d, %s: %s", done.Load()+1, len(tasks), words.Printable(task.Input.Name), step))
		}
		if ctx.Err() == nil {
			solutions[i] = solve.Graph(ctx, task)
		}
		done.Add(1)
	}
	small := make(chan int, len(tasks))
	for i, task := range tasks {
		if size(task) > total/float64(4*threads) {
			solveOne(i, threads)
		} else {
			small <- i
		}
	}
	close(small)
	var workers sync.WaitGroup
	for range min(threads, len(small)) {
		workers.Go(func() {
			for i := range small {
				solveOne(i, 1)
			}
		})
	}
	workers.Wait()
	return solutions
}
