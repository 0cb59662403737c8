//go:build unix

package e2e

import (
	"fmt"
	"strings"
	"testing"
)

// carries is SQL for a demand's two rates, to three digits.
const carries = "SELECT round(rate_at_least, 3), round(rate_at_most, 3) FROM cut_results WHERE problem = 'demand' ORDER BY run_id DESC, rank LIMIT 1"

func tntp(firstThru int, arcs string) string {
	text := fmt.Sprintf("<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> %d\n<NUMBER OF LINKS> %d\n<END OF METADATA>\n~ init_node term_node capacity ;\n",
		firstThru, len(strings.Fields(arcs)))
	return text + strings.NewReplacer(">", "\t", ":", "\t", " ", "\t;\n").Replace(arcs+" ")
}

func TestDirectionGivesTheTrueRate(t *testing.T) {
	d := newDesk(t)
	const both, uneven = "src,dst,capacity\na,b,10\nb,a,10\n", "a,b,15\nb,a,1\n"
	for _, c := range []struct{ edges, demands, flags, rate, says string }{
		{both, uneven, "--direction directed", "0.667", "Links: a → b (10)"},
		{"src,dst,capacity\na,b,10\n", uneven, "--direction duplex", "0.667", "these links are the limit"},
		{both, uneven, "", "1.25", "both directions of a link share its capacity; if each has its own, pass --direction"},
		{tntp(1, "1>2:10"), "2,1,5\n", "", "0", "Demands without a route: 2 → 1 (5)"},
		{"src,dst,capacity,directed\n1,2,10,true\n", "2,1,5\n", "", "0", "some of them have no route"},
		{"id,source,target,capacity,reverse_capacity\n1,1,2,10,90\n2,2,3,50,50\n", "3,1,40\n", "", "1.25", "3 → 2 (50)"},
		{"id,source,target,capacity,reverse_capacity\n1,1,2,10,-1\n2,2,3,50,50\n", "3,1,40\n", "", "0", "no route"},
		{tntp(4, "1>3:100 3>2:100 1>4:10 4>2:10"), "1,2,50\n", "", "0.2", "They need a capacity of 50, and have 10."},
	} {
		d.write("g.db", "")
		d.write("e.txt", c.edges)
		d.write("d.csv", "src,dst,demand\n"+c.demands)
		d.contains(d.ok("run --db g.db --edges e.txt --demands d.csv --keep-proof --problem demand "+c.flags), c.says)
		d.expect(carries, c.rate+" "+c.rate)
		d.ok("import --db g.db e.txt " + c.flags)
		d.ok("run --db g.db --demands d.csv --problem demand")
		d.expect(carries, c.rate+" "+c.rate)
		d.ok("verify --db g.db")
	}
}

func TestAnSTCutFollowsTheArcs(t *testing.T) {
	d := newDesk(t)
	d.write("e.max", "p max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 3 2 7\n")
	d.contains(d.ok("run --db g.db --edges e.max --problem multiway --problem mincut --keep-proof"), "both directions of each link are summed")
	d.expect("SELECT problem, objective, gap, direction FROM cut_results", "multiway 0 1 directed; mincut 5 1 directed")
	d.ok("verify --db g.db")
}

// ring is a duplex network in which a to c has a way over b and a narrower one over d.
const ring = "a-b:10 b-c:10 c-d:5 d-a:5"

func TestAnUpgradeBuysTheCheapestCapacity(t *testing.T) {
	d := newDesk(t)
	d.sql(edges(ring) + demands("a-c:30 c-a:1") + "ALTER TABLE edges ADD price; UPDATE edges SET price = capacity")
	d.contains(d.ok("run --db g.db --problem demand --direction duplex --upgrade-to 1 --cost-col price"), "Add: ", "a → d (+15", "No plan")
	d.expect("SELECT src, dst, round(added) FROM cut_upgrades", "a d 15; d c 15")
	d.expect("SELECT round(upgrade_cost), upgrade_at_least BETWEEN 149 AND 150 FROM cut_results", "150 1")
	d.contains(d.ok("run --db g.db --problem demand --direction duplex --upgrade-to 0.4"), "carries 0.4 times these demands as it is")
	d.ok("verify --db g.db")
	d.sql("INSERT INTO edges VALUES ('x', 'y', 1, 1); INSERT INTO demands VALUES ('a', 'x', 1)")
	d.contains(d.cutsql("run --db g.db --problem demand --upgrade-to 1").exits(1).stderr.String(), "1 demand: a – x")
	d.sql("INSERT INTO edges VALUES ('a', 'y', 0, 1)")
	d.contains(d.ok("run --db g.db --problem demand --upgrade-to 0.1"), "a – y (+0.1)")
	d.cutsql("run --db g.db --upgrade-to 1 --fail links").isRefused(2, "not both")
	d.cutsql("run --db g.db --upgrade-to 1 --problem mincut").isRefused(2, "--upgrade-to needs --problem demand")
}

func TestAnUpgradeUsesWhatIsThereBesideCheapNewLinks(t *testing.T) {
	d := newDesk(t)
	d.sql(edges("s-t:300 s-m:0 m-t:0") + demands("s-t:400") + "ALTER TABLE edges ADD price; UPDATE edges SET price = CASE dst WHEN 'm' THEN 0.01 ELSE 0.05 + capacity / 60.0 END")
	d.ok("run --db g.db --problem demand --direction directed --upgrade-to 1 --cost-col price")
	d.expect("SELECT round(upgrade_cost, 1) FROM cut_results", "6")
}

func TestRoundingLeavesAPlanTrue(t *testing.T) {
	d := newDesk(t)
	d.sql(edges("a-b:100000") + demands("a-b:101000.4"))
	d.contains(d.ok("run --db g.db --problem demand --upgrade-to 1"), "add a capacity of 1,001", "a – b (+1,001)")
	d.contains(d.ok("run --db g.db --problem demand --upgrade-to 0.990051"), "carries 0.990051 times")
}

func TestUnroutedScenariosAreNotSaidToHaveRoutes(t *testing.T) {
	d := newDesk(t)
	d.sql(grid(12) + "CREATE TABLE demands AS SELECT 0 AS src, 100 AS dst")
	run := d.cutsql("run --db g.db --problem demand --fail links --time-limit 1ns").exits(0)
	d.contains(run.stdout.String(), "no demand is known to lack a route", "or leave a demand without a route")
	d.contains(run.stderr.String(), "had no routing within the time limit")
	d.ok("verify --db g.db")
}

func TestReuseLeavesTheQuestionBehind(t *testing.T) {
	d := newDesk(t)
	d.sql(edges(ring) + demands("a-c:30") + "CREATE TABLE ducts AS SELECT 'east' AS scenario, 'a' AS src, 'b' AS dst")
	d.ok("run --db g.db --problem partition")
	d.ok("run --db g.db --problem partition --start 1 --problem demand --failures ducts")
	d.ok("prune --db g.db --keep 1")
	d.ok("run --db g.db --reuse 2 --problem demand --upgrade-to 1")
	d.ok("verify --db g.db")
}

func TestACutTreeOfFarApartCapacitiesVerifies(t *testing.T) {
	d := newDesk(t)
	d.sql(edges("a-b:1 b-c:1") + "UPDATE edges SET capacity = iif(src = 'a', 1e18, 1e-18)")
	d.ok("run --db g.db --problem mincut --cut-tree")
	d.ok("verify --db g.db")
}

func TestScenariosShareTheirCuts(t *testing.T) {
	d := newDesk(t)
	d.sql(edges(ring+" c-e:40") + `CREATE TABLE demands (day, src, dst, demand);
		INSERT INTO demands VALUES ('mon', 'a', 'e', 10), ('tue', 'a', 'e', 30), ('wed', 'a', 'e', 0);
		CREATE TABLE ducts (scenario, src, dst); INSERT INTO ducts VALUES ('east', 'b', 'a'), ('east', 'b', 'c')`)
	const rates = "SELECT coalesce(scenario, '') || coalesce(failed_src, '') || coalesce(failed_dst, ''), coalesce(round(rate_at_least, 2), '-'), coalesce(round(rate_at_most, 2), '-') " +
		"FROM cut_scenarios WHERE run_id = (SELECT max(run_id) FROM cut_runs) ORDER BY rowid"
	line := "run --db g.db --problem demand --direction duplex --effort strong "
	d.contains(d.ok(line+"--scenario-col day --keep-proof"), "its worst matrix, tue", "3 scenarios")
	d.expect(rates, "mon 1.5 1.5; tue 0.5 0.5; wed - -")
	d.expect("SELECT count(DISTINCT cut_id) FROM cut_scenarios", "1")
	d.contains(d.ok(line+"--fail links"), "In 1, some demand has no route: without c – e")
	d.expect(rates, "ab 0.12 0.13; ad 0.25 0.25; bc 0.12 0.13; cd 0.25 0.25; ce 0 0")
	d.ok(line + "--fail nodes")
	d.expect(rates, "a - -; b 0.12 0.13; c 0 0; d 0.25 0.25; e - -")
	d.contains(d.ok(line+"--scenario-col day --failures ducts"), "tue without east")
	d.expect(rates, "mon 1.5 1.5; mon 0.5 0.5; tue 0.5 0.5; tue 0.17 0.17; wed - -; wed - -")
	d.ok("verify --db g.db")
	for _, format := range []string{"csv", "parquet"} {
		d.ok("export --db g.db --out out --format " + format)
	}
	d.contains(d.read("out/cut_scenarios.csv"), "\n2,default,,c,e,0,0,")
	d.ok("prune --db g.db --keep 0")
	d.expect("SELECT count(*) FROM cut_scenarios UNION SELECT count(*) FROM link_loads UNION SELECT count(*) FROM cut_flows", "0")
}

func TestVerifyChecksRoutingsAndNoticesLostRows(t *testing.T) {
	d := newDesk(t)
	// No cut of K(2,3) is tight for these demands.
	d.sql(edges("a-x a-y a-z b-x b-y b-z") + demands("a-b x-y x-z y-z"))
	d.ok("run --db g.db --problem demand --problem mincut --upgrade-to 1 --keep-proof --cut-tree")
	d.ok("run --db g.db --problem demand --fail links")
	d.ok("verify --db g.db")
	sound := d.read("g.db")
	for change, want := range map[string]string{
		"UPDATE cut_results SET rate_at_least = rate_at_most":                                    "the routing of rate_at_least",
		"UPDATE cut_results SET rate_at_most = rate_at_least WHERE run_id = 1":                   "neither the cut nor link_lengths",
		"UPDATE link_lengths SET length = 0 WHERE src = 'a'":                                     "neither the cut nor link_lengths",
		"UPDATE link_loads SET load = 1.1 WHERE src = 'a'":                                       "has the load 1.1",
		"UPDATE link_loads SET capacity = 2":                                                     "with their capacities",
		"UPDATE link_loads SET load = load / 2 WHERE cut_id > 2":                                 "do not match",
		"UPDATE cut_flows SET flow = flow / 2":                                                   "sum to",
		"UPDATE OR IGNORE cut_flows SET origin = 'z' WHERE origin = 'a'":                         "damaged: cut 1",
		"DELETE FROM cut_flows":                                                                  "damaged: cut 1",
		"UPDATE cut_upgrades SET added = added / 2":                                              "the routing after the upgrade",
		"UPDATE cut_results SET upgrade_cost = 1 WHERE cut_id = 1":                               "upgrade_cost is stored as 1",
		"UPDATE cut_results SET upgrade_at_least = 2.1 WHERE cut_id = 1":                         "the prices prove",
		"UPDATE cut_scenarios SET rate_at_most = 9":                                              "the cut allows",
		"DELETE FROM cut_scenarios WHERE failed_src = 'a'":                                       "lacks the scenario without a – x",
		"UPDATE cut_scenarios SET failed_dst = 'x'":                                              "lacks the scenario without a – y",
		"UPDATE cut_scenarios SET rate_at_least = 0, rate_at_most = 0":                           "every demand has a route",
		"UPDATE cut_scenarios SET rate_at_least = NULL, rate_at_most = NULL, cut_id = NULL":      "has demands, and no rate",
		"DELETE FROM link_lengths; UPDATE cut_results SET rate_at_most = NULL":                   "a demand has rate_at_most",
		"UPDATE cut_results SET rate_at_most = 99 WHERE problem = 'demand'":                      "above the objective",
		"UPDATE cut_results SET upgrade_to = NULL, upgrade_cost = NULL, upgrade_at_least = NULL": "the upgrade lacks its rate",
		"UPDATE upgrade_loads SET cost = 2":                                                      "with their costs",
		"UPDATE cut_graphs SET direction_fingerprint = NULL":                                     "only one of row_counts",
		"UPDATE jtrees SET probability = 7":                                                      "the probability 7",
		"UPDATE cut_tree SET capacity = capacity + 1":                                            "cut_tree",
		"UPDATE jtree_edges SET capacity = capacity + 1":                                         "the graph gives it",
		"DELETE FROM cut_results WHERE problem = 'mincut'":                                       "stored 2 rows in cut_results, and has 1",
		"DELETE FROM cut_runs WHERE run_id = 1":                                                  "orphaned",
		"INSERT INTO cut_members VALUES (99, 'a', 0)":                                            "cut_members has 1 orphaned row",
		"UPDATE cut_results SET direction = 'duplex'":                                            "direction is stored",
		"CREATE TABLE nodes AS SELECT 'a' AS node, 0 AS transit":                                 "changed: the graph has changed: its directions",
	} {
		d.write("g.db", sound)
		d.sql(change)
		if got := d.cutsql("verify --db g.db").exits(1).stdout.String(); !strings.Contains(got, want) {
			t.Errorf("after %s:\n got: %swant: %s", change, got, want)
		}
	}
}
