package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/jmoiron/sqlx"
	"github.com/urfave/cli/v2"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage"
)

// inspectedGraphs is how many graphs of a source are described.
const inspectedGraphs = 10

func inspectCommand() *cli.Command {
	var options option.Set
	reading := slices.DeleteFunc(option.All(), func(o *option.Spec) bool {
		return !o.Import && o != option.Duplicates.Spec && o != option.Component.Spec && o != option.Graphs.Spec
	})
	return &cli.Command{
		Name:      "inspect",
		Usage:     "show how a source is read, and solve nothing",
		ArgsUsage: "SOURCE",
		Description: "Shows the columns that were chosen, the direction, the counts and the first rows. A SOURCE\n" +
			"is a file, a folder, a glob, - for standard input, or a table or a view of --db.\n\n" +
			"Examples:\n" +
			"   cutsql inspect lines.csv\n" +
			"   cutsql inspect --as demands traffic.parquet\n" +
			"   cutsql inspect --db graphs.db links --capacity-col mbps",
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "db", Usage: "the SQLite `FILE` that holds the table"},
			&cli.StringFlag{Name: "as", Usage: "read the rows as `KIND`: " + rows.KindList, Value: "edges"},
		}, optionFlags(&options, reading)...),
		Action: func(c *cli.Context) error {
			if c.NArg() != 1 {
				return usagef("inspect takes one source; quote a glob, so that the shell leaves it whole")
			}
			if err := checkReading(c.String("as"), options); err != nil {
				return err
			}
			if !c.IsSet("db") {
				return inspect(c, nil, options)
			}
			return withDatabase(c, false, func(c *cli.Context, db *sqlx.DB) error { return inspect(c, db, options) })
		},
	}
}

func inspect(c *cli.Context, db *sqlx.DB, options option.Set) error {
	found, err := storage.Inspect(c.Context, db, options.Sources(), c.Args().First(), c.String("as"))
	if err != nil {
		return err
	}
	var text bytes.Buffer
	fmt.Fprintf(&text, "%s: %s of %s\n", found.Source, words.Count(found.Rows, "row"), c.String("as"))
	reading, notes := found.Reading, found.Notes
	var refused []error
	for _, in := range found.Graphs {
		if in.Err != nil {
			refused = append(refused, fmt.Errorf("graph %s: %w", words.Printable(in.Name), in.Err))
		}
	}
	shown := found.Graphs[:min(len(found.Graphs), inspectedGraphs)]
	for _, in := range shown {
		reading, notes = appendNew(reading, in.Reading), appendNew(notes, in.Notes[len(in.Reading):])
	}
	for _, line := range reading {
		fmt.Fprintln(&text, line)
	}
	for i := range shown {
		describeGraph(&text, &shown[i])
	}
	if more := len(found.Graphs) - len(shown); more > 0 {
		fmt.Fprintf(&text, "and %s; --graph chooses\n", words.Count(more, "more graph"))
	}
	printFirstRows(&text, found)
	for _, note := range notes {
		fmt.Fprintln(&text, "note:", note)
	}
	_, err = text.WriteTo(c.App.Writer)
	return errors.Join(append(refused[:min(len(refused), inspectedGraphs)], err)...)
}

func appendNew(lines, more []string) []string {
	for _, line := range more {
		if !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	return lines
}

func describeGraph(w io.Writer, in *model.Input) {
	if in.Err != nil {
		return
	}
	facts := []string{words.Count(in.IDs.Len(), "node"), words.Count(len(in.Edges), "edge")}
	if in.Direction.OneWay() {
		facts[1] += " (" + words.Count(len(in.Arcs), "arc") + ")"
	}
	facts = append(facts, words.Count(in.Components, "component"))
	if in.Weights != nil || in.MoreWeights != nil {
		facts = append(facts, words.Count(1+len(in.MoreWeights), "weight")+" for each node")
	}
	if in.X != nil {
		facts = append(facts, "positions")
	}
	if in.Terminals != nil {
		facts = append(facts, words.Count(len(in.Terminals), "terminal label"))
	}
	fmt.Fprintf(w, "graph %s: %s; direction: %s\n", words.Printable(in.Name), strings.Join(facts, ", "), in.Direction)
}

// printFirstRows heads each column with its role and, if that differs, its name in the source.
func printFirstRows(text *bytes.Buffer, found model.Inspection) {
	if len(found.First) == 0 {
		return
	}
	var header []string
	for _, column := range found.Columns {
		if header = append(header, column[0]); column[1] != column[0] {
			header[len(header)-1] += " (" + column[1] + ")"
		}
	}
	fmt.Fprintln(text)
	table := tabwriter.NewWriter(text, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{header}, found.First...) {
		for i, cell := range row {
			if cell != "" {
				row[i] = fmt.Sprintf("%.60s", words.Printable(cell))
			}
		}
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	_ = table.Flush() // a buffer takes everything
	fmt.Fprintln(text)
}
