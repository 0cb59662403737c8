package main

import (
	"errors"
	"runtime"

	"github.com/urfave/cli/v2"

	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
)

func runCommand() *cli.Command {
	var options option.Set
	return &cli.Command{
		Name:  "run",
		Usage: "solve cut problems, and store the results",
		Description: "Solves every graph in the edges table, or in --edges. With no --problem it solves\n" +
			"sparsest and balanced, and demand for each graph that has demands.\n\n" +
			"Examples:\n" +
			"   cutsql run --db graphs.db\n" +
			"   cutsql run --edges links.csv --demands traffic.csv --db plan.db --problem demand --top 5\n" +
			"   cutsql run --edges edges.parquet --out results/ --problem partition --parts 8\n" +
			"   cutsql run --db graphs.db --edges-sql \"SELECT a, b, mbps AS capacity FROM links WHERE up\"\n" +
			"   cutsql run --db plan.db --reuse 1 --demands next_year.csv --problem demand",
		Flags: append(optionFlags(&options, option.All()),
			&cli.BoolFlag{Category: string(option.OutputGroup), Name: "json", Usage: "print the summary as JSON", DisableDefaultText: true}),
		Action: func(c *cli.Context) error { return run(c, options) },
	}
}

func run(c *cli.Context, options option.Set) error {
	if err := checkRun(options); err != nil {
		return usageError{err}
	}
	// Reading and writing take the runtime's threads.
	if threads := option.Threads.In(options); 0 < threads && threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(threads)
	}
	preferHugePages(likelyHeap(option.Edges.In(options), option.DB.In(options)))
	progress := startProgress(c.App.ErrWriter)
	outcome, err := job.Run(c.Context, nil, job.Request{Options: options, Progress: progress.show})
	progress.stop()
	if outcome == nil {
		return err
	}
	printNotes(c.App.ErrWriter, outcome)
	if c.Bool("json") {
		return errors.Join(printJSON(c.App.Writer, outcomeJSON(outcome)), err)
	}
	return errors.Join(printSummary(c.App.Writer, outcome, options), err)
}

func checkRun(options option.Set) error {
	switch err := problems.Check(options, option.Flags); {
	case err != nil || options.Has(option.DB.Spec):
		return err
	case !options.Has(option.Edges.Spec):
		return errors.New("run needs a graph: give --db with an edges table, or --edges")
	case !options.Has(option.Out.Spec):
		return errors.New("run needs a place for the results: give --db, or --out for Parquet files")
	}
	return nil
}
