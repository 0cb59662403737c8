// Package resultdb keeps the result tables of a SQLite database: it creates and
// migrates them, and adds, scans and removes runs. Its functions work inside
// the caller's transaction.
package resultdb

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/storage/internal/resultset"
)

// Version is the schema version that schema.sql defines.
const Version = 2

// A migration appends columns, and creates some objects as schema.sql has them.
type migration struct {
	alter   string
	objects []string
}

// migrations[i] takes the tables from version i+1 to the next. A change to
// schema.sql adds one here, and raises Version.
var migrations = [Version - 1]migration{{
	alter: appended("cut_runs", "row_counts TEXT") +
		appended("cut_graphs", "direction_fingerprint TEXT", "constraints_fingerprint TEXT") +
		appended("cut_results", "direction TEXT NOT NULL DEFAULT 'undirected'", "rate_at_least REAL", "rate_at_most REAL", "scenario TEXT",
			"upgrade_to REAL", "upgrade_cost REAL", "upgrade_at_least REAL", "start_capacity REAL", "moved REAL"),
	objects: []string{
		"link_loads", "cut_flows", "link_lengths", "cut_upgrades", "upgrade_loads", "upgrade_flows",
		"cut_scenarios", "cut_scenarios_by_run", "cut_tree", "cut_moves", "cut_proofs",
	},
}}

func appended(table string, columns ...string) (statements string) {
	for _, column := range columns {
		statements += fmt.Sprintf("ALTER TABLE main.%s ADD COLUMN %s;\n", table, column)
	}
	return statements
}

func (m migration) statements() string {
	text := m.alter
	for _, name := range m.objects {
		text += regexp.MustCompile(`(?ms)^CREATE \w+ `+name+` .*?;$`).FindString(cutsql.Schema) + "\n"
	}
	return text
}

// Shapes returns the result tables of a version, without rows.
func Shapes(version int) []resultset.Table {
	return resultset.At(version, resultset.Of(&model.Outcome{}))
}

// Check returns the version of the result tables, or 0 if there are none. It
// refuses a newer version, anything of the user's with a name of the first version, and
// a table of ours that has lost a column.
func Check(ctx context.Context, conn *sqlx.Conn) (int, error) {
	version, err := check(ctx, conn, Version)
	if err != nil || version == 0 {
		return version, err
	}
	for _, table := range Shapes(version) {
		query := fmt.Sprintf("SELECT %s FROM main.%s LIMIT 0", strings.Join(table.Names(), ", "), table.Name)
		if _, err := conn.ExecContext(context.WithoutCancel(ctx), query); err != nil {
			return 0, fmt.Errorf("the result table %s is not as cutsql made it (%w); restore it, or drop all the result tables", table.Name, err)
		}
	}
	return version, nil
}

// Ready is Check for a database that is to take a run. It also refuses anything of
// the user's that stands in the way of a migration.
func Ready(ctx context.Context, conn *sqlx.Conn) error {
	version, err := Check(ctx, conn)
	if err != nil {
		return err
	}
	return checkFree(ctx, conn, version, migrations[:])
}

func checkFree(ctx context.Context, conn *sqlx.Conn, version int, steps []migration) error {
	for _, step := range steps[max(0, version-1):] {
		if taken, err := existing(ctx, conn, step.objects); err != nil {
			return err
		} else if len(taken) > 0 {
			return fmt.Errorf("the database has a %s named %s, a name that cutsql needs; rename it, or keep the results elsewhere", taken[0].Type, taken[0].Name)
		}
	}
	return nil
}

func existing(ctx context.Context, conn *sqlx.Conn, names []string) (taken []struct{ Type, Name string }, err error) {
	query := "SELECT type, name FROM main.sqlite_master WHERE type <> 'trigger' AND lower(name) IN ('" + strings.Join(names, "', '") + "')"
	err = conn.SelectContext(ctx, &taken, query)
	return taken, err
}

func check(ctx context.Context, conn *sqlx.Conn, newest int) (int, error) {
	first := objects()
	for _, step := range migrations {
		first = slices.DeleteFunc(first, func(name string) bool { return slices.Contains(step.objects, name) })
	}
	taken, err := existing(ctx, conn, first)
	if err != nil || len(taken) == 0 {
		return 0, err
	}
	var version int
	err = conn.GetContext(ctx, &version, "SELECT value FROM main.cutsql_meta WHERE key = 'schema_version'")
	switch {
	case ctx.Err() != nil:
		return 0, ctx.Err()
	case err != nil || version < 1:
		return 0, fmt.Errorf("the database has a %s named %s, a name that cutsql needs, and no schema_version in cutsql_meta to show that cutsql made it; "+
			"rename it, or keep the results elsewhere", taken[0].Type, taken[0].Name)
	case version > newest:
		return 0, fmt.Errorf("the results in the database have schema version %d, from a newer cutsql, and this one knows versions up to %d; upgrade cutsql",
			version, newest)
	}
	return version, nil
}

// objects lists the tables, views and indexes of schema.sql.
func objects() []string {
	var names []string
	for _, match := range regexp.MustCompile(`\nCREATE \w+ (\w+)`).FindAllStringSubmatch(cutsql.Schema, -1) {
		names = append(names, match[1])
	}
	return names
}

// Migrate creates the result tables, or brings them up to Version.
func Migrate(ctx context.Context, conn *sqlx.Conn) error {
	return migrate(ctx, conn, migrations[:])
}

func migrate(ctx context.Context, conn *sqlx.Conn, steps []migration) error {
	version, err := check(ctx, conn, len(steps)+1)
	if err == nil {
		err = checkFree(ctx, conn, version, steps)
	}
	if err != nil {
		return err
	}
	if version == 0 {
		_, err := conn.ExecContext(context.WithoutCancel(ctx), cutsql.Schema)
		return err
	}
	for ; version <= len(steps); version++ {
		if _, err := conn.ExecContext(ctx, steps[version-1].statements()); err != nil {
			return fmt.Errorf("migrate the result tables from version %d: %w", version, err)
		}
		if _, err := conn.ExecContext(ctx, "UPDATE main.cutsql_meta SET value = ? WHERE key = 'schema_version'", version+1); err != nil {
			return err
		}
	}
	return nil
}
