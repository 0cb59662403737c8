// Package sqlitein reads rows from a table, a view or a SELECT.
package sqlitein

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
	"github.com/cutsql/cutsql/storage/internal/sqlitedb"
)

// Tables returns the names of the tables and views of a database.
func Tables(ctx context.Context, conn *sqlx.Conn) ([]string, error) {
	var names []string
	err := conn.SelectContext(ctx, &names, `
		SELECT name FROM (SELECT name, type FROM sqlite_master UNION SELECT name, type FROM sqlite_temp_master)
		WHERE type IN ('table', 'view') AND name NOT LIKE 'sqlite\_%' ESCAPE '\' ORDER BY name`)
	return names, err
}

// Table reads a table or a view.
func Table(ctx context.Context, conn *sqlx.Conn, name string, request *feed.Request) error {
	// The last rowid is about the number of rows. A view has none, and needs no guess.
	var expect int
	_ = conn.GetContext(ctx, &expect, "SELECT min(max(_rowid_), (SELECT page_count * page_size / 8 FROM pragma_page_count, pragma_page_size)) FROM "+sqlitedb.Quote(name))
	return read(ctx, conn, sqlitedb.Quote(name), expect, request)
}

// Query reads the rows of one SELECT. It runs as a subquery, where no other kind
// of statement parses, and with writing turned off, since some functions write.
func Query(ctx context.Context, conn *sqlx.Conn, query string, request *feed.Request) (err error) {
	query, err = oneSelect(query)
	if err != nil {
		return fmt.Errorf("%s: %w", request.Source, err)
	}
	var wasOn bool
	if err := conn.GetContext(ctx, &wasOn, "PRAGMA query_only"); err != nil {
		return err
	}
	if !wasOn {
		always := context.WithoutCancel(ctx)
		if _, err := conn.ExecContext(always, "PRAGMA query_only = ON"); err != nil {
			return err
		}
		defer func() {
			_, restoreErr := conn.ExecContext(always, "PRAGMA query_only = OFF")
			err = errors.Join(err, restoreErr)
		}()
	}
	return read(ctx, conn, "(\n"+query+"\n)", 0, request)
}

func read(ctx context.Context, conn *sqlx.Conn, from string, expect int, request *feed.Request) error {
	names, err := columns(ctx, conn, from)
	if err != nil {
		return failure(ctx, request.Source, err)
	}
	sampled := *request
	sampled.Costly = expect == 0 // a view or a query may do all its work for its first row
	sampled.Sample = func(names []string) [][]string { return sample(ctx, conn, from, names) }
	f, err := sampled.Open(names)
	if err != nil {
		return err
	}
	f.Expect = expect
	query := selectUsed(f, names, from)
	if done, err := scanDirectly(ctx, conn, query, f); done {
		return err
	}
	return scanByDriver(ctx, conn, query, f)
}

// selectUsed returns the SELECT of the columns in use. A unary plus changes no
// value, but hides a declared type such as date, by which the driver would convert it.
func selectUsed(f *feed.Feed, names []string, from string) string {
	var selected []string
	for _, use := range f.Used {
		selected = append(selected, "+"+sqlitedb.Quote(names[use.Index]))
	}
	return "SELECT " + strings.Join(selected, ", ") + " FROM " + from
}

// sample returns the first cells of each column. An error is left for the scan to meet.
func sample(ctx context.Context, conn *sqlx.Conn, from string, names []string) [][]string {
	var selected []string
	for _, name := range names {
		selected = append(selected, fmt.Sprintf("coalesce(substr(%s, 1, 200), '')", sqlitedb.Quote(name)))
	}
	result, err := conn.QueryxContext(ctx, fmt.Sprintf("SELECT %s FROM %s LIMIT %d", strings.Join(selected, ", "), from, feed.Rows))
	if err != nil {
		return nil
	}
	defer result.Close()
	cells := make([][]string, len(names))
	for result.Next() {
		row, err := result.SliceScan()
		if err != nil {
			return nil
		}
		for i, cell := range row {
			cells[i] = append(cells[i], string(rows.FromDriver(cell).AppendName(nil)))
		}
	}
	if result.Err() != nil {
		return nil
	}
	return cells
}

func columns(ctx context.Context, conn *sqlx.Conn, from string) ([]string, error) {
	result, err := conn.QueryContext(ctx, "SELECT * FROM "+from+" LIMIT 0")
	if err != nil {
		return nil, err
	}
	defer result.Close()
	names, err := result.Columns()
	return names, errors.Join(err, result.Err())
}

// failure names the source of an error of SQLite's, unless ctx caused it.
func failure(ctx context.Context, source string, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return fmt.Errorf("read %s: %w", source, err)
}
