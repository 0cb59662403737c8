package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage"
)

func importCommand() *cli.Command {
	var request model.Import
	var options option.Set
	reading := slices.DeleteFunc(option.All(), func(o *option.Spec) bool { return !o.Import })
	return &cli.Command{
		Name:      "import",
		Usage:     "copy files into a database's input tables",
		ArgsUsage: "FILE...",
		Description: "Reads every format that run does, and tells it by the file's content. A FILE may be a\n" +
			"folder, a glob, or - for standard input. Either every row is imported, or none.\n\n" +
			"Examples:\n" +
			"   cutsql import --db graphs.db links.csv\n" +
			"   cutsql import --db graphs.db --as demands traffic.csv\n" +
			"   cutsql import --db graphs.db --graph mesh --replace mesh.graph.gz",
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "db", Usage: "the SQLite `FILE` to import into, which is created if need be"},
			&cli.StringFlag{Name: "as", Usage: "import the rows as `KIND`: " + rows.KindList, Value: "edges", Destination: &request.As},
			&cli.StringFlag{Name: "graph", Usage: "give the rows to the graph `NAME`", Destination: &request.Graph},
			&cli.BoolFlag{Name: "replace", Usage: "replace the table's rows of the same graphs", DisableDefaultText: true, Destination: &request.Replace},
		}, optionFlags(&options, reading)...),
		Action: func(c *cli.Context) error { return importFiles(c, request, options) },
	}
}

func importFiles(c *cli.Context, request model.Import, options option.Set) error {
	request.Sources, request.Files = option.DB.With(options, c.String("db")).Sources(), c.Args().Slice()
	if err := checkImport(c, request, options); err != nil {
		return err
	}
	imported, err := storage.Import(c.Context, request)
	if err != nil {
		return err
	}
	for _, note := range imported.Notes {
		fmt.Fprintln(c.App.ErrWriter, "note:", note)
	}
	for _, table := range imported.Tables {
		graphs, replaced := words.Count(len(table.Graphs), "graph"), ""
		if len(table.Graphs) == 1 {
			graphs = "graph " + words.Printable(table.Graphs[0])
		}
		if table.Removed > 0 {
			replaced = ", in place of " + words.Count(table.Removed, "row")
		}
		if _, err := fmt.Fprintf(c.App.Writer, "Imported %s of %s into %s%s.\n", words.Count(table.Added, "row"), graphs, table.Name, replaced); err != nil {
			return err
		}
	}
	return nil
}

func checkImport(c *cli.Context, request model.Import, options option.Set) error {
	switch err := checkReading(request.As, options); {
	case err != nil:
		return err
	case len(request.Files) == 0:
		return usagef("import needs a file, or - for standard input")
	case c.IsSet("graph") && request.Graph == "":
		return usagef("--graph needs a name")
	}
	return needFlags(c, "db")
}

// checkReading refuses options that say nothing about rows of one kind.
func checkReading(as string, options option.Set) error {
	kind, known := rows.ParseKind(as)
	if !known {
		return usagef("--as takes %s, not %q", rows.KindList, as)
	}
	for _, o := range option.All() {
		fits := len(o.Describes) == 0 || slices.ContainsFunc(o.Describes, func(place *option.Spec) bool { return place.Name == kind.String() })
		fits = fits || o == option.Direction.Spec && kind == rows.Demands // they keep their ends, and follow the edges
		if options.Has(o) && !fits {
			return usagef("--%s does not go with --as %s", o.Name, kind)
		}
	}
	if err := options.Check(option.Reading); err != nil {
		return usageError{err}
	}
	return nil
}
