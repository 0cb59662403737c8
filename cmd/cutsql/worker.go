package main

import (
	"context"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/cutsql/cutsql/internal/app/worker"
	"github.com/cutsql/cutsql/internal/option"
)

// workerCommand is for the package cutsql.spark alone, and so is not among the commands
// that the help and the completions offer: cutsql worker TASK [flags of run].
const workerCommand = "worker"

// work does one task of a run on Spark, and returns the exit code.
func work(ctx context.Context, task string, flags []string) int {
	preferHugePages(2 * freeHeap)
	var settings worker.Settings
	app := newApp(os.Stderr, os.Stderr)
	run := app.Command("run")
	run.Flags = append(optionFlags(&settings.Options, option.All()),
		&cli.IntFlag{Name: "task-edges", Value: worker.DefaultTaskEdges, Destination: &settings.TaskEdges})
	run.Action = func(*cli.Context) error { return worker.Serve(ctx, task, settings, os.Stdin, os.Stdout) }
	args, err := flagsFirst(app, append([]string{app.Name, run.Name}, flags...))
	if err == nil {
		err = app.RunContext(ctx, args)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "cutsql:", err)
		return 1
	}
	return 0
}
