package queries_test

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql"
	"github.com/cutsql/cutsql/internal/app/query"
	"github.com/cutsql/cutsql/internal/testtool"
)

// withoutOptionalColumns leaves the line alone, as the graph default, with ids as text.
const withoutOptionalColumns = `
	DROP TABLE edges; DROP TABLE demands; DROP TABLE my_partition;
	CREATE TABLE edges (src INTEGER, dst INTEGER); INSERT INTO edges VALUES (1, 2), (2, 3), (3, 4), (4, 5), (5, 6);
	CREATE TABLE demands (src TEXT, dst TEXT); INSERT INTO demands VALUES (1, 6), (2, 3), (1, 2);
	CREATE TABLE my_partition (node TEXT, part); INSERT INTO my_partition VALUES (1, 0), (2, 1), (3, 0), (4, 1), (5, 0), (6, 1);
	UPDATE cut_results SET graph = 'default' WHERE graph = 'line';`

// Each leaves out one of the optional columns, and keeps the other.
const (
	withoutGraphs = `
		DELETE FROM edges WHERE graph = 'line'; DELETE FROM demands WHERE graph = 'line'; DELETE FROM my_partition WHERE graph = 'line';
		ALTER TABLE edges DROP graph; ALTER TABLE demands DROP graph; ALTER TABLE my_partition DROP graph;
		UPDATE cut_results SET graph = 'default' WHERE graph = 'net';`
	withoutAmounts = `ALTER TABLE edges DROP capacity; ALTER TABLE demands DROP demand;`
)

// mixedIDs spells the line's ids as integers, as text and as reals.
const mixedIDs = `UPDATE edges SET src = '' || src, dst = dst + 0.0 WHERE graph = 'line'; UPDATE my_partition SET node = '' || node WHERE node = 3;`

const idsAsText = `UPDATE cut_members SET node = '' || node; UPDATE jtree_edges SET src = '' || src, dst = '' || dst;`

type testCase struct {
	call   string // the name, then the parameters
	change string // SQL that alters the fixture first
	want   string // rows as CSV, with a space between them
}

var cases = append([]testCase{
	{call: "latest_cuts graph=net", want: "5,2,net,demand,1,2,2,4,0.5,0.25,2,0.5 6,2,net,demand,2,2,3,11,1.375,0.25,5.5,0.25 3,1,net,mincut,1,2,2,3,3,3,1,0.5"},
	{call: "latest_cuts problem=partition", want: "7,2,line,partition,1,3,2,2,2,1,2,0.125"},

	{call: "members", want: "d,1 e,1 f,1"},
	{call: "members cut=1", want: "a,1 b,1"},
	{call: "members graph=line part=0", want: "3,0 4,0 5,0"},
	{call: "members problem=multiway", want: "6,1"},
	{call: "members graph=none", want: ""},

	{call: "crossing_links", want: "c,0,d,1,3,0.75 b,0,e,1,1,0.25"},
	{call: "crossing_links cut=2", want: "2,0,3,1,1,0.5 4,1,5,2,1,0.5"},

	{call: "crossing_demands", want: "a,0,f,1,6,0.75 e,1,c,0,2,0.25"},
	{call: "crossing_demands", change: withoutGraphs, want: "a,0,f,1,6,0.75 e,1,c,0,2,0.25"},
	{call: "crossing_demands problem=partition", change: withoutAmounts, want: "1,2,6.0,1,1,1"},
	{call: "crossing_demands problem=partition", want: "1,2,6.0,1,3,1"},
	{call: "crossing_demands cut=2", change: withoutOptionalColumns, want: "1,0,6,2,1,0.5 2,0,3,1,1,0.5"},
	{call: "crossing_demands cut=2", change: idsAsText + "INSERT INTO demands VALUES ('line', 2, 3, 1)", want: "1,0,6.0,2,3,0.75 2,0,3,1,1,0.25"},

	{call: "recurring_links", want: "line,5,6,1,2,1 net,b,e,1,2,1"},
	{call: "recurring_links problem=demand", want: "net,b,e,1,2,1"},
	{call: "recurring_links run=1 graph=net", want: "net,b,e,1,2,1"},

	{call: "changed_side", want: "c,0,0"}, // the sides swapped their numbers
	{call: "changed_side problem=partition", want: "5,2,0"},
	{call: "changed_side problem=multiway", want: "2,1,0 3,1,0 4,1,0 5,1,0"},
	{call: "changed_side old=2 new=1 graph=line", want: "5,0,2"},
	{call: "changed_side old=2 new=2", want: ""},
	{call: "changed_side problem=mincut", want: ""},

	{call: "recompute_cut cut=8", change: withoutAmounts, want: "8,multiway,1,1,1,1,1,1,1"},
	{call: "recompute_cut cut=6", change: withoutGraphs, want: "6,demand,3,11,11,1,2,5.5,1.375"},
	{call: "recompute_cut", change: "UPDATE edges SET capacity = 3 WHERE src = 'b' AND dst = 'e'", want: "5,demand,2,6,4,0,3,2,0.5"},
	{call: "recompute_cut cut=2", change: mixedIDs, want: "2,partition,2,2,2,1,2,1,2"},
	{call: "recompute_cut cut=3", want: "3,mincut,2,3,3,1,3,1,3"}, // with the largest of two rows
	{call: "recompute_cut cut=2", change: withoutOptionalColumns, want: "2,partition,2,2,2,1,2,1,2"},

	{call: "score_partition", change: withoutGraphs, want: "default,2,3,11,0,0.3333333333333333,0.33333333333333326,"},
	{call: "score_partition", change: withoutAmounts + mixedIDs, want: "line,3,2,2,1,0.2,0.5,2"},
	{call: "score_partition graph=net", change: "UPDATE my_partition SET part = 'west' WHERE node = 'c'", want: "net,2,3,4,0,0.5,0,"},
	{call: "score_partition", change: withoutOptionalColumns, want: "default,2,5,5,0,0.5,0,"},

	{call: "jtree_core", want: "d,e,10 c,d,3 c,e,1"},
	{call: "jtree_core graph=line", want: "3,,"},

	{call: "path_to_core", want: "0,a,, 1,b,10,1 2,c,11,2"},
	{call: "path_to_core node=c", want: "0,c,,"},
	{call: "path_to_core node=z", want: ""},
	{call: "path_to_core jtree=1 node=5", want: "0,5,, 1,4,1,1 2,3,1,1"},
	{call: "path_to_core jtree=1 node=5", change: idsAsText, want: "0,5,, 1,4,1,1 2,3,1,1"},
}, trafficCases...)

func fixture(t *testing.T, change string) (*sqlx.DB, string) {
	t.Helper()
	results, err := os.ReadFile("testdata/results.sql")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "results.db")
	db := sqlx.MustOpen("sqlite3", path+"?_sync=0")
	t.Cleanup(func() { db.Close() })
	db.MustExec(cutsql.Schema + string(results) + change)
	return db, path
}

func run(t *testing.T, db *sqlx.DB, call string, format query.Format) []byte {
	t.Helper()
	words := strings.Fields(call)
	statement, err := query.Parse(words[0], words[1:])
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if _, err := statement.Run(t.Context(), db, &out, format); err != nil {
		t.Fatalf("%s: %v", call, err)
	}
	return out.Bytes()
}

func TestValues(t *testing.T) {
	untested := query.Names()
	for _, c := range cases {
		db, _ := fixture(t, c.change)
		if got := strings.Join(strings.Fields(string(run(t, db, c.call, query.CSV)))[1:], " "); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.call, got, c.want)
		}
		untested = slices.DeleteFunc(untested, func(name string) bool { return strings.HasPrefix(c.call, name) })
	}
	if len(untested) > 0 {
		t.Errorf("no case tests %v", untested)
	}
}

type row map[string]any

func decode(t *testing.T, text []byte) (rows []row) {
	t.Helper()
	if len(text) > 0 && json.Unmarshal(text, &rows) != nil {
		t.Fatalf("not JSON: %s", text)
	}
	return rows
}

func inShell(t *testing.T, path, call string) []row {
	t.Helper()
	words := strings.Fields(call)
	args := []string{"-init", os.DevNull, "-bail", "-readonly", "-json", path}
	for _, param := range words[1:] {
		args = append(args, ".parameter set :"+strings.Replace(param, "=", " ", 1))
	}
	return decode(t, []byte(testtool.Output(t, exec.Command(testtool.Find(t, "sqlite3"), append(args, ".read "+words[0]+".sql")...))))
}

func TestStockShellGivesTheSameRows(t *testing.T) {
	for _, c := range cases {
		db, path := fixture(t, c.change)
		if diff := cmp.Diff(decode(t, run(t, db, c.call, query.JSON)), inShell(t, path, c.call), cmpopts.EquateEmpty(), cmpopts.EquateApprox(1e-14, 0)); diff != "" {
			t.Errorf("%s (-cutsql +shell):\n%s", c.call, diff)
		}
	}
}

// Without statistics SQLite plans for a million rows in every table, so these
// are the plans of a large result.
func TestLargeTablesAreReadByKey(t *testing.T) {
	needed := map[string][]string{
		"latest_cuts":      {"e USING PRIMARY KEY (cut_id=?)", "USING COVERING INDEX cut_results_by_problem"},
		"members":          {"cut_members USING PRIMARY KEY (cut_id=?)"},
		"crossing_links":   {"e USING PRIMARY KEY (cut_id=?)", "a USING PRIMARY KEY (cut_id=? AND node=?)", "b USING PRIMARY KEY (cut_id=? AND node=?)"},
		"crossing_demands": {"cut_members USING PRIMARY KEY (cut_id=? AND node=?)"},
		"recurring_links":  {"e USING PRIMARY KEY (cut_id=?)", "USING INDEX cut_results_by_run (run_id=?)"},
		"changed_side":     {"a USING PRIMARY KEY (cut_id=?)", "b USING PRIMARY KEY (cut_id=? AND node=?)"},
		"recompute_cut":    {"a USING PRIMARY KEY (cut_id=? AND node=?)", "b USING PRIMARY KEY (cut_id=? AND node=?)"},
		"score_partition":  {"a USING AUTOMATIC COVERING INDEX (node=?)", "b USING AUTOMATIC COVERING INDEX (node=?)"},
		"jtree_core":       {"INDEX jtree_edges_in_core (jtree_id=?", "jtree_edges USING PRIMARY KEY (jtree_id=? AND src=?)"},
		"path_to_core":     {"e USING PRIMARY KEY (jtree_id=? AND src=?)", "cut_members USING PRIMARY KEY (cut_id=? AND node=?)"},
		"check_routing":    {"cut_flows USING PRIMARY KEY (cut_id=?)", "a USING AUTOMATIC COVERING INDEX (id=?)", "b USING AUTOMATIC COVERING INDEX (id=?)"},
		"min_cut_between":  {"cut_tree USING PRIMARY KEY (run_id=? AND graph=? AND src=?)"},
		"limiting_links":   {"e USING PRIMARY KEY (cut_id=?)"},
	}
	large := regexp.MustCompile(`(?:FROM|JOIN) (?:(cut_members|cut_edges|jtree_edges|link_loads|\w+_flows|cut_moves|cut_upgrades)(?: AS (\w+))?)`)
	db, _ := fixture(t, "")
	for _, name := range query.Names() {
		text, err := query.Source(name)
		if err != nil {
			t.Fatal(err)
		}
		plan := planOf(t, db, text)
		for _, step := range needed[name] {
			if !strings.Contains(plan, step) {
				t.Errorf("%s lacks the step %q:\n%s", name, step, plan)
			}
		}
		for _, use := range large.FindAllStringSubmatch(text, -1) {
			if regexp.MustCompile(`SCAN (` + use[1] + `|` + use[2] + `)( USING|\n)`).MatchString(plan) {
				t.Errorf("%s scans all of %s:\n%s", name, use[1], plan)
			}
		}
	}
}

func planOf(t *testing.T, db *sqlx.DB, text string) string {
	t.Helper()
	statement, err := query.Parse("EXPLAIN QUERY PLAN\n"+regexp.MustCompile(`:\w+`).ReplaceAllString(text, ":any"), []string{"any=1"})
	if err != nil {
		t.Fatal(err)
	}
	var plan strings.Builder
	if _, err := statement.Run(t.Context(), db, &plan, query.CSV); err != nil {
		t.Fatal(err)
	}
	return plan.String()
}
