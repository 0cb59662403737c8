//go:build unix

package e2e

import "testing"

// newest is SQL for the members of the newest cut.
const newest = " FROM cut_members WHERE cut_id = (SELECT max(cut_id) FROM cut_results) "

func TestARepairKeepsItsPartsAndOutlivesItsStart(t *testing.T) {
	d := newDesk(t)
	d.sql(edges(bar) + "CREATE TABLE today (node, part); INSERT INTO today VALUES ('a', 1), ('b', 1), ('d', 1), ('c', 0), ('e', 0), ('gone', 0)")
	d.contains(d.ok("run --db g.db --problem partition --start today"), "The start cut a capacity of 4, and 40% of its weight", "c (part 0 to 1)", "1 new node")
	d.expect("SELECT node, coalesce(from_part, '-'), to_part FROM cut_moves", "c 0 1; d 1 0; f - 0")
	d.contains(d.ok("run --db g.db --problem partition --start today --max-moved 0"), "No node moves")
	d.ok("run --db g.db --problem partition --start 1 --parts 3 --imbalance 0")
	d.expect("SELECT count(*)"+newest+"GROUP BY part", "2; 2; 2")
	d.ok("run --db g.db --problem partition --start 3")
	d.expect("SELECT parts, moved FROM cut_results WHERE run_id = 4", "3 0")
	d.ok("verify --db g.db")
	d.ok("prune --db g.db --keep 1")
	d.ok("verify --db g.db")
	d.cutsql("run --db g.db --problem partition --max-moved 0.1").isRefused(2, "--max-moved needs --start")
}

func TestConstraintsAreMetOrRefusedByName(t *testing.T) {
	d := newDesk(t)
	d.sql(edges(bar) + `CREATE TABLE pins (node, part); INSERT INTO pins VALUES ('a', 1), ('f', 0);
		CREATE TABLE nodes (node, cpu, disk); INSERT INTO nodes VALUES ('a', 1, 3), ('b', 1, 3), ('c', 1, 0), ('d', 1, 0), ('e', 1, 0), ('f', 1, 0)`)
	line := "run --db g.db --problem partition --imbalance 0 "
	d.ok(line + "--fixed pins --part-sizes 2,1 --connected")
	d.expect("SELECT group_concat(node, '')"+newest+"GROUP BY part", "cdef; ab")
	d.ok(line + "--weight-col cpu --weight-col disk")
	d.expect("SELECT count(DISTINCT part)"+newest+"AND node IN ('a', 'b')", "2")
	d.contains(d.ok(line+"--parts 1"), "the one part", "Proven optimal")
	d.contains(d.ok("run --db g.db --problem balanced --connected --problem separator --keep-proof"), "Removing 1 node (weight 1)")
	d.ok("verify --db g.db")
	d.sql("INSERT INTO pins VALUES ('b', 1), ('c', 1), ('d', 1)")
	d.contains(d.cutsql("verify --db g.db").exits(1).stdout.String(), "changed: the fixed nodes")
	d.cutsql(line+"--fixed pins").isRefused(1, "no such cut exists", "part 1", `"a"`)
}

func TestGraphCutTakesDirectionAndConstraints(t *testing.T) {
	d := newDesk(t)
	d.sql(edges(ring))
	for _, c := range []struct{ options, path, want string }{
		{`"direction": "directed", "demands": [["c", "a", 2]]`, "rate_at_most", "2.5"},
		{`"direction": "duplex", "demands": [["a", "c", 5]], "nodes": [["b", 1, 0]]`, "rate_at_most", "1"},
		{`"demands": [["b", "a", 20]], "upgrade_to": 1`, "upgrade.cut_upgrades[0].dst", "b"},
		{`"demands": [["a", "c", 5, "x"], ["a", "c", 10, "y"]], "failures": [["f", "a", "b"]]`, "scenarios[3].rate_at_most", "0.5"},
		{`"problem": "partition", "fixed": [["a", 1], ["b", 0]], "part_sizes": [1, 1]`, "members[3].part", "1"},
		{`"problem": "partition", "start": [["a", 0], ["b", 0], ["c", 0], ["d", 1]], "max_moved": 0.25`, "moves[0].to_part", "1"},
		{`"problem": "mincut", "cut_tree": true`, "cut_tree[2].capacity", "10"},
	} {
		got := d.ok("query --db g.db --format csv", "SELECT graph_cut(src, dst, capacity, '{"+c.options+"}') ->> '$."+c.path+"' AS x FROM edges")
		if got != "x\n"+c.want+"\n" {
			t.Errorf("%s gives %q for %s, want %s", c.options, got, c.path, c.want)
		}
	}
}
