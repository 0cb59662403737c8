//go:build unix

package e2e

import (
	"strings"
	"testing"
)

func TestExportsGiveTheirMinimumCut(t *testing.T) {
	const lines = "/L1,1,2,300/L2,2,3,400/L3,3,1,500"
	for _, c := range []struct{ text, flags, want, note string }{
		{"line,from_bus,to_bus,capacity" + lines, "", "3 700", "ends: from_bus, to_bus"},
		{"code,here,there,capacity" + lines, "", "3 700", "one set of ids"},
		{"from,to,weight,capacity_mw/a,b,1,300/b,c,2,400/c,a,3,500", "", "3 3", "capacity_mw"},
		{"from,to,capacity_mw/a,b,300/b,c,400/c,a,500", "", "3 700", "capacity_mw"},
		{";P;Q;R/P;0;4;2/Q;4;0;7/R;2;7;0", "", "3 6", "matrix"},
		{"0,4,2/4,0,7/2,7,0", "--layout matrix", "3 6", "matrix"},
		{"a b {'weight': 9}/b c {'weight': 3}/a c {'weight': 4}", "", "3 7", ""},
		{"(0, 0) (0, 1) 5/(0, 1) (1, 1) 2/(1, 1) (1, 0) 4/(1, 0) (0, 0) 3", "", "4 5", ""},
		{"a;b;c/b;c;d/d;a;c", "--layout adjacency", "4 3", ""},
		{`"from" "to" "weight"/"1" 1 2 5/"2" 2 3 6/"3" 3 1 7`, "", "3 11", "row's name"},
		{"% bip unweighted/1 2/2 1", "", "4 0", "bipartite"},
		{"4 0////", "", "4 0", ""},
	} {
		t.Run(c.text, func(t *testing.T) {
			d := newDesk(t)
			d.write("rows", strings.ReplaceAll(c.text, "/", "\n")+"\n")
			d.ok("run --db g.db --edges rows --problem mincut " + c.flags)
			d.contains(d.rows("g.db", "SELECT notes FROM cut_graphs"), c.note)
			d.ok("import --db g.db rows " + c.flags)
			d.ok("run --db g.db --problem mincut")
			d.expect("SELECT nodes, objective FROM cut_graphs JOIN cut_results USING (run_id)", c.want+"; "+c.want)
		})
	}
}

func TestInspectShowsTheReadingAndChangesNothing(t *testing.T) {
	d := newDesk(t)
	d.write("lines.csv", "name,bus0,bus1,s_nom,length\nL1,a,b,300,1.5\nL2,b,c,400,2\n")
	d.write("trips.csv", "o,d,trips\na,c,-1\n")
	d.sql("CREATE TABLE links AS SELECT 'x' AS u, 'y' AS v, 7 AS mbps, 3 AS reverse_capacity")
	before := len(d.snapshot())
	d.contains(d.ok("inspect lines.csv"), "2 rows of edges\nends: bus0, bus1; capacity: none, so 1; unused numbers: s_nom, length\n",
		"3 nodes, 2 edges, 1 component; direction: undirected", "src (bus0)  dst (bus1)\na           b\n")
	d.contains(d.ok("inspect --db g.db links --capacity-col mbps"), "1 edge (2 arcs)", "direction: directed", "capacity (mbps)")
	d.contains(d.ok("inspect --as demands trips.csv --demand-col none"), "1 row of demands")
	d.cutsql("inspect --as demands trips.csv").isRefused(1, "line 2", "negative")
	d.cutsql("inspect lost.csv").isRefused(1, "lost.csv")
	d.cutsql("inspect --db lost.db edges").isRefused(1, "lost.db")
	d.cutsql("inspect").isRefused(2, "one source")
	if len(d.snapshot()) != before {
		t.Error("inspect made a file")
	}
}
