//go:build unix

package e2e

import (
	"os"
	"strings"
	"testing"
)

func TestVerifyTellsAChangedGraphFromADamagedResult(t *testing.T) {
	d := newDesk(t)
	d.sql(edges(bar) + demands("a-f:4") + "CREATE TABLE terminals AS SELECT 'a' AS node UNION SELECT 'f'")
	d.ok("run --db g.db --problem demand --problem multiway --problem sparsest --core-size 2")
	sound := d.read("g.db")
	for change, want := range map[string]string{
		"UPDATE edges SET capacity = 2 WHERE src = 'a'":                  "changed: the graph has changed",
		"INSERT INTO edges VALUES ('f', 'g', 1)":                         "changed: the graph has changed: it had 6 nodes",
		"UPDATE edges SET capacity = -1":                                 "changed: the graph has changed, and is now refused",
		"UPDATE demands SET demand = 5":                                  "changed: the demands have changed",
		"UPDATE terminals SET node = 'e' WHERE node = 'f'":               "changed: the terminals have changed",
		"DROP TABLE edges":                                               "unreadable: ",
		"UPDATE cut_members SET part = 1 - part WHERE node = 'b'":        "damaged: cut 1",
		"UPDATE cut_members SET part = 9 WHERE node = 'b'":               "damaged: cut 1",
		"UPDATE cut_members SET node = 'z' WHERE node = 'b'":             "damaged: cut 1",
		"DELETE FROM cut_members WHERE cut_id = 2 AND node = 'a'":        "damaged: cut 2",
		"DELETE FROM cut_edges WHERE cut_id = 3":                         "damaged: cut 3",
		"UPDATE cut_results SET capacity = 1.001":                        "capacity is stored as 1.001",
		"UPDATE cut_results SET objective = 9, sparsity = 9, gap = NULL": "damaged: cut 1",
		"UPDATE cut_results SET lower_bound = 2":                         "above the objective",
		"UPDATE cut_results SET balance = 0.4":                           "balance is stored as 0.4",
		"UPDATE cut_results SET rank = 2":                                "rank",
		"UPDATE cut_graphs SET edges = 8":                                "damaged: the counts",
		"DELETE FROM cut_graphs":                                         "damaged: cut 1",
		"DELETE FROM cut_results":                                        "damaged: the graph has no rows",
		"DELETE FROM jtree_edges WHERE NOT in_core":                      "damaged: j-tree 0 does not fit",
		"UPDATE cut_runs SET options = '{'":                              "damaged: the options of run 1 are damaged",
	} {
		d.write("g.db", sound)
		d.sql(change)
		got := d.cutsql("verify --db g.db").exits(1).stdout.String()
		if !strings.Contains(got, want) || strings.Contains(got, "changed:") == strings.Contains(got, "damaged:") && !strings.Contains(got, "unreadable:") {
			t.Errorf("after %s:\n got: %swant: %s", change, got, want)
		}
	}
	d.write("g.db", sound)
	d.sql("DELETE FROM edges WHERE src = 'a'; DELETE FROM cut_edges")
	d.contains(d.cutsql("verify --db g.db --json").exits(1).stdout.String(), `"status": "changed"`, `"status": "damaged"`)
}

func TestVerifyFindsTheInputAfterAMove(t *testing.T) {
	d := newDesk(t)
	d.write("project/data/e.csv", gridText(3))
	run := d.cutsql("run --db g.db --edges data/*.csv --problem mincut")
	run.Dir = d.path("project")
	run.exits(0)
	d.ok("verify --db project/g.db")
	d.write("alone/g.db", d.read("project/g.db"))
	d.ok("verify --db alone/g.db")
	d.must(os.Rename(d.path("project"), d.path("moved")))
	d.ok("verify --db moved/g.db")
	d.contains(d.cutsql("verify --db alone/g.db").exits(1).stdout.String(), "unreadable", "data/*.csv")
}

func TestVerifySaysThatStandardInputIsGone(t *testing.T) {
	d := newDesk(t)
	run := d.cutsql("run --db g.db --edges -")
	run.Stdin = strings.NewReader(gridText(3))
	run.exits(0)
	d.contains(d.cutsql("verify --db g.db").exits(1).stdout.String(), "standard input")
}

func TestPruneKeepsTheNewestAndNeverRepeatsAnID(t *testing.T) {
	d := newDesk(t)
	d.sql(edges(bar))
	before := d.read("g.db")
	if d.contains(d.ok("prune --db g.db --keep 0"), "Removed 0 runs"); d.read("g.db") != before {
		t.Error("pruning a database without results changed it")
	}
	for _, problem := range []string{"mincut", "sparsest", "mincut"} {
		d.ok("run --db g.db --problem " + problem)
	}
	d.expect("SELECT run_id, problem FROM latest_cuts ORDER BY 1", "2 sparsest; 3 mincut")
	d.contains(d.ok("prune --db g.db --keep 1"), "Removed 2 runs")
	d.expect("SELECT run_id FROM cut_runs", "3")
	d.expect("PRAGMA foreign_key_check", "")
	d.ok("verify --db g.db")
	d.ok("prune --db g.db --keep 0")
	d.expect("SELECT count(*) FROM cut_members UNION SELECT count(*) FROM jtree_edges UNION SELECT count(*) FROM cut_graphs", "0")
	d.ok("run --db g.db --problem mincut")
	d.expect("SELECT run_id, cut_id, (SELECT count(*) FROM edges) FROM cut_results", "4 4 7")
}

func TestVerifyProvesEveryKeptBoundAgain(t *testing.T) {
	d := newDesk(t)
	const all = " --keep-proof --problem sparsest --problem balanced --problem conductance --problem mincut --problem partition " +
		"--problem separator --problem multiway --problem multicut --problem demand"
	for _, side := range []int{3, 12} { // by enumeration, and by certificates
		d.write("g.db", "")
		d.sql(grid(side) + `CREATE TABLE demands AS SELECT 0 AS src, 8 AS dst UNION SELECT 2, 6 UNION SELECT 1, 7;
			CREATE TABLE terminals AS SELECT 0 AS node UNION SELECT 8; CREATE TABLE three AS SELECT * FROM terminals UNION SELECT 5;
			CREATE TABLE heavy AS SELECT DISTINCT src AS node, 0.1 + src % 3 AS weight, src <> 4 AS transit FROM edges`)
		d.ok("run --db g.db" + all)
		d.ok("run --db g.db --direction directed --nodes heavy --part-sizes 1,2 --imbalance 0.2 --connected" + all)
		d.ok("run --db g.db --keep-proof --terminals three --problem multiway")
		d.ok("run --db g.db --keep-proof --terminals none --problem separator --nodes heavy --balance 0.4")
		d.contains(d.ok("verify --db g.db"), "run 1: ok: 9 cuts of 1 graph recomputed, and 9 lower bounds proven again")
	}
	sound := d.read("g.db")
	for _, change := range []string{
		"UPDATE cut_results SET lower_bound = objective, gap = 1 WHERE gap > 1.01",
		"UPDATE cut_proofs SET certificate = substr(certificate, 1, length(certificate) - 3)",
		"DELETE FROM cut_proofs",
	} {
		d.write("g.db", sound)
		d.sql(change)
		d.contains(d.cutsql("verify --db g.db").exits(1).stdout.String(), "the proof of lower_bound")
	}
}

func TestAGapIsProvenOrTheRunSaysThatItIsNot(t *testing.T) {
	d := newDesk(t)
	d.sql(grid(20))
	d.ok("run --db g.db --problem balanced --effort fast")
	d.ok("run --db g.db --problem balanced --effort fast --gap 1.01 --keep-proof")
	d.expect("SELECT gap <= 1.01 FROM cut_results", "0; 1")
	d.contains(d.cutsql("run --db g.db --problem partition --parts 9 --gap 1 --time-limit 300ms --keep-proof").exits(0).stderr.String(), "the gap of 1 was not reached")
	d.ok("verify --db g.db")
	d.cutsql("run --db g.db --gap 1.1 --bound off").isRefused(2, "bound off")
	d.cutsql("run --db g.db --gap 0.05").isRefused(2, "such as 1.05")
}
