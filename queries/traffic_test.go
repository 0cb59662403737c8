package queries_test

import (
	_ "embed"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/app/query"
)

//go:embed testdata/traffic.sql
var ring string

const (
	proven = "Proven: the flows carry rate times every demand within the capacities."

	asArcs   = "UPDATE cut_results SET direction = 'directed' WHERE run_id = 3;"
	byDay    = "ALTER TABLE demands ADD scenario DEFAULT 1; INSERT INTO demands VALUES ('ring', 'p', 'q', 20, 2.0), ('ring', 'q', 'p', 50, 3);"
	withPole = "INSERT INTO cut_scenarios VALUES (3, 'ring', 'pole', NULL, NULL, 0.5, 0.5, 10, 'pole');"
)

var trafficCases = []testCase{
	{call: "check_routing", change: ring, want: "9,1,0.5," + proven + ",0,0,0,0,0"},

	{call: "hottest_links", change: ring, want: "p,q,4,4,1,2 p,r,2,2,1,2 q,r,6,4,0.6666666666666666,1.3333333333333333 r,p,2,0.5,0.25,0.5"},
	{call: "hottest_links cut=9 top=1", change: ring, want: "p,q,4,4,1,2"},
	{call: "upgrades", change: ring, want: "p,r,2,4,6,12 p,q,4,2,6,2"},
	{call: "upgrades graph=ring", change: ring + "DELETE FROM cut_upgrades", want: ""},
	{call: "moves", change: ring, want: "r,1,0,2.5 p,,1,1"},

	{call: "worst_scenarios", change: ring, want: "ring,,,q,,0.125,0.125,10 ring,,,p,q,0.125,0.25,9 ring,,,r,p,,0.375,9"},
	{call: "worst_scenarios run=3 top=1", change: ring, want: "ring,,,q,,0.125,0.125,10"},
	{call: "disconnecting_failures", change: ring, want: "ring,duct,duct,,,9"},
	{call: "limiting_links groups=[]", change: ring + withPole, want: "ring,p,r,2,2,0.6666666666666666,0.125 ring,p,q,4,1,0.3333333333333333,0.375"},
	{call: `limiting_links groups=[["ring","pole","r","q"]]`, change: ring + withPole, want: "ring,p,r,2,3,0.75,0.125 ring,p,q,4,1,0.25,0.375"},

	{call: "min_cut_between", change: ring, want: "p,r,12,p,r"},
	{call: "min_cut_between a=q b=p", change: ring, want: "q,p,12,p,r"},
	{call: "min_cut_between a=r b=q", change: ring, want: "r,q,16,q,r"},
	{call: "min_cut_between a=r", change: ring, want: "r,p,12,p,r"},
	{call: "min_cut_between a=p b=p", change: ring, want: ""},
	{call: "min_cut_between a=p b=z", change: ring, want: ""},

	{call: "crossing_demands", change: ring, want: "p,0,r,1,12,1"},
	{call: "crossing_demands cut=11", change: ring, want: "p,1,r,0,12,0.9230769230769231 r,0,p,1,1,0.07692307692307693"},
	{call: "crossing_demands", change: ring + byDay + "UPDATE cut_results SET scenario = '1'", want: "p,0,q,1,20,1"},
	{call: "crossing_demands", change: ring + byDay, want: "p,0,q,1,20,0.625 p,0,r,1,12,0.375"},
	{call: "recurring_links", change: ring, want: "ring,p,r,2,2,1"},
	{call: "recompute_cut cut=10", change: ring, want: "10,demand,2,8,8,1,1,8,0.75"},
	{call: "recompute_cut cut=10", change: ring + asArcs, want: "10,demand,1,2,8,0,1,2,0.75"},
	{call: "recompute_cut cut=11", change: ring, want: "11,partition,2,12,12,1,1,12,12"},
	{call: "score_partition graph=ring", change: ring, want: "ring,2,2,12,0,0.3333333333333333,0,12"},
	{call: "score_partition graph=ring", change: ring + asArcs + "ALTER TABLE edges ADD reverse_capacity; UPDATE edges SET reverse_capacity = 1 WHERE dst = 'q'",
		want: "ring,2,2,7,0,0.3333333333333333,0,12"},
}

func TestAFaultyRoutingIsNotProven(t *testing.T) {
	for _, c := range []struct{ params, change, want string }{
		{"upgraded=1", "", "Proven"},
		{"upgraded=1", "UPDATE cut_upgrades SET added = 1.9 WHERE dst = 'q'", "more than its capacity"},
		{"", "UPDATE edges SET capacity = 3.9999 WHERE src = 'p' AND dst = 'q'", "more than its capacity"},
		{"", "DELETE FROM edges WHERE src = 'r'", "more than its capacity"},
		{"", asArcs, "more than its capacity"},
		{"", "UPDATE cut_results SET direction = 'undirected'", "more than its capacity"},
		{"", "UPDATE cut_flows SET flow = 1e999 WHERE origin = 'r'", "more than its capacity"},
		{"", "UPDATE cut_flows SET flow = 5 WHERE src = 'q'", "comes from nowhere"},
		{"", "INSERT INTO cut_flows VALUES (9, 'r', 'q', 'r', -1)", "is negative"},
		{"", "DELETE FROM cut_flows WHERE origin = 'r'", "gets too little"},
		{"", "UPDATE cut_results SET rate_at_least = 0.5001", "gets too little"},
		{"", "INSERT INTO demands VALUES ('ring', 'p', 'new', 1e-9)", "gets too little"},
		{"", "INSERT INTO demands VALUES ('ring', 'r', 'p', 0.5)", "gets too little"},
		{"", `INSERT INTO demands VALUES ('ring', 'r', 'p', 0.5); UPDATE cut_runs SET options = '{"duplicates":"max"}'`, "Proven"},
		{"", byDay + "UPDATE cut_results SET scenario = '1'", "Proven"},
		{"", byDay + "UPDATE cut_results SET scenario = '2'", "gets too little"},
		{"", byDay + "UPDATE cut_results SET scenario = '01'", "no rows for this graph and scenario"},
		{"", "UPDATE cut_flows SET flow = 0.75 WHERE origin = 'r'", "do not add up"},
		{`no_transit=["q"]`, "", "without transit"},
		{`no_transit=["p","r"]`, "", "Proven"},
		{"", "CREATE TABLE nodes (node, transit)", "set :no_transit"},
		{"", "DELETE FROM cut_flows", "has no flows"},
		{"cut=10", "", "has no flows"},
		{"", "DELETE FROM demands", "no rows for this graph"},
		{"graph=line", "", "no run has solved"},
	} {
		_, path := fixture(t, ring+c.change)
		rows := inShell(t, path, "check_routing "+c.params)
		ok := map[string]any{"Proven": 1.0, "set :no_transit": nil}
		want, special := ok[c.want]
		if !special {
			want = 0.0
		}
		if len(rows) != 1 || rows[0]["ok"] != want || !strings.Contains(rows[0]["verdict"].(string), c.want) {
			t.Errorf("%s %s gave %v, want %q", c.params, c.change, rows, c.want)
		}
	}
}

func TestWhatNoRunStoredIsRefused(t *testing.T) {
	released, err := os.ReadFile("../testdata/schema-v1.sqlite")
	path := filepath.Join(t.TempDir(), "old.db")
	if err != nil || os.WriteFile(path, released, 0o600) != nil {
		t.Fatal("cannot copy the released database: ", err)
	}
	old := sqlx.MustOpen("sqlite3", path)
	defer old.Close()
	current, _ := fixture(t, "")
	refusal := func(db *sqlx.DB, name, want string) {
		statement, err := query.Parse(name, nil)
		if err == nil {
			_, err = statement.Run(t.Context(), db, io.Discard, query.CSV)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %q", name, err, want)
		}
	}
	refusal(old, "check_routing", "schema version 1")
	for name, flag := range map[string]string{
		"hottest_links": "demands", "upgrades": "--upgrade-to", "moves": "--start", "min_cut_between": "--cut-tree",
		"worst_scenarios": "--scenario-col", "disconnecting_failures": "--scenario-col", "limiting_links": "--scenario-col",
	} {
		refusal(old, name, "schema version 1")
		refusal(current, name, "; run with "+flag)
	}
}
