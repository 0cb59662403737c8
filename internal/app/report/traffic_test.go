package report

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
)

// path is a-b-c-d, on which every demand has one route. Its limit is c → b.
const path = `
CREATE TABLE edges (src, dst, capacity, price);
INSERT INTO edges VALUES ('a','b',10,1), ('b','c',4,3), ('c','d',20,1);
CREATE TABLE demands (day, src, dst, demand);
INSERT INTO demands VALUES ('mon','d','a',6), ('tue','c','b',2), ('tue','a','d',3);
CREATE TABLE nodes (node, x, y);
INSERT INTO nodes VALUES ('a',0,0), ('b',1,0), ('c',2,0), ('d',3,0);`

func TestDirectionLoadsAndPlan(t *testing.T) {
	html := pageOf(t, solved(t, path, `{"problem": "demand", "direction": "duplex", "upgrade_to": 2, "cost_col": "price"}`), Request{})
	expect(t, html, "3 duplex links", "Rate at least 0.5 Rate at most 0.5", "Crossing demand 8", "Link from part 0 to part 1",
		"From To Capacity Share c → b 4 100%", "2 crossing demands From To Demand Share d → a 6 75% c → b 2 25%",
		"Utilisation c → b 4 4 100% b → c 1.5 4 37.5% b → a 3 10 30%",
		"Capacity Add Cost c → b 4 +12 36", "b → c 4 +2 6", "b → a 10 +2 2", "at a cost of 44", "Capacity to add for a rate of 2")

	// The right of a way east is further down the page.
	lanes := map[string][]int{}
	for _, m := range regexp.MustCompile(`class="(u\d)"[^>]* d="M(\d+) (\d+) (\d+) \d+M(\d+) \d+ (\d+) [^>]*><title>(. → .)`).FindAllStringSubmatch(html, -1) {
		at := make([]int, 5)
		if _, err := fmt.Sscan(strings.Join(m[2:7], " "), &at[0], &at[1], &at[2], &at[3], &at[4]); err != nil {
			t.Fatal(err)
		}
		lanes[m[7]+" "+m[1]] = at
	}
	east, west := lanes["b → c u1"], lanes["c → b u4"]
	if east == nil || west == nil || east[0] >= east[2] || east[1] < west[1]+8 || east[3] <= east[4] || west[3] >= west[4] {
		t.Errorf("the two directions are drawn as %v", lanes)
	}
}

func TestOtherProblemsSumBothDirections(t *testing.T) {
	html := pageOf(t, solved(t, path, `{"problem": "mincut", "direction": "duplex"}`), Request{})
	expect(t, html, "both directions of each link are summed", "Between And Capacity", "Their capacity 8", "Crossing demand 11", "!→", "!Utilisation")
}

func TestADemandWithoutARouteHasNoLoads(t *testing.T) {
	html := pageOf(t, solved(t, path, `{"problem": "demand", "direction": "directed"}`), Request{})
	expect(t, html, "some of them have no route", "Rate at most 0 ", "!Utilisation")
}

func TestMatrices(t *testing.T) {
	db := solved(t, path, `{"problem": "demand", "direction": "duplex", "scenario_col": "day"}`)
	always := []string{"2 scenarios", "At worst, the network carries at least 0.6666 and at most 0.6667", "mon 0.6666 0.6667 1 tue 1.333 1.334 2",
		"b → c 1 50% c → b 1 50%", "Rate 1: the demands just fit", "Lowest: at most 0.6667, in the matrix mon", "0.6666 times the matrix mon"}
	expect(t, pageOf(t, db, Request{}), append(always, "1 crossing demand in the matrix mon", "in the matrix tue From To Demand Share a → d 3")...)
	db.MustExec("DROP TABLE demands")
	expect(t, pageOf(t, db, Request{}), append(always, "!crossing demand ")...)
}

func TestAFailedLinkIsNoLimit(t *testing.T) {
	const ladder = `CREATE TABLE edges (src, dst, capacity);
		INSERT INTO edges VALUES ('s','a',1), ('s','b',2), ('s','c',4), ('a','t',90), ('b','t',90), ('c','t',90), ('t','u',90);
		CREATE TABLE demands AS SELECT 's' AS src, 'u' AS dst;
		CREATE TABLE failures (scenario, src, dst);
		INSERT INTO failures VALUES ('duct','s','a'), ('duct','b','s'), ('pole','s','a'), ('last','t','u')`
	db := solved(t, ladder, `{"problem": "demand", "direction": "directed", "failures": "failures"}`)
	expect(t, pageOf(t, db, Request{}), "In 1 scenario, some demand has no route.", "and at most 4 times the demands", "Scenario Cut without last",
		"Share s → c 2 100% s → b 1 50% Of the", "!Matrix,")
	db.MustExec("DROP TABLE failures")
	expect(t, pageOf(t, db, Request{}), "Share s → b 1 100% s → c 1 100% Of the", "fail in 1 scenario are not known")
}

func TestTheChartPlacesRates(t *testing.T) {
	matrix := func(name string, low, high float64, lost int32) model.Scenario {
		return model.Scenario{Name: &name, Src: lost, Dst: -1, AtLeast: &low, AtMost: &high}
	}
	c := newChart([]model.Scenario{
		matrix("a", 2, 3, -1), matrix("a", 1, 2, 0), matrix("a", 0.5, 2.5, 1), {Name: new("idle"), Src: -1}, matrix("b", 1.5, 1.5, -1),
	})
	// The axis runs to 3, so a unit of rate is 180 high, and a matrix is 610 wide.
	want := []series{
		{"intact", "Rate with all links up", "M150 30H760V210H150z", "M150 30H760M1370 300H1980"},
		{"failing", "Under the worst failure", "M150 210H760V480H150z", "M150 210H760"},
	}
	if fmt.Sprint(c.Series) != fmt.Sprint(want) || c.One != 390 || c.Lowest.X != 1675 || c.Lowest.Y != 300 {
		t.Errorf("got %+v", c)
	}
	var many []model.Scenario
	for i := range 100_000 {
		many = append(many, matrix(fmt.Sprint(i), 0.01, 0.02, -1))
	}
	many[77], many[78] = matrix("peak", 1e6, 1e6, -1), matrix("dip", 0, 0, -1)
	c = newChart(many)
	if line := c.Series[0].Line; len(line) > 50_000 || !strings.Contains(line, " 570H") || c.One != 0 || !strings.Contains(c.Caption, "reach 1,000,000") {
		t.Errorf("a line of %d bytes, 1 at %d, and the caption %q", len(line), c.One, c.Caption)
	}
}

func TestMovesSeparatorsAndOnePart(t *testing.T) {
	const start = "CREATE TABLE old (node, part); INSERT INTO old VALUES ('a',0), ('b',0), ('c',1), ('d',1), ('e',1);"
	db := solved(t, bar+start, `{"problem": "partition", "start": "old"}`, `{"problem": "partition", "parts": 1}`)
	expect(t, pageOf(t, db, Request{Run: 1}), "cut 10", "that moves 20%", "1 node to move Node From part To part Weight c 1 0 1", "places 1 node", "Nodes that move")
	expect(t, pageOf(t, db, Request{Run: 2}), "All nodes are in the one part", "1 part Part", "--param part=0", "!Crossing link", "!--top")

	const bowTie = "CREATE TABLE edges (src, dst); INSERT INTO edges VALUES (1, 2), (2, 3), (1, 3), (3, 4), (4, 5), (3, 5)"
	expect(t, pageOf(t, solved(t, bowTie, `{"problem": "separator"}`), Request{}),
		"1 node to remove Node Weight 3 1", "Part 2: the separator 1 20% 3", "--param part=2", "!Crossing link")
	for _, edges := range []string{"(1, 2), (3, 4)", "(1, 2), (2, 3), (1, 3)"} { // apart already, and never apart
		db := solved(t, "CREATE TABLE edges (src, dst); INSERT INTO edges VALUES "+edges, `{"problem": "separator"}`)
		expect(t, pageOf(t, db, Request{}), "to remove", "! 0 0%", "!more.")
	}
}

func TestResultsOfSchemaVersionOne(t *testing.T) {
	released, err := os.ReadFile("../../../testdata/schema-v1.sqlite")
	copied := filepath.Join(t.TempDir(), "old.db")
	if err != nil || os.WriteFile(copied, released, 0o600) != nil {
		t.Fatal("cannot copy the released database: ", err)
	}
	db := sqlx.MustOpen("sqlite3", copied)
	defer db.Close()
	expect(t, pageOf(t, db, Request{}), "Which links limit the demands?", "share its capacity", "crossing link", "!Utilisation", "!Rate at least")
}
