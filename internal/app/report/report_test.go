package report

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage"
)

// bar is two triangles joined by c-d, with demands, terminals and positions.
const bar = `
CREATE TABLE edges (src, dst, capacity);
INSERT INTO edges VALUES ('a','b',5), ('b','c',5), ('c','a',5), ('d','e',5), ('e','f',5), ('f','d',5), ('c','d',2);
CREATE TABLE demands (src, dst, demand);
INSERT INTO demands VALUES ('a','f',6), ('b','e',2), ('a','b',1);
CREATE TABLE terminals (node, label);
INSERT INTO terminals VALUES ('a','west'), ('f','east');
CREATE TABLE nodes (node, x, y);
INSERT INTO nodes VALUES ('a',0,0), ('b',0,2), ('c',1,1), ('d',3,1), ('e',4,2), ('f',4,0);`

// grid has ids as text, which are not numbered in the order of their bytes.
func grid(width, height int) string {
	return fmt.Sprintf(`CREATE TABLE edges (src TEXT, dst TEXT);
		WITH RECURSIVE n (v) AS (SELECT 0 UNION ALL SELECT v + 1 FROM n WHERE v + 1 < %[1]d * %[2]d)
		INSERT INTO edges SELECT v, v - 1 FROM n WHERE v %% %[1]d > 0 UNION ALL SELECT v, v - %[1]d FROM n WHERE v >= %[1]d`, width, height)
}

// solved makes a database, and a run for each set of options.
func solved(t *testing.T, input string, runs ...string) *sqlx.DB {
	t.Helper()
	db := sqlx.MustOpen("sqlite3", ":memory:")
	t.Cleanup(func() { db.Close() })
	db.SetMaxOpenConns(1)
	db.MustExec(input)
	for _, text := range runs {
		options, err := option.FromStored(text)
		if err == nil {
			_, err = job.Run(t.Context(), db, job.Request{Options: options})
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return db
}

func pageOf(t *testing.T, db *sqlx.DB, request Request) string {
	t.Helper()
	report, err := Make(t.Context(), db, request)
	if err != nil {
		t.Fatal(err)
	}
	if bad := regexp.MustCompile(`NaN|Inf\b|ZgotmplZ`).Find(report.HTML); bad != nil {
		t.Errorf("the page holds %s", bad)
	}
	return string(report.HTML)
}

// expect looks in a page's text for each phrase, and for the absence of those that start with "!".
func expect(t *testing.T, html string, phrases ...string) {
	t.Helper()
	_, body, _ := strings.Cut(html, "<body>")
	body = strings.ReplaceAll(body, "&#43;", "+")
	text := strings.Join(strings.Fields(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(body, " ")), " ")
	for _, phrase := range phrases {
		if sought, absent := strings.CutPrefix(phrase, "!"); strings.Contains(text, sought) == absent {
			t.Errorf("the page fails %q:\n%.3000s", phrase, text)
		}
	}
}

func TestACutIsShownWhole(t *testing.T) {
	db := solved(t, bar, `{"problem": "demand", "top": 3}`)
	cuts, err := storage.Cuts(t.Context(), db, 1)
	if err != nil {
		t.Fatal(err)
	}
	html := pageOf(t, db, Request{})
	expect(t, html, "at most 0.25 times these demands", "Gap 1. Proven optimal.", "Capacity ÷ demand 0.25", "Crossing demand 8", "x and y",
		"1 crossing link Between And Capacity Share c d 2 100%", "Share a f 6 75% b e 2 25%", "Part 1 3 50% d, e, f",
		"Ranked alternatives 2 These links carry at most "+words.Number(cuts[1].Objective))
	if again := pageOf(t, db, Request{}); again != html {
		t.Error("a second report differs")
	}
}

func TestNodesAreDrawnAtTheirPositions(t *testing.T) {
	for _, scale := range []string{"1", "1e-300", "4e307"} {
		html := pageOf(t, solved(t, bar+"UPDATE nodes SET x = x * "+scale+", y = y * "+scale, `{"problem": "mincut"}`), Request{})
		at := map[string][2]int{}
		for _, dot := range regexp.MustCompile(`d="M(\d+ \d+)h0"><title>(\w):`).FindAllStringSubmatch(html, -1) {
			var x, y int
			if _, err := fmt.Sscan(dot[1], &x, &y); err != nil {
				t.Fatal(err)
			}
			at[dot[2]] = [2]int{x, y}
		}
		a, b, f := at["a"], at["b"], at["f"]
		if width, height := f[0]-a[0], a[1]-b[1]; a[0] != b[0] || a[1] != f[1] || height < 100 || width < 2*height-2 || width > 2*height+2 {
			t.Errorf("at scale %s the nodes lie at %v", scale, at)
		}
	}
}

func TestEveryProblemIsShown(t *testing.T) {
	db := solved(t, bar+"UPDATE nodes SET x = NULL, y = NULL WHERE node = 'e'", `{"problem": ["`+strings.Join(problems.Names(), `", "`)+`"]}`)
	html := pageOf(t, db, Request{})
	for _, name := range problems.Names() {
		p, _ := problems.Named(name)
		expect(t, html, name+" "+p.Question)
	}
	expect(t, html, "Part 0: east 3 50% d, e, f")
}

func TestTheNewestRunOfEachProblemIsShown(t *testing.T) {
	db := solved(t, bar, `{"problem": "mincut"}`, `{"problem": "sparsest"}`, `{"problem": "mincut"}`)
	expect(t, pageOf(t, db, Request{}), "run 3", "run 2", "!run 1")
	expect(t, pageOf(t, db, Request{Run: 1, Graphs: []string{"default"}}), "run 1", "!run 2")
}

func TestChangedInputIsNeverDrawn(t *testing.T) {
	const links, unrouted = "Share c d 2 100%", "DELETE FROM link_loads;"
	for _, c := range []struct {
		keep, change string
		want         []string
	}{
		{"0", "DROP TABLE edges", []string{"stored results alone", "Laid out from the links", "c – d: load 2 of 2", links, "!crossing demands"}},
		{"1", unrouted + "DELETE FROM edges WHERE src = 'a'", []string{"changed or gone", "from a stored j-tree", links}},
		{"0", unrouted + "UPDATE edges SET capacity = 9", []string{"changed or gone", "without the rest of the graph", links}},
		{"0", "ALTER TABLE nodes ADD transit DEFAULT 0", []string{"without transit have changed", "!crossing demands"}},
		{"0", "UPDATE demands SET demand = 9", []string{"demands have changed", "x and y", links, "!crossing demands"}},
	} {
		db := solved(t, bar, `{"problem": "demand", "keep_jtrees": `+c.keep+`}`)
		db.MustExec(c.change)
		expect(t, pageOf(t, db, Request{}), c.want...)
	}
}

func TestGraphsThatAreApartAlready(t *testing.T) {
	db := solved(t, "CREATE TABLE edges (src, dst, capacity); INSERT INTO edges VALUES (1, 2, 0), (3, 4, 1), (5, 6, 1)", `{"top": 2}`)
	expect(t, pageOf(t, db, Request{}), "apart already", "not to scale")
}

func TestALargeGraphIsDrawnByClusters(t *testing.T) {
	const options = `{"problem": "partition", "effort": "fast", "bound": "off", "keep_jtrees": %d}`
	db := solved(t, grid(700, 10), fmt.Sprintf(options, 1), fmt.Sprintf(options, 0))
	expect(t, pageOf(t, db, Request{Run: 1}), "cluster from the j-tree: 7,000 nodes in", "close up", "No lower bound")
	expect(t, pageOf(t, db, Request{Run: 2}), "cluster of neighbours: 7,000 nodes in 4,000 clusters")
}

func TestThousandsOfGraphsGiveABoundedPage(t *testing.T) {
	db := solved(t, `CREATE TABLE edges AS
		WITH RECURSIVE n (v) AS (SELECT 1 UNION ALL SELECT v + 1 FROM n WHERE v < 2000)
		SELECT v AS graph, 1 AS src, 2 AS dst FROM n`, `{"problem": "mincut", "keep_jtrees": 0}`)
	db.MustExec("DELETE FROM edges WHERE graph = 2")
	html := pageOf(t, db, Request{})
	expect(t, html, "draws the first 40 of 2,000 graphs", "lists the first 500", "Graph 40 ", "!Graph 41 ")
	if len(html) > 500_000 || strings.Count(html, "stored results alone") != 1 {
		t.Errorf("the page has %d bytes, and misses the input of %d graphs", len(html), strings.Count(html, "stored results alone"))
	}
	expect(t, pageOf(t, db, Request{Graphs: []string{"1999"}}), "Graph 1999 ", "!draws the first")
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		change  string
		request Request
		want    string
	}{
		{"", Request{Run: 9}, "there is no run 9"},
		{"", Request{Graphs: []string{"defualt"}}, "did you mean default?"},
		{"DELETE FROM cut_results", Request{}, "holds no cuts"},
		{"DELETE FROM cut_members WHERE node = 'a'", Request{}, "cutsql verify"},
		{"UPDATE cut_members SET part = -1", Request{}, "cutsql verify"},
		{"UPDATE cut_results SET parts = 1e9", Request{}, "cutsql verify"},
		{"UPDATE cut_edges SET src = 'z'", Request{}, "cutsql verify"},
	} {
		db := solved(t, bar, `{"problem": "mincut"}`)
		db.MustExec(c.change)
		if _, err := Make(t.Context(), db, c.request); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q %+v gave %v, want %q", c.change, c.request, err, c.want)
		}
	}
}

func TestRoundingClaimsNoMoreThanIsProven(t *testing.T) {
	db := solved(t, bar, `{"problem": ["mincut", "sparsest"]}`)
	db.MustExec("UPDATE cut_results SET lower_bound = 1.99999, gap = 1.000005 WHERE problem = 'mincut'")
	expect(t, pageOf(t, db, Request{}), "disconnects the graph? 2 2 1.999 1.0001", "Gap 1.0001. Proven within")
}

func TestAdviceFitsTheRun(t *testing.T) {
	db := solved(t, "CREATE TABLE edges AS SELECT 1 AS src, 2 AS dst", `{"problem": "mincut"}`, `{"problem": "mincut", "top": 2}`)
	expect(t, pageOf(t, db, Request{Name: "net.db", Run: 1}), "cutsql query --db net.db members", "run with --top 5", "!Graph default")
	expect(t, pageOf(t, db, Request{Run: 2}), "no other cut that really differs", "!--top 5")
}
