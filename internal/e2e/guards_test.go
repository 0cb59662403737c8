//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestNewerSchemaIsRefusedUntouched(t *testing.T) {
	d := newDesk(t)
	d.sql(grid(200))
	d.ok("run --db g.db" + quick)
	d.sql("UPDATE cutsql_meta SET value = '99' WHERE key = 'schema_version'")
	for _, line := range []string{"run" + endless, "verify", "prune --keep 0", "export --out out", "export --out out --format metis"} {
		d.cutsql(line+" --db g.db").isRefused(1, "version 99", "upgrade")
	}
}

func TestReplacedResultTableIsRefusedUntouched(t *testing.T) {
	d := newDesk(t)
	d.sql(grid(200))
	d.ok("run --db g.db" + quick)
	d.sql("DROP TABLE cut_edges; CREATE TABLE cut_edges AS SELECT 1 AS cut_id, 'mine' AS note")
	for _, line := range []string{"run" + endless, "prune --keep 0"} {
		d.cutsql(line+" --db g.db").isRefused(1, "cut_edges is not as cutsql made it")
	}
}

func TestFirstVersionStillOpensWhole(t *testing.T) {
	d := newDesk(t)
	content, err := os.ReadFile(filepath.Join(checkout, "testdata/schema-v1.sqlite"))
	d.must(err)
	d.write("g.db", string(content))
	d.contains(d.ok("verify --db g.db"), "run 1: ok: 4 cuts of 2 graphs")
	d.ok("run --db g.db --reuse 1 --problem conductance")
	d.ok("export --db g.db --out out")
	d.ok("verify --db g.db")
	d.expect("SELECT problem, count(*), printf('%.4g', min(objective)) FROM latest_cuts GROUP BY 1", "conductance 2 0.1429; demand 2 0.25; mincut 2 1")
}

func TestSecondVersionStillOpensWhole(t *testing.T) {
	d := newDesk(t)
	d.write("g.db", d.page("testdata/schema-v2.sqlite"))
	stored := map[string]string{}
	for table := range strings.SplitSeq(d.rows("g.db", "SELECT name FROM sqlite_master WHERE type = 'table' AND name <> 'cutsql_meta'"), "; ") {
		columns := d.rows("g.db", "SELECT group_concat(name) FROM pragma_table_info('"+table+"')")
		query := "SELECT " + columns + " FROM " + table
		if stored[query] = d.rows("g.db", query); stored[query] == "" {
			t.Errorf("the sample has no rows in %s", table)
		}
	}
	d.contains(d.ok("verify --db g.db"), "run 5: ok: 2 cuts of 1 graph recomputed, and 2 lower bounds proven again", "run 6: ok")
	d.ok("report --db g.db --run 1 --out report.html")
	d.ok("run --db g.db --reuse 1 --problem conductance")
	d.ok("run --db g.db --problem partition --parts 4 --start 4")
	d.ok("export --db g.db --out out")
	d.ok("verify --db g.db")
	for query, before := range stored {
		after := strings.Split(d.rows("g.db", query), "; ")
		for row := range strings.SplitSeq(before, "; ") {
			if !slices.Contains(after, row) {
				t.Fatalf("%s has lost the row %s", query, row)
			}
		}
	}
}

func TestInputQueriesCannotWrite(t *testing.T) {
	d := newDesk(t)
	d.sql(edges(bar) + demands("a-f"))
	for _, query := range []string{
		"DELETE FROM edges RETURNING src, dst", "SELECT * FROM edges; DROP TABLE edges", "DROP TABLE edges; SELECT * FROM demands",
		"VACUUM INTO 'copy.db'", "ATTACH 'other.db' AS other", "PRAGMA journal_mode = wal", "COMMIT; DELETE FROM edges",
	} {
		d.cutsql("run --db g.db --edges-sql", query).isRefused(1, "--edges-sql")
		d.cutsql("run --db g.db --demands-sql", query).isRefused(1, "--demands-sql")
	}
}

func TestDamagedFilesAreNamed(t *testing.T) {
	d := newDesk(t)
	d.sql(grid(60))
	d.ok("run --db g.db --out out" + quick)
	d.write("e.csv", gridText(60))
	d.program("gzip", "e.csv").exits(0)
	for _, name := range []string{"out/jtree_edges.parquet", "e.csv.gz", "g.db"} {
		whole := d.read(name)
		d.write(name, whole[:len(whole)/2])
		if name == "g.db" {
			d.cutsql("run --db g.db").isRefused(1, name)
		} else {
			d.cutsql("run --db new.db --edges "+name).isRefused(1, name)
		}
	}
}

func TestInputPastTheLimitsIsRefusedInLittleMemory(t *testing.T) {
	d := newDesk(t)
	const memory = "-d 400000" // KiB
	for name, content := range map[string]string{
		"huge.graph":  "1000000000000 1\n2\n1\n",
		"huge.mtx":    "%%MatrixMarket matrix coordinate pattern symmetric\n1000000000000 1000000000000 1\n2 1\n",
		"huge.dimacs": "p edge 1000000000000 1\ne 1 2\n",
	} {
		d.write(name, content)
		d.under(memory, "run --db g.db --edges "+name).isRefused(1, name, "limit")
	}
	d.write("e.csv", gridText(3))
	d.under(memory, "run --db g.db --edges e.csv").exits(0)
}
