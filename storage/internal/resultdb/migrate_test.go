package resultdb

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/storage/internal/resultset"
)

func firstVersion(t *testing.T) *sqlx.Conn {
	t.Helper()
	content, err := os.ReadFile("../../../testdata/schema-v1.sqlite")
	must(t, err)
	path := filepath.Join(t.TempDir(), "v1.db")
	must(t, os.WriteFile(path, content, 0o600))
	db := sqlx.MustOpen("sqlite3", path)
	conn, err := db.Connx(t.Context())
	must(t, err)
	t.Cleanup(func() { conn.Close(); db.Close() })
	return conn
}

func texts(t *testing.T, conn *sqlx.Conn, query string, args ...any) (all []string) {
	t.Helper()
	must(t, conn.SelectContext(t.Context(), &all, query, args...))
	return all
}

// This fails when schema.sql changes without a migration.
func TestFirstVersionMigratesToTheSchema(t *testing.T) {
	old, fresh := firstVersion(t), connect(t)
	must(t, Migrate(t.Context(), old))
	must(t, Migrate(t.Context(), fresh))
	const shape = `SELECT concat_ws(' ', name, type, "notnull", pk) FROM pragma_table_info(?1) UNION ALL SELECT name FROM pragma_index_info(?1)`
	for _, name := range objects() {
		if got, want := texts(t, old, shape, name), texts(t, fresh, shape, name); len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
	for _, conn := range []*sqlx.Conn{old, fresh} {
		if version, err := Check(t.Context(), conn); version != Version {
			t.Errorf("the version is %d, want %d: %v", version, Version, err)
		}
	}
}

func TestMigrationsRunInOrderAndOnce(t *testing.T) {
	conn := firstVersion(t)
	steps := []migration{{alter: appended("cut_runs", "label DEFAULT 'a'")}, {alter: "UPDATE cut_runs SET label = label || 'b'"}}
	for _, known := range []int{1, 2, 2} {
		must(t, migrate(t.Context(), conn, steps[:known]))
	}
	if got := texts(t, conn, "SELECT DISTINCT label || value FROM cut_runs, cutsql_meta WHERE key = 'schema_version'"); !slices.Equal(got, []string{"ab3"}) {
		t.Errorf("got %q, want the label ab at version 3", got)
	}
	if err := migrate(t.Context(), conn, steps[:1]); err == nil || !strings.Contains(err.Error(), "newer") {
		t.Errorf("got %v, want a newer version refused", err)
	}
}

func TestEverySinkHasTheColumnsOfTheSchema(t *testing.T) {
	conn := connect(t)
	must(t, Migrate(t.Context(), conn))
	tables := append(resultset.Of(&model.Outcome{}), resultset.Meta(Version))
	if names := texts(t, conn, "SELECT name FROM sqlite_master WHERE type = 'table'"); len(names) != len(tables) {
		t.Errorf("the schema has the tables %q, and the sinks have %d", names, len(tables))
	}
	declared := map[resultset.Kind]string{resultset.Integer: "INTEGER", resultset.Real: "REAL", resultset.Text: "TEXT", resultset.Blob: "BLOB"}
	for _, table := range tables {
		var got []string
		for _, f := range table.Fields {
			if got = append(got, f.Name+" "+declared[f.Kind]); f.Nullable {
				got[len(got)-1] += "?"
			}
		}
		want := texts(t, conn, `SELECT name || ' ' || type || iif("notnull" OR pk, '', '?') FROM pragma_table_info(?)`, table.Name)
		if !slices.Equal(got, want) {
			t.Errorf("%s has %q, want %q", table.Name, got, want)
		}
	}
}

func TestAUsersTableWithANewNameStopsOnlyTheMigration(t *testing.T) {
	conn := firstVersion(t)
	_, err := conn.ExecContext(t.Context(), "CREATE TABLE Link_Loads (mine)")
	must(t, err)
	if version, err := Check(t.Context(), conn); version != 1 || err != nil {
		t.Errorf("the version is %d: %v", version, err)
	}
	for _, err := range []error{Ready(t.Context(), conn), Migrate(t.Context(), conn)} {
		if err == nil || !strings.Contains(err.Error(), "table named Link_Loads") {
			t.Errorf("got %v, want the table named", err)
		}
	}
}
