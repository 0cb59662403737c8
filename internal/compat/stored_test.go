//go:build unix

package compat

import (
	"encoding/csv"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var parameter = regexp.MustCompile(`:[a-z]+`)

func parseCSV(t *testing.T, text string) [][]string {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	return records
}

// query runs SQL or a ready-made query, with at most one --param, and returns the header and the rows.
func (f folder) query(db, text string, params ...string) [][]string {
	f.t.Helper()
	if strings.HasPrefix(text, "--") {
		// The space keeps a comment from being read as a flag. Only a ready-made query
		// may leave parameters out, so here they are made NULL.
		text = " " + parameter.ReplaceAllStringFunc(text, func(name string) string {
			if len(params) > 0 && strings.HasPrefix(params[1], name[1:]+"=") {
				return name
			}
			return "NULL"
		})
	}
	return parseCSV(f.t, f.run(binary, slices.Concat([]string{"query", "--db", db, "--format", "csv"}, params, []string{text})...))
}

// firstColumns drops the columns that a later version has appended.
func firstColumns(records [][]string, count int) [][]string {
	for i, r := range records {
		records[i] = r[:min(count, len(r))]
	}
	return records
}

func TestReleasedQueriesKeepTheirColumnsAndParameters(t *testing.T) {
	f := newFolder(t)
	f.shell(frozen(t, "results.sh"))
	values := map[string]string{
		"cut": "3", "graph": "west", "problem": "balanced", "part": "0", "jtree": "5", "node": "b", "run": "1", "old": "1", "new": "2",
	}
	paths, err := filepath.Glob(filepath.Join(release, "queries/*.sql"))
	if must(t, err); len(paths) != 10 {
		t.Fatalf("found %d of the release's 10 queries", len(paths))
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".sql")
		text, want := frozen(t, "queries/"+name+".sql"), parseCSV(t, frozen(t, "queries/"+name+".csv"))
		if diff := cmp.Diff(want, f.query("old.db", text)); diff != "" {
			t.Errorf("%s on the released database, -released +now:\n%s", name, diff)
		}
		if got := f.query("g.db", text); !slices.Equal(got[0], want[0]) {
			t.Errorf("%s on a new database has the columns %v, want %v", name, got[0], want[0])
		}
		calls := [][]string{nil}
		for _, match := range regexp.MustCompile(`(?m)^--   :(\w+)`).FindAllStringSubmatch(text, -1) {
			calls = append(calls, []string{"--param", match[1] + "=" + values[match[1]]})
		}
		for _, db := range []string{"old.db", "g.db"} {
			for _, params := range calls {
				if diff := cmp.Diff(f.query(db, text, params...), firstColumns(f.query(db, name, params...), len(want[0]))); diff != "" {
					t.Errorf("query %s %v on %s, -released text +now:\n%s", name, params, db, diff)
				}
			}
		}
	}
}

// checkTables fails unless a database has the release's tables, with their columns
// first and in order and, if rows is set, with their rows.
func (f folder) checkTables(name string, rows bool) {
	f.t.Helper()
	db := f.open(name)
	_, err := db.Exec("ATTACH ? AS released", filepath.Join(newFolder(f.t).dir, "old.db"))
	must(f.t, err)
	var tables []string
	must(f.t, db.Select(&tables, "SELECT name FROM released.sqlite_schema WHERE type IN ('table', 'view')"))
	for _, table := range tables {
		var was, now []string
		must(f.t, db.Select(&was, "SELECT name FROM pragma_table_info(?, 'released')", table))
		must(f.t, db.Select(&now, "SELECT name FROM pragma_table_info(?, 'main')", table))
		if len(now) < len(was) || !slices.Equal(now[:len(was)], was) {
			f.t.Fatalf("%s has the columns %v, and had %v", table, now, was)
		}
		if !rows || table == "cutsql_meta" || table == "latest_cuts" {
			continue
		}
		var lost int
		must(f.t, db.Get(&lost, fmt.Sprintf("SELECT count(*) FROM (SELECT %[1]s FROM released.%[2]s EXCEPT SELECT %[1]s FROM main.%[2]s)",
			strings.Join(was, ", "), table)))
		if lost > 0 {
			f.t.Errorf("%d rows of %s are lost or changed", lost, table)
		}
	}
}

func TestNewDatabaseHasTheReleasedTables(t *testing.T) {
	f := newFolder(t)
	f.shell("cutsql run --db g.db")
	f.checkTables("g.db", false)
}

func TestReleasedDatabaseKeepsItsRows(t *testing.T) {
	for call, runs := range map[string]int{
		"verify": 2, "query latest_cuts": 2, "report": 2, "export --out out": 2, "export --out out --format metis": 2,
		"prune --keep 2": 2, "run --reuse 1 --problem conductance": 3, "run": 3,
	} {
		t.Run(call, func(t *testing.T) {
			t.Parallel()
			f := newFolder(t)
			f.shell("cutsql " + call + " --db old.db; cutsql verify --db old.db; cutsql report --db old.db --run 1")
			f.checkTables("old.db", true)
			if got := f.query("old.db", "SELECT count(DISTINCT run_id) FROM cut_results")[1][0]; got != fmt.Sprint(runs) {
				t.Errorf("there are %s runs, want %d", got, runs)
			}
		})
	}
}
