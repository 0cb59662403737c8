package main

import (
	"cmp"
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/solve"
)

func runCommand() *cli.Command {
	request := job.Request{Options: solve.Defaults()}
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
		Flags:  slices.Concat(inputFlags(&request.Sources, &request.Options), problemFlags(&request.Options), searchFlags(&request), outputFlags(&request)),
		Action: func(c *cli.Context) error { return run(c, request) },
	}
}

func run(c *cli.Context, request job.Request) error {
	request.Options.Problems, request.Sources.Graphs = c.StringSlice("problem"), c.StringSlice("graph")
	if err := checkRun(c, request); err != nil {
		return usageError{err}
	}
	preferHugePages(likelyHeap(cmp.Or(request.Sources.Edges, request.Sources.DB)))
	progress := startProgress(c.App.ErrWriter)
	request.Progress = progress.show
	outcome, err := job.Run(c.Context, nil, request)
	progress.stop()
	if outcome == nil {
		return err
	}
	printNotes(c.App.ErrWriter, outcome)
	if c.Bool("json") {
		return errors.Join(printJSON(c.App.Writer, outcomeJSON(outcome)), err)
	}
	return errors.Join(printSummary(c.App.Writer, outcome, request), err)
}

func checkRun(c *cli.Context, request job.Request) error {
	sources := request.Sources
	if err := request.Check(); err != nil {
		return err
	}
	switch {
	case sources.DB == "" && (sources.EdgesSQL != "" || sources.DemandsSQL != "" || request.Reuse > 0):
		return errors.New("--edges-sql, --demands-sql and --reuse need --db")
	case sources.DB == "" && sources.Edges == "":
		return errors.New("run needs a graph: give --db with an edges table, or --edges")
	case sources.DB == "" && request.Out == "":
		return errors.New("run needs a place for the results: give --db, or --out for Parquet files")
	case c.IsSet("reuse") && request.Reuse == 0:
		return errors.New("--reuse needs the id of a run, and they count from 1")
	}
	solves := func(problem string) bool { return slices.Contains(request.Options.Problems, problem) }
	switch {
	case (c.IsSet("parts") || c.IsSet("imbalance")) && !solves(solve.Partition):
		return errors.New("--parts and --imbalance need --problem partition")
	case c.IsSet("balance") && c.IsSet("problem") && !solves(solve.Balanced):
		return errors.New("--balance needs --problem balanced; partition takes --imbalance")
	}
	return nil
}

func inputFlags(s *model.Sources, o *solve.Options) []cli.Flag {
	o.Component, o.Duplicates = "", "" // so that --reuse can tell that they were not given
	text := func(name, usage, standard string, value *string) cli.Flag {
		return &cli.StringFlag{Category: "1. Input", Name: name, Usage: usage, DefaultText: standard, Destination: value}
	}
	return []cli.Flag{
		text("db", "the SQLite `FILE` with the input tables, for the results, or both", "", &s.DB),
		text("edges", "`SOURCE` of the edges: a table, a view, a file, a folder, a glob, or - for standard input", "the table edges", &s.Edges),
		text("demands", "`SOURCE` of the demands, or none", "the table demands, if any", &s.Demands),
		text("nodes", "`SOURCE` of node weights and positions, or none", "the table nodes, if any", &s.Nodes),
		text("terminals", "`SOURCE` of the terminals for multiway, or none", "the table terminals, if any", &s.Terminals),
		text("edges-sql", "a `SELECT` on --db that gives the edges", "", &s.EdgesSQL),
		text("demands-sql", "a `SELECT` on --db that gives the demands", "", &s.DemandsSQL),
		text("src-col", "the `COLUMN` of one end", "", &s.SrcCol),
		text("dst-col", "the `COLUMN` of the other end", "", &s.DstCol),
		text("capacity-col", "the `COLUMN` of capacities, or none for all 1", "", &s.CapacityCol),
		text("demand-col", "the `COLUMN` of amounts in the demands", "", &s.DemandCol),
		text("graph-col", "the `COLUMN` that tells graphs apart", "", &s.GraphCol),
		&cli.StringSliceFlag{Category: "1. Input", Name: "graph", Usage: "solve only the graph `NAME`", KeepSpace: true},
		text("component", "solve `all|largest` of a graph's components", "all", &o.Component),
		text("duplicates", "take the `sum|max` of the rows for one pair", "sum", &o.Duplicates),
	}
}

func problemFlags(o *solve.Options) []cli.Flag {
	const category = "2. Problem"
	return []cli.Flag{
		&cli.StringSliceFlag{
			Category: category, Name: "problem",
			Usage: "solve `P`: sparsest, demand, balanced, conductance, partition, multiway, multicut or mincut",
		},
		&cli.Float64Flag{
			Category: category, Name: "balance", Usage: "balanced: the least `SHARE` of the weight on each side",
			Value: o.Balance, DefaultText: "1/3", Destination: &o.Balance,
		},
		&cli.IntFlag{Category: category, Name: "parts", Usage: "partition: make `K` parts", Value: o.Parts, Destination: &o.Parts, Base: 10},
		&cli.Float64Flag{
			Category: category, Name: "imbalance", Usage: "partition: the `SHARE` by which a part may exceed the mean",
			Value: o.Imbalance, Destination: &o.Imbalance,
		},
		&cli.IntFlag{Category: category, Name: "top", Usage: "rank up to `N` really different cuts", Value: o.Top, Destination: &o.Top, Base: 10},
	}
}

func searchFlags(request *job.Request) []cli.Flag {
	const search, paper = "3. Search", "5. Decomposition"
	o := &request.Options
	count := func(category, name, usage, standard string, value *int) cli.Flag {
		return &cli.IntFlag{Category: category, Name: name, Usage: usage, DefaultText: standard, Destination: value, Base: 10}
	}
	return []cli.Flag{
		&cli.StringFlag{Category: search, Name: "effort", Usage: "search with `fast|default|strong` effort", Value: o.Effort, Destination: &o.Effort},
		&cli.GenericFlag{Category: search, Name: "time-limit", Usage: "settle for the best cuts found in `TIME`, such as 30s", Value: &o.TimeLimit, DefaultText: "none"},
		&cli.Uint64Flag{Category: search, Name: "seed", Usage: "the same `N` gives the same rows", Value: o.Seed, Destination: &o.Seed, Base: 10},
		count(search, "threads", "solve on `N` threads", "one for each core", &o.Threads),
		&cli.GenericFlag{Category: search, Name: "bound", Usage: "turn the proof of a lower bound `on|off`", Value: &o.Bound},
		&cli.Int64Flag{Category: search, Name: "reuse", Usage: "solve on the j-trees that `RUN_ID` kept", DefaultText: "none", Destination: &request.Reuse, Base: 10},
		&cli.StringFlag{Category: paper, Name: "method", Usage: "cut the j-trees by `auto|tree|flow`", Value: o.Method, Destination: &o.Method},
		&cli.BoolFlag{Category: paper, Name: "no-refine", Usage: "skip local improvement", DisableDefaultText: true, Destination: &o.NoRefine},
		count(paper, "levels", "recurse at most `K` levels", "by size and effort", &o.Levels),
		count(paper, "samples", "draw `N` j-trees", "by size and effort", &o.Samples),
		count(paper, "core-size", "leave at most `J` nodes in a core", "by size and effort", &o.CoreSize),
	}
}

func outputFlags(request *job.Request) []cli.Flag {
	const category = "4. Output"
	return []cli.Flag{
		&cli.StringFlag{
			Category: category, Name: "out", Destination: &request.Out,
			Usage: "write the results to `FOLDER` as Parquet; a database that holds the edges is then only read",
		},
		&cli.GenericFlag{Category: category, Name: "keep-jtrees", Usage: "store `N|all` j-trees of each graph", Value: &request.Options.KeepJTrees},
		&cli.BoolFlag{Category: category, Name: "json", Usage: "print the summary as JSON", DisableDefaultText: true},
	}
}
