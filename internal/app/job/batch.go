package job

import (
	"context"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/solve"
)

// Solve is the middle of [Run], for graphs that are some of a larger run's and are loaded already.
func Solve(ctx context.Context, inputs []model.Input, options option.Set) []model.Solution {
	tasks := make([]solve.Task, len(inputs))
	for i := range inputs {
		tasks[i] = solve.Task{Input: &inputs[i], Options: options}
	}
	return solveAll(ctx, tasks, Request{Options: options})
}
