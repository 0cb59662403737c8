package main

import (
	"fmt"

	"github.com/jmoiron/sqlx"
	"github.com/urfave/cli/v2"

	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/words"
)

func exportCommand() *cli.Command {
	return &cli.Command{
		Name:  "export",
		Usage: "write stored results as Parquet, CSV or METIS files",
		Description: "parquet and csv give a file for each result table. metis gives each graph, its ids\n" +
			"and its newest cuts. An earlier export of the same format is replaced.\n\n" +
			"Examples:\n" +
			"   cutsql export --db graphs.db --out results/\n" +
			"   cutsql export --db graphs.db --out sheets/ --format csv --run 3\n" +
			"   cutsql export --db graphs.db --out metis/ --format metis",
		Flags: []cli.Flag{
			databaseFlag(),
			&cli.StringFlag{Name: "out", Usage: "the `FOLDER` to write to"},
			&cli.StringFlag{Name: "format", Usage: "write `parquet|csv|metis`", Value: "parquet"},
			runFlag("export only the run `RUN_ID`"),
		},
		Action: func(c *cli.Context) error {
			if err := words.OneOf("format", c.String("format"), "parquet", "csv", "metis"); err != nil {
				return usageError{err}
			}
			if err := needFlags(c, "out"); err != nil {
				return err
			}
			return withDatabase(c, false, export)
		},
	}
}

func export(c *cli.Context, db *sqlx.DB) (err error) {
	var names, notes []string
	if format := c.String("format"); format == "metis" {
		names, notes, err = job.ExportMetis(c.Context, db, c.Int64("run"), c.String("out"))
	} else {
		names, err = job.ExportTables(c.Context, db, c.Int64("run"), c.String("out"), format == "csv")
	}
	if err != nil {
		return err
	}
	for _, note := range notes {
		fmt.Fprintln(c.App.ErrWriter, "note:", note)
	}
	_, err = fmt.Fprintf(c.App.Writer, "Wrote to %s: %s\n", c.String("out"), words.List(names[:min(len(names), 8)], len(names)))
	return err
}
