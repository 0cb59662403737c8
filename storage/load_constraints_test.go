package storage

import (
	"testing"

	"github.com/cutsql/cutsql/internal/model"
)

func TestScenariosAndConstraintsFromEveryForm(t *testing.T) {
	type s = model.Sources
	const path, hours sheet = "src dst|a b|b c", "hour src dst demand|10 a c 1|9 c a 2|9 a c 4|10 a b 8"
	checkEveryForm(t, []loadCase{
		{name: "matrices", edges: path, demands: hours, sources: s{ScenarioCol: "hour"}, want: "a-b b-c a>b:8 a>c:7 in 9 a⇒c:6 in 10 a⇒b:8 a⇒c", note: "1 repeated demand row"},
		{
			name: "matrices with direction", edges: path, demands: hours, sources: s{ScenarioCol: "hour", Direction: model.Directed},
			want: "a-b b-c a>b:8 a>c:7 directed a→b b→c a⇒b:8 a⇒c:5 c⇒a:2 in 9 a⇒c:4 c⇒a:2 in 10 a⇒b:8 a⇒c",
		},
		{name: "a likely scenario", edges: path, demands: hours, want: "a-b b-c a>b:8 a>c:7", note: "--scenario-col hour"},
		{name: "failures", edges: path, failures: "scenario src dst|x c b|x a b|7 b a|x b c", want: "a-b b-c failures [{7 [[0 1]]} {x [[0 1] [1 2]]}]", note: "1 repeated failure row"},
		{name: "fixed and start", edges: path, fixed: "node part|c 0", start: "node part|a 3|gone 1|b 0", want: "a-b b-c fixed [-1 -1 0] start [3 0 -1]", note: "start: left out 1 node"},
		{
			name: "several weights", edges: path, nodes: "node weight cpu mem|a 9 1 4|b 9 2 5|c 9 3 6", sources: s{WeightCols: []string{"mem", "cpu"}},
			want: "a-b b-c weights [4 5 6] and [[1 2 3]]",
		},
		{
			name: "largest component", edges: "src dst|a b|x y|y z", demands: "hour src dst|1 a b|2 z x", nodes: "node p q transit|a 1 1 0|b 1 1 1|x 1 2 1|y 1 3 0|z 1 4 1",
			failures: "scenario src dst|f a b|g a b|g y z", fixed: "node part|a 0|z 1", start: "node part|b 0|x 2",
			sources: s{LargestComponent: true, ScenarioCol: "hour", WeightCols: []string{"p", "q"}},
			want:    "x-y y-z x>z and [[2 3 4]] closed [1] in 1 in 2 x⇒z failures [{g [[1 2]]}] fixed [-1 -1 1] start [2 -1 -1]", note: "1 fixed node…1 failure",
		},
		{name: "nodes without edges", edges: "src dst", nodes: "node|a|b", want: "(2 nodes in 2 components)", note: "components", direct: true},

		{name: "no scenario", edges: path, demands: "hour src dst|1 a b|NULL a c", sources: s{ScenarioCol: "hour"}, want: "refused…names no scenario"},
		{name: "no link", edges: path, failures: "scenario src dst|x c a", want: `refused…failures…no link joins "a" and "c"`},
		{name: "unknown fixed node", edges: path, fixed: "node part|q 0", want: `refused…fixed…"q" is a node that no edge`},
		{name: "negative part", edges: path, start: "node part|a -1", want: "refused…-1 is not a part"},
		{name: "fractional part", edges: path, fixed: "node part|a 0.5", want: "refused…0.5…is not a part"},
		{name: "two parts", edges: path, fixed: "node part|a 0|a 1", want: `refused…"a" is in both part 0 and part 1`},
		{name: "no such weight", edges: path, nodes: "node cpu|a 1", sources: s{WeightCols: []string{"cpu", "mem"}}, want: `refused…no column "mem", which --weight-col names`},
		{name: "a weight without nodes", edges: path, sources: s{WeightCols: []string{"cpu"}}, want: `refused…--weight-col "cpu"`, direct: true},
		{name: "a column without demands", edges: path, sources: s{DemandCol: "gbps"}, want: "refused…--demand-col…there are none"},
		{
			name: "recurring pairs", edges: path, demands: "k src dst demand|1 a c 1|2 a c 1", want: "a-b b-c a>c:2",
			note: `"k" tells matrices apart, --scenario-col`, direct: true,
		},
	})
}

func TestStartFromARun(t *testing.T) {
	db := memoryDB(t, oneEdge+`CREATE TABLE start AS SELECT 1 AS node, 5 AS part;
		CREATE TABLE cut_results (cut_id, run_id, graph, problem, rank); CREATE TABLE cut_members (cut_id, node, part);
		INSERT INTO cut_results VALUES (1, 1, 'default', 'partition', 2), (2, 1, 'default', 'partition', 1), (3, 2, 'default', 'mincut', 1);
		INSERT INTO cut_members VALUES (1, 1, 0), (1, 2, 1), (2, 1, 1), (2, 2, 0), (3, 1, 0), (3, 2, 1)`)
	for start, want := range map[string]string{"": "1-2", "start": "1-2 start [5 -1]", "1": "1-2 start [1 0]", "2": "refused…--start 2…no partition"} {
		inputs, err := Load(t.Context(), db, model.Sources{Start: start})
		expectLoaded(t, inputs, err, want)
	}
}
