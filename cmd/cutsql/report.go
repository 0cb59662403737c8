package main

import (
	"fmt"
	"path/filepath"

	"github.com/jmoiron/sqlx"
	"github.com/urfave/cli/v2"

	"github.com/cutsql/cutsql/internal/app/report"
)

func reportCommand() *cli.Command {
	run := runFlag("show the run `RUN_ID`").(*cli.Int64Flag)
	run.DefaultText = "the newest of each graph and problem"
	return &cli.Command{
		Name:  "report",
		Usage: "draw stored cuts on one HTML page that needs no network",
		Description: "For each cut: what it means, how good it is proven to be, a drawing, the links and\n" +
			"demands that cross it, and the alternatives that --top found.\n\n" +
			"Examples:\n" +
			"   cutsql report --db graphs.db --out report.html\n" +
			"   cutsql report --db graphs.db --out west.html --run 3 --graph west",
		Flags: []cli.Flag{
			databaseFlag(),
			&cli.StringFlag{Name: "out", Usage: "the `FILE` to write, or - for standard output", Value: "report.html"},
			run,
			&cli.StringSliceFlag{Name: "graph", Usage: "show only the graph `NAME`", KeepSpace: true},
		},
		Action: func(c *cli.Context) error {
			if c.String("out") == "" {
				return usagef("--out needs the name of a file")
			}
			return withDatabase(c, false, writeReport)
		},
	}
}

func writeReport(c *cli.Context, db *sqlx.DB) error {
	out := c.String("out")
	if out != "-" {
		if err := report.CheckPath(out); err != nil {
			return err
		}
	}
	page, err := report.Make(c.Context, db, report.Request{Name: filepath.Base(c.String("db")), Run: c.Int64("run"), Graphs: c.StringSlice("graph")})
	if err != nil {
		return err
	}
	for _, warning := range page.Warnings {
		fmt.Fprintln(c.App.ErrWriter, "note:", warning)
	}
	if out == "-" {
		_, err = c.App.Writer.Write(page.HTML)
		return err
	}
	if err := page.Save(out); err != nil {
		return err
	}
	_, err = fmt.Fprintln(c.App.Writer, "Wrote", out)
	return err
}
