package query

import (
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/jmoiron/sqlx"
	"github.com/mattn/go-sqlite3"

	"github.com/cutsql/cutsql"
	"github.com/cutsql/cutsql/internal/aggregate"
)

// Run writes the statement's rows, and returns how many there were. The
// statement may call graph_cut. db should be open for reading only.
func (s *Statement) Run(ctx context.Context, db *sqlx.DB, w io.Writer, format Format) (count int, err error) {
	if err := s.checkChoices(ctx, db); err != nil {
		return 0, s.explain(err)
	}
	if s, err = s.withInput(ctx, db); err != nil {
		return 0, err
	}
	conn, err := db.Conn(ctx)
	if err != nil {
		return 0, err
	}
	defer conn.Close()
	err = conn.Raw(func(raw any) error {
		sqlite := raw.(*sqlite3.SQLiteConn)
		if err := aggregate.Register(ctx, sqlite); err != nil {
			return err
		}
		sqlite.RegisterAuthorizer(denyWrites)
		defer sqlite.RegisterAuthorizer(nil)
		prepared, err := sqlite.Prepare(s.sql)
		if err != nil {
			return err
		}
		defer prepared.Close()
		rows, err := prepared.(*sqlite3.SQLiteStmt).QueryContext(ctx, s.arguments())
		if err != nil {
			return err
		}
		defer rows.Close()
		count, err = writeRows(rows.(*sqlite3.SQLiteRows), w, format)
		return err
	})
	return count, s.explain(err)
}

// checkChoices refuses a cut, run or j-tree that is not stored, for which a named
// query would give no rows, as if that were the answer.
func (s *Statement) checkChoices(ctx context.Context, db *sqlx.DB) error {
	for _, c := range []struct{ param, table, key string }{
		{"cut", "cut_results", "cut_id"}, {"jtree", "jtrees", "jtree_id"},
		{"run", "cut_runs", "run_id"}, {"old", "cut_runs", "run_id"}, {"new", "cut_runs", "run_id"},
	} {
		value, given := s.values[c.param]
		if !given || s.name == "" {
			continue
		}
		var stored bool
		if err := db.GetContext(ctx, &stored, "SELECT count(*) FROM "+c.table+" WHERE "+c.key+" = ?", value); err != nil {
			return err
		}
		if !stored {
			return fmt.Errorf("--param %s is %s, and the table %s has no such %s", c.param, jsonValue(value), c.table, c.key)
		}
	}
	return nil
}

// denyWrites denies what SQLite's query_only lets through: a change of the
// journal mode, and ATTACH, which creates a file. VACUUM INTO attaches its target.
func denyWrites(action int, pragma, value, _ string) int {
	if action == sqlite3.SQLITE_ATTACH || action == sqlite3.SQLITE_PRAGMA && strings.EqualFold(pragma, "journal_mode") && value != "" {
		return sqlite3.SQLITE_DENY
	}
	return sqlite3.SQLITE_OK
}

func (s *Statement) arguments() []driver.NamedValue {
	arguments := make([]driver.NamedValue, len(s.params))
	for i, name := range s.params {
		arguments[i] = driver.NamedValue{Name: name, Ordinal: i + 1, Value: s.values[name]}
	}
	return arguments
}

func writeRows(rows *sqlite3.SQLiteRows, w io.Writer, format Format) (count int, err error) {
	// The driver rewrites the values of columns declared as dates or booleans,
	// and goes by this very slice.
	clear(rows.DeclTypes())
	values := make([]driver.Value, len(rows.Columns()))
	cells := make([]any, len(values))
	out := format.start(w, rows.Columns())
	for ; ; count++ {
		if err := rows.Next(values); errors.Is(err, io.EOF) {
			return count, out.end()
		} else if err != nil {
			return count, err
		}
		for i, value := range values {
			cells[i] = value
		}
		if err := out.row(cells); err != nil {
			return count, err
		}
	}
}

// explain adds the way out to the errors that a newcomer meets.
func (s *Statement) explain(err error) error {
	failure, ok := errors.AsType[sqlite3.Error](err)
	if !ok {
		return err
	}
	table, missing := strings.CutPrefix(failure.Error(), "no such table: ")
	switch {
	case failure.Code == sqlite3.ErrReadonly || failure.Code == sqlite3.ErrAuth:
		return fmt.Errorf("%w; cutsql query only reads, and creates no file: use the sqlite3 shell to write, attach or copy a database", err)
	case missing && (strings.Contains(cutsql.Schema, "CREATE TABLE "+table+" ") || table == "latest_cuts"):
		return fmt.Errorf("%w; the database holds no results until `cutsql run --db` stores some", err)
	case s.name != "" && (missing || strings.HasPrefix(failure.Error(), "no such column: ")):
		return fmt.Errorf("%w; the query reads your own tables, as its comment says (see --show): "+
			"load them with `cutsql import`, or create views with those names and columns", err)
	}
	return err
}
