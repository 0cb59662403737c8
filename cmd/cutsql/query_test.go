package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/app/query"
)

// minCutOfPath returns a database with one run on the path =a, b, c.
func minCutOfPath(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	db, edges := filepath.Join(dir, "path.db"), filepath.Join(dir, "edges.csv")
	if err := os.WriteFile(edges, []byte("src,dst,capacity\n=a,b,1\nb,c,2\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	expectCall(t, 0, "mincut", "run", "--db", db, "--edges", edges, "--problem", "mincut")
	return db
}

// expectCall runs cutsql, and checks its exit code and a part of its output.
func expectCall(t *testing.T, code int, want string, args ...string) {
	t.Helper()
	var stdout, stderr strings.Builder
	got := execute(t.Context(), append([]string{"cutsql"}, args...), &stdout, &stderr)
	out := stdout.String()
	if code != 0 {
		out = stderr.String()
	}
	if got != code || !strings.Contains(out, want) {
		t.Errorf("%q exited with %d, want %d and %q:\n%s%s", args, got, code, want, &stdout, &stderr)
	}
}

func TestQueryCommand(t *testing.T) {
	db := minCutOfPath(t)
	for _, name := range query.Names() {
		expectCall(t, 0, name, "query")
	}
	expectCall(t, 0, "FROM cut_members", "query", "--show", "members")
	expectCall(t, 0, "node,part\n'=a,1\n", "query", "members", "--db", db, "--format", "csv")
	expectCall(t, 0, `{"node":"c","part":0}]`, "query", "--db", db, "members", "--param", "part=0", "--param", "cut=1", "--format", "json")
	expectCall(t, 0, " a,b \n", "query", "--db", db, "-- a comment\nSELECT :x", "--param", "x= a,b ")
	expectCall(t, 0, `"objective":1,`, "query", "--db", db, "SELECT graph_cut(src, dst, capacity) FROM cut_edges")
	expectCall(t, 2, "did you mean members?", "query", "--db", db, "memebrs")
	expectCall(t, 2, "did you mean json?", "query", "--db", db, "members", "--format", "jsn")
	expectCall(t, 2, "--param NAME=VALUE", "query", "--db", db, "members", "cut=1")
	expectCall(t, 2, "needs --db", "query", "members")
	expectCall(t, 2, "did you mean balanced?", "query", "--db", db, "members", "--param", "problem=balance")
	expectCall(t, 1, "no such cut_id", "query", "--db", db, "members", "--param", "cut=99")
	expectCall(t, 1, "no such run_id", "query", "--db", db, "changed_side", "--param", "old=2")
	expectCall(t, 0, "FROM cut_members", "query", "--show", "queries/members.sql")
}

func TestQueriesReadWhatTheRunRead(t *testing.T) {
	path := minCutOfPath(t)
	file := filepath.Join(filepath.Dir(path), "edges.csv")
	db := sqlx.MustOpen("sqlite3", path)
	defer db.Close()
	expectRows := func(want string, args ...string) {
		t.Helper()
		expectCall(t, 0, "\n"+want+"\n", append([]string{"query", "--db", path, "--format", "csv"}, args...)...)
	}
	db.MustExec("CREATE TABLE my_partition (node, part); INSERT INTO my_partition VALUES ('=a', 0), ('b', 0), ('c', 1)")
	expectRows("1,mincut,1,1,1,1,1,1,1", "recompute_cut")
	expectRows("default,2,1,2,0,0.3333333333333333,0,", "score_partition")

	if err := os.Remove(file); err != nil {
		t.Fatal(err)
	}
	expectCall(t, 1, "cutsql import", "query", "--db", path, "recompute_cut")
	db.MustExec("CREATE TABLE edges (src, dst, capacity); INSERT INTO edges VALUES ('=a', 'b', 1), ('b', 'c', 2)")
	expectRows("1,mincut,1,1,1,1,1,1,1", "recompute_cut")

	db.MustExec(`DROP TABLE edges; CREATE TABLE edges (src, dst, weight); INSERT INTO edges VALUES (1, 2, 5), (2, 3, 7);
		CREATE TABLE demands (src, dst, demand); INSERT INTO demands VALUES (1, 3, 4)`)
	expectCall(t, 0, "(cut 2)", "run", "--db", path, "--problem", "demand")
	expectCall(t, 0, "(cut 3)", "run", "--db", path, "--problem", "demand", "--demands-sql", "SELECT src, dst, 2 * demand AS demand FROM demands")
	expectRows("2,demand,1,5,5,1,1,5,1.25", "recompute_cut", "--param", "cut=2")
	expectRows("1,1,3,0,4,1", "crossing_demands", "--param", "cut=2")
	expectRows("1,1,3,0,8,1", "crossing_demands")
}

func TestQueriesKeepTheDirectionOfFiles(t *testing.T) {
	dir := t.TempDir()
	db, edges, demands := filepath.Join(dir, "net.db"), filepath.Join(dir, "edges.csv"), filepath.Join(dir, "demands.csv")
	write := func(path, text string) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write(edges, "from,to,cap,reverse_capacity\na,b,10,2\nb,c,20,20\n")
	write(demands, "hour,src,dst,demand\n8,a,c,5\n8,c,a,1\n9,c,a,4\n9,a,b,1\n")
	expectCall(t, 0, "b → a (2)", "run", "--db", db, "--edges", edges, "--demands", demands, "--scenario-col", "hour", "--problem", "demand", "--keep-proof")
	expectRows := func(name, want string) {
		t.Helper()
		expectCall(t, 0, "\n"+want, "query", "--db", db, "--format", "csv", name)
	}
	expectRows("recompute_cut", "1,demand,1,2,2,1,")
	expectRows("crossing_demands", "c,0,a,1,4,1\n")
	expectRows("check_routing", "1,1,0.")
	write(edges, "from,to,cap,reverse_capacity\na,b,12,1\nb,c,20,20\n")
	expectRows("check_routing", "1,0,0.")

	expectCall(t, 1, "no upgrade plan for cut 1; run with --upgrade-to", "query", "--db", db, "upgrades", "--param", "cut=1")
	expectCall(t, 2, "number of rows", "query", "--db", db, "hottest_links", "--param", "top=all")
	expectCall(t, 2, "JSON list", "query", "--db", db, "check_routing", "--param", "no_transit=a")
}

func TestQueryNeverWrites(t *testing.T) {
	db := minCutOfPath(t)
	before, err := os.ReadFile(db)
	if err != nil {
		t.Fatal(err)
	}
	for _, sql := range []string{
		"DELETE FROM cut_members", "DROP TABLE cut_edges", "CREATE TABLE t (x)", "PRAGMA user_version = 7", "PRAGMA journal_mode = WAL",
		"WITH x AS (SELECT 1) UPDATE cut_results SET rank = 2 RETURNING rank", "VACUUM main", "ANALYZE main",
	} {
		expectCall(t, 1, "only reads", "query", "--db", db, sql)
	}
	expectCall(t, 2, "more than one statement", "query", "--db", db, "PRAGMA query_only = 0; DELETE FROM cut_members")
	if after, err := os.ReadFile(db); err != nil || !bytes.Equal(before, after) {
		t.Errorf("the database has changed (%v)", err)
	}
}
