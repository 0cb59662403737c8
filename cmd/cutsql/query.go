package main

import (
	"fmt"
	"io"

	"github.com/jmoiron/sqlx"
	"github.com/urfave/cli/v2"

	"github.com/cutsql/cutsql/internal/app/query"
)

func queryCommand() *cli.Command {
	return &cli.Command{
		Name:      "query",
		Usage:     "run a ready-made query, or your own SQL with graph_cut",
		ArgsUsage: "[NAME | SQL]",
		Description: "With no argument it lists the queries. It writes nothing, to the database or to any other file.\n\n" +
			"Examples:\n" +
			"   cutsql query --db graphs.db latest_cuts\n" +
			"   cutsql query --db graphs.db crossing_links --param cut=3 --format csv\n" +
			"   cutsql query --show crossing_demands\n" +
			"   cutsql query --db net.db \"SELECT region, graph_cut(a, b, mbps) FROM links GROUP BY region\"",
		Flags: []cli.Flag{
			databaseFlag(),
			&cli.StringSliceFlag{Name: "param", Usage: "set the parameter :NAME, as `NAME=VALUE`", KeepSpace: true},
			&cli.StringFlag{Name: "format", Value: "table", Usage: "write `table|csv|json`"},
			&cli.BoolFlag{Name: "show", Usage: "print the named query's SQL and comments, and run nothing"},
		},
		Action: runQuery,
	}
}

func runQuery(c *cli.Context) error {
	format, err := query.ParseFormat(c.String("format"))
	switch {
	case err != nil:
		return usageError{err}
	case c.NArg() == 0:
		return query.List(c.App.Writer, format)
	case c.NArg() > 1:
		return usagef("query takes one name, or SQL in quotes, and %q is a second; give parameters as --param NAME=VALUE", c.Args().Get(1))
	case c.Bool("show"):
		return showQuery(c)
	}
	statement, err := query.Parse(c.Args().First(), c.StringSlice("param"))
	if err != nil {
		return usageError{err}
	}
	return withDatabase(c, false, func(c *cli.Context, db *sqlx.DB) error {
		rows, err := statement.Run(c.Context, db, c.App.Writer, format)
		if err == nil && rows == 0 && format == query.Table {
			fmt.Fprintln(c.App.ErrWriter, "No rows.")
		}
		return err
	})
}

func showQuery(c *cli.Context) error {
	text, err := query.Source(c.Args().First())
	if err != nil {
		return usageError{err}
	}
	_, err = io.WriteString(c.App.Writer, text)
	return err
}
