package queries_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/app/query"
	"github.com/cutsql/cutsql/internal/option"
)

const nodes = 9

// network is a ring both ways with random chords, repeated rows and two matrices.
// Node 0 has no transit and no demand. An odd seed gives ids as text.
func network(t *testing.T, seed uint64, change, options string) (*sqlx.DB, string) {
	t.Helper()
	random, path := rand.New(rand.NewPCG(seed, 1)), filepath.Join(t.TempDir(), "net.db")
	db := sqlx.MustOpen("sqlite3", path+"?_sync=0")
	t.Cleanup(func() { db.Close() })
	db.MustExec(fmt.Sprintf(`CREATE TABLE edges (src %[1]s, dst %[1]s, capacity); CREATE TABLE demands (scenario, src, dst, demand);
		CREATE TABLE nodes (node, transit); INSERT INTO nodes VALUES (0, 0);
		CREATE TABLE terminals (node, label); INSERT INTO terminals VALUES (2, 'a'), (6, 'b');
		CREATE TABLE failures (scenario, src, dst); INSERT INTO failures VALUES ('x', 1, 2), ('x', 5, 4), ('y', 3, 2), ('y', 7, 8), ('z', 5, 6)`,
		[]string{"INTEGER", "TEXT"}[seed%2]))
	for v := range nodes {
		for _, ends := range [][2]int{{v, (v + 1) % nodes}, {(v + 1) % nodes, v}, {v, random.IntN(nodes)}} {
			db.MustExec("INSERT INTO edges VALUES (?, ?, ?)", ends[0], ends[1], 1+random.IntN(20))
			db.MustExec("INSERT INTO demands VALUES (?, ?, ?, ?)", v%2, 1+random.IntN(nodes-1), 1+random.IntN(nodes-1), 1+random.IntN(9))
		}
	}
	db.MustExec(change + ";SELECT 1")
	set, err := option.FromStored(options)
	if err == nil {
		_, err = job.Run(t.Context(), db, job.Request{Options: set})
	}
	if err != nil {
		t.Fatal(options, err)
	}
	return db, path
}

func TestQueriesAgreeWithRuns(t *testing.T) {
	const closed = " no_transit=[0]"
	for seed, c := range []struct{ change, options string }{
		{"", `"upgrade_to": 3`},
		{"", `"duplicates": "max", "scenario_col": "scenario"`},
		{"", `"direction": "duplex", "upgrade_to": 5`},
		{"", `"direction": "duplex", "duplicates": "max"`},
		{"", `"direction": "directed", "scenario_col": "scenario"`},
		{"", `"direction": "directed", "duplicates": "max", "upgrade_to": 3`},
		{"ALTER TABLE edges ADD directed; UPDATE edges SET directed = iif(rowid % 2, 'false', NULL)", `"seed": 1`},
		{"ALTER TABLE edges ADD reverse_capacity; UPDATE edges SET reverse_capacity = rowid % 4 - 1 WHERE rowid % 5", `"seed": 1`},
		{"INSERT INTO edges VALUES (20, 21, 1); INSERT INTO demands VALUES (0, 20, 21, 9)", `"component": "largest"`},
		{"", `"direction": "duplex", "scenario_col": "scenario", "capacity_col": "capacity", "demand_col": "demand"`},
	} {
		db, path := network(t, uint64(seed), c.change, `{"problem": ["demand", "multiway", "partition"], "top": 2, "keep_proof": true, `+c.options+`}`)
		summed := !strings.Contains(c.options, "max") // crossing_demands and score_partition count every row
		both := func(call, forShell string) [2][]row {
			return [2][]row{decode(t, run(t, db, call, query.JSON)), inShell(t, path, call+forShell)}
		}
		var cuts []struct {
			ID                  int `db:"cut_id"`
			Problem             string
			Capacity, Objective float64
			Links               float64
			Planned             bool
		}
		if err := db.Select(&cuts, `SELECT cut_id, problem, capacity, objective, upgrade_to IS NOT NULL AS planned,
			(SELECT count(*) FROM cut_edges AS e WHERE e.cut_id = r.cut_id) AS links FROM cut_results AS r`); err != nil {
			t.Fatal(err)
		}
		for _, cut := range cuts {
			got := both(fmt.Sprint("recompute_cut cut=", cut.ID), "")
			if own, shell := got[0][0], got[1][0]; own["agrees"] != 1.0 || own["links"] != cut.Links ||
				shell["agrees"] != 1.0 && (shell["agrees"] != nil || cut.Problem == "partition") {
				t.Errorf("%s: recompute_cut gives %v", c, got)
			}
			if cut.Problem != "demand" {
				continue
			}
			crossing := 0.0
			for _, r := range decode(t, run(t, db, fmt.Sprint("crossing_demands cut=", cut.ID), query.JSON)) {
				crossing += r["demand"].(float64)
			}
			if summed && math.Abs(cut.Capacity/crossing-cut.Objective) > 1e-9 {
				t.Errorf("%s: a demand of %g crosses %+v", c, crossing, cut)
			}
		}
		db.MustExec("CREATE TABLE my_partition AS SELECT node, part FROM cut_members JOIN cut_results USING (cut_id) WHERE problem = 'partition' AND rank = 1")
		for _, rows := range both("score_partition", "") {
			if summed && rows[0]["capacity"] != rows[0]["cutsql_capacity"] {
				t.Errorf("%s: score_partition gives %v", c, rows)
			}
		}
		expectOK := func(call string, want float64) {
			for _, rows := range both(call, closed) {
				if rows[0]["ok"] != want {
					t.Errorf("%s: %s gives %v, want ok = %g", c, call, rows, want)
				}
			}
		}
		if expectOK("check_routing", 1); cuts[0].Planned {
			expectOK("check_routing upgraded=1", 1)
		}
		db.MustExec("UPDATE cut_flows SET flow = 0.999 * flow; UPDATE link_loads SET load = 0.999 * load")
		expectOK("check_routing", 0)
	}
}

func TestTransitIsCheckedAgainstTheNodes(t *testing.T) {
	db, _ := network(t, 1, "", `{"problem": "demand", "keep_proof": true}`)
	db.MustExec("INSERT INTO nodes SELECT src, 0 FROM cut_flows WHERE src <> origin LIMIT 1")
	if got := decode(t, run(t, db, "check_routing", query.JSON))[0]; got["ok"] != 0.0 || got["trespassing"] == 0.0 {
		t.Errorf("got %v", got)
	}
}

func TestLimitingLinksLeaveOutWhatFailed(t *testing.T) {
	for seed, fail := range []string{"links", "nodes"} {
		db, _ := network(t, uint64(seed), "", `{"problem": "demand", "direction": "directed", "scenario_col": "scenario", "failures": "failures", "fail": "`+fail+`"}`)
		groups := map[any][]string{"x": {"1 2", "4 5"}, "y": {"2 3", "7 8"}, "z": {"5 6"}}
		want, got := map[string]float64{}, map[string]float64{}
		for _, s := range decode(t, run(t, db, "worst_scenarios top=-1", query.JSON)) {
			lost := append(slices.Clone(groups[s["failure"]]), fmt.Sprintf("%v %v", s["failed_src"], s["failed_dst"]))
			for _, e := range decode(t, run(t, db, fmt.Sprint("crossing_links cut=", s["cut_id"]), query.JSON)) {
				arc := fmt.Sprintf("%v %v", e["src"], e["dst"])
				if !slices.ContainsFunc([]string{arc, fmt.Sprintf("%v %v", e["dst"], e["src"]), fmt.Sprintf("%v <nil>", e["src"]), fmt.Sprintf("%v <nil>", e["dst"])},
					func(name string) bool { return slices.Contains(lost, name) }) {
					want[arc]++
				}
			}
		}
		for _, e := range decode(t, run(t, db, "limiting_links", query.JSON)) {
			got[fmt.Sprintf("%v %v", e["src"], e["dst"])] = e["scenarios"].(float64)
		}
		if diff := cmp.Diff(want, got); diff != "" || len(want) == 0 {
			t.Errorf("--fail %s (-want +got):\n%s", fail, diff)
		}
	}
}

// The tree is nearly a path, on which a join of the two climbs row by row would compare 10⁸ pairs.
func TestMinCutOnADeepTree(t *testing.T) {
	const size = 20_000
	parent := func(v int) int { return max(0, v-1-v%7/6) }
	capacity := func(v int) float64 { return float64(1 + v*7919%100_003) }
	for _, id := range []string{"", "'' || "} {
		db, path := fixture(t, fmt.Sprintf(`WITH RECURSIVE n (v) AS (SELECT 1 UNION ALL SELECT v + 1 FROM n WHERE v < %d)
			INSERT INTO cut_tree SELECT 2, 'line', %[2]sv, %[2]smax(0, v - 1 - v %% 7 / 6), 1 + v * 7919 %% 100003 FROM n`, size, id))
		for _, pair := range [][2]int{{size, 0}, {size - 1, size - 30}, {705, 706}} {
			want := math.Inf(1)
			for a, b := pair[0], pair[1]; a != b; a, b = min(a, b), parent(max(a, b)) {
				want = min(want, capacity(max(a, b)))
			}
			call := fmt.Sprintf("min_cut_between a=%d b=%d", pair[0], pair[1])
			for _, rows := range [][]row{decode(t, run(t, db, call, query.JSON)), inShell(t, path, call)} {
				if len(rows) != 1 || rows[0]["capacity"] != want {
					t.Errorf("%s gives %v, want %g", call, rows, want)
				}
			}
		}
	}
}
