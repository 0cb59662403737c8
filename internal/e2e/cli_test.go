//go:build unix

package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWrongCallsExitWithTwo(t *testing.T) {
	d := newDesk(t)
	d.sql(edges(bar))
	for line, want := range map[string]string{
		"":                                "name a command",
		"rnu --db g.db":                   "did you mean run?",
		"help nothing":                    "nothing",
		"--nothing":                       "no flag --nothing",
		"run":                             "needs a graph",
		"run --edges e.csv":               "--out",
		"run --db":                        "--db",
		"run --db g.db --problem sparset": "did you mean sparsest?",
		"run --db g.db --problem sparsest,demand": "must be one of",
		"run --db g.db --probelm mincut":          "did you mean --problem?",
		"run --db g.db stray --top 2":             `"stray"`,
		"run --db g.db --out=":                    "--out needs a value",
		"run --db g.db --out --json":              "--out needs a value",
		"run --db g.db --edges a --edges b":       "--edges is given twice",
		"--db g.db run":                           "come after its name",
		"run --db g.db --top many":                "--top",
		"run --db g.db --threads -1":              "threads",
		"run --db g.db --bound maybe":             "on or off",
		"run --db g.db --keep-jtrees some":        "or all",
		"run --db g.db --time-limit soon":         "length of time",
		"run --db g.db --component biggest":       "all, largest",
		"run --db g.db --parts 4":                 "--problem partition",
		"run --db g.db --reuse 0":                 "count from 1",
		"run --db g.db --reuse 1 --samples 3":     "give --reuse or --samples, not both",
		"run --db g.db --edges e --edges-sql x":   "not both",
		"run --edges-sql x --out out":             "needs --db",
		"export --db g.db":                        "needs --out",
		"export --db g.db --out o --format cvs":   "parquet, csv, metis",
		"verify":                                  "needs --db",
		"verify --db g.db --run 0":                "count from 1",
		"prune --db g.db":                         "needs --keep",
		"prune --db g.db --keep -1":               "needs --keep",
		"completion tcsh":                         "bash, zsh, fish",
	} {
		d.cutsql(line).isRefused(2, want, "--help")
	}
}

func TestCommandsNeverCreateAMistypedDatabase(t *testing.T) {
	d := newDesk(t)
	d.sql(edges(bar))
	for _, line := range []string{"run", "verify", "prune --keep 1", "export --out out", "query latest_cuts", "report --out r.html"} {
		d.cutsql(line+" --db typo.db").isRefused(1, "typo.db does not exist")
	}
	d.cutsql("verify --db g.db").isRefused(1, "holds no runs")
	d.cutsql("export --db g.db --out out").isRefused(1, "holds no runs")
}

func TestFlagsMayFollowArguments(t *testing.T) {
	d := newDesk(t)
	d.sql(edges(bar))
	if got := d.ok("query", "-- a comment\nSELECT count(*) AS n FROM edges", "--db", "g.db", "--format=csv"); got != "n\n7\n" {
		t.Errorf("got %q", got)
	}
}

func TestSummaryOfTheExample(t *testing.T) {
	d := newDesk(t)
	d.must(os.CopyFS(d.dir, os.DirFS(filepath.Join(checkout, "testdata/network"))))
	run := d.cutsql("run --edges edges.csv --demands demands.csv --db g.db").exits(0)
	summary := run.stdout.String()
	d.contains(summary, "32 nodes", "demand: 0.75", "at most 0.75 times these demands", "carries at least 0.7",
		"Garnet – Ginkgo (100), Crane – Juniper (40), Comet – Dogwood (10)", "Alder, Birch", "sparsest: ", "balanced: ")
	if run.stderr.Len() > 0 {
		t.Errorf("away from a terminal, standard error has %q", &run.stderr)
	}
	_, next, _ := strings.Cut(summary, "Next:\n")
	d.contains(d.script(next), "Ginkgo")
}

func TestJSONMatchesTheTables(t *testing.T) {
	d := newDesk(t)
	d.sql(pairs("bar", "capacity", bar+" a-a") + "CREATE TABLE edges AS SELECT 'a,b' AS graph, * FROM bar UNION ALL SELECT 'bad', 1, 2, -1")
	printed := d.cutsql("run --db g.db --json --problem mincut --graph a,b --graph bad").exits(1).stdout.Bytes()
	if !json.Valid(printed) {
		t.Fatalf("not JSON: %s", printed)
	}
	d.sql("CREATE TABLE printed AS SELECT '" + strings.ReplaceAll(string(printed), "'", "''") + "' AS j")
	d.expect(`SELECT j ->> 'run_id', j ->> '$.graphs[0].graph', json_array_length(j, '$.graphs[0].notes'), j ->> '$.graphs[0].cuts[0].objective',
		json_type(j, '$.graphs[0].cuts[0].sparsity'), j ->> '$.failures[0].graph' FROM printed`, "1 a,b 1 1 null bad")
}

func TestProgressShowsOnATerminal(t *testing.T) {
	d := newDesk(t)
	d.need("script")
	d.write("e.csv", gridText(3))
	run := d.program("script", "-qec", "(sleep 1; cat e.csv) | TERM=xterm "+binary+" run --edges - --db g.db", os.DevNull)
	d.contains(run.exits(0).stdout.String(), "s reading\r\x1b[K", "\r\x1b[KGraph default")
}

func TestVersion(t *testing.T) {
	d := newDesk(t)
	d.sql(edges(bar))
	d.ok("run --db g.db")
	d.expect("SELECT 'cutsql version ' || version FROM cut_runs", strings.TrimSpace(d.ok("--version")))
}

func TestBashCompletes(t *testing.T) {
	d := newDesk(t)
	for line, want := range map[string]string{
		"ve": "verify", "run --keep-j": "--keep-jtrees", "run --problem mu": "multiway multicut", "export --db x --format m": "metis", "run --db g": "",
	} {
		got := d.script(`source <(cutsql completion bash); COMP_WORDS=(cutsql ` + line + `); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _cutsql || true; echo -n "${COMPREPLY[*]}"`)
		if got != want {
			t.Errorf("%q completes to %q, want %q", line, got, want)
		}
	}
}
