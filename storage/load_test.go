package storage

import (
	"reflect"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/internal/model"
)

const (
	barbell       sheet = "src dst capacity|a b 1|b c 1|c a 1|d e 1|e f 1|f d 1|c d 1"
	barbellLoaded       = "a-b a-c b-c c-d d-e d-f e-f"
	barbellBack   sheet = "|b a 1|c b 1|a c 1|e d 1|f e 1|d f 1|d c 1"
	twoGraphs     sheet = "graph src dst|10 a b|9 a c|10 b c"
)

type loadCase struct {
	name                             string
	edges, demands, nodes, terminals sheet
	failures, fixed, start           sheet
	direct                           bool // not through an import
	sources                          model.Sources
	want                             string
	note                             string // "" for none at all
}

var loadCases = []loadCase{
	{name: "barbell", edges: barbell, want: barbellLoaded},
	{name: "demands", edges: barbell, demands: "src dst demand|f a 4|a b 1", want: barbellLoaded + " a>b a>f:4"},
	{name: "terminals", edges: barbell, terminals: "node|f|a|b", want: barbellLoaded + " terminals [a b f] [[0] [1] [5]]"},
	{name: "labels", edges: barbell, terminals: "node label|f 10|a 9|b 10|a 9", want: barbellLoaded + " terminals [9 10] [[0] [1 5]]", note: "1 repeated terminal row"},
	{name: "extreme ids", edges: "src dst|100 -7|9223372036854775807 2", want: "-7-100 2-9223372036854775807 (4 nodes in 2 components)", note: "components"},
	{name: "awkward ids", edges: "src dst|O'Neil Zürich|a,b Zürich", want: "O'Neil-Zürich Zürich-a,b"},
	{name: "007 and 7", edges: "src dst|007 x|7 x", want: "7-x 007-x"},
	{name: "1.0 in demands", edges: "src dst|1 2", demands: "src dst|1.0 2", want: "1-2 1>2", note: "matched 1 id"},
	{name: "1.0 in nodes", edges: "src dst|1 2", nodes: "node weight|1.0 5|2 1", want: "1-2 weights [5 1]", note: "matched 1 id"},
	{name: "1.0 in edges", edges: "src dst|1.0 1.5", demands: "src dst|1 1.5", want: "1.0-1.5 1.0>1.5", note: "matched 1 id"},
	{name: "1.0 beside 1", edges: "src dst|1.0 a|1 a", demands: "src dst|1.0 a", want: "1-a 1.0-a 1.0>a", note: "count as different nodes"},
	{name: "ids in two cases", edges: "src dst|Ann b|ANN b", want: "ANN-b Ann-b", note: `kept 1 id apart…"ANN" and "Ann"`},
	{name: "ids in two Unicode forms", edges: "src dst|\u00fc a|u\u0308 a", want: "a-u\u0308 a-\u00fc", note: `"u\u0308" and "\u00fc"`},
	{name: "a wide digit", edges: "src dst|7 a|\uff17 a", want: "7-a a-\uff17", note: `"7" and "\uff17"`},
	{name: "both directions", edges: barbell + barbellBack, want: "a-b:2 a-c:2 b-c:2 c-d:2 d-e:2 d-f:2 e-f:2", note: "7 pairs given in both directions…--duplicates max"},
	{name: "largest of duplicates", edges: barbell + barbellBack, sources: model.Sources{MaxOfDuplicates: true}, want: barbellLoaded, note: "7 repeated edge rows"},
	{name: "loop", edges: barbell + "|a a 5", want: barbellLoaded, note: "1 edge from a node to itself"},
	{name: "exact capacities", edges: "src dst cap|a b 0.1|b c 1e18|c d 1e-18|d e 0.30000000000000004", want: "a-b:0.1 b-c:1e+18 c-d:1e-18 d-e:0.30000000000000004"},
	{name: "capacity 0", edges: "src dst cap|a b 1|b c -0.0", want: "a-b b-c:0 (3 nodes in 2 components)", note: "1 edge of capacity 0"},
	{name: "two components", edges: barbell + "|x y 1", want: barbellLoaded + " x-y (8 nodes in 2 components)", note: "--component largest"},
	{
		name: "largest component", edges: "src dst|a b|x y|y z", demands: "src dst|a x|x z", nodes: "node weight|a 9|b 1|x 2|y 3|z 4", terminals: "node|a|z",
		sources: model.Sources{LargestComponent: true}, want: "x-y y-z x>z weights [2 3 4] terminals [z] [[2]]", note: "2 nodes and 1 edge…1 demand…1 terminal",
	},
	{name: "a node without edges", edges: barbell, nodes: "node|z|a", demands: "src dst|a z", want: barbellLoaded + " a>z (7 nodes in 2 components)", note: "components"},
	{name: "some weights", edges: "src dst|a b", nodes: "node weight x y|b 9 -1.5 2", want: "a-b weights [1 9] at [NaN -1.5] [NaN 2]", note: "the weight 1 to 1 node"},
	{name: "demands of 0", edges: "src dst|a b", demands: "src dst trips|a b 0", want: "a-b a>b:0"},
	{name: "ignored capacities", edges: "src dst cap|a b n/a", sources: model.Sources{CapacityCol: "none"}, want: "a-b"},
	{name: "many graphs", edges: twoGraphs, demands: "graph src dst|10 a c|11 a c", want: "9: a-c / 10: a-b b-c a>c", note: `1 row of graphs that have no edges, such as "11"`},
	{name: "one graph of many", edges: twoGraphs, demands: "graph src dst|9 a c|10 a q", sources: model.Sources{Graphs: []string{"9"}}, want: "9: a-c a>c"},

	{name: "negative capacity", edges: barbell + "|a f -2", want: `refused…edges…column "capacity": -2 is negative…--capacity-col none`},
	{name: "NaN", edges: barbell + "|a f NaN", want: `refused…column "capacity"…is not a number`},
	{name: "infinity", edges: barbell + "|a f Inf", want: `refused…column "capacity"…Inf…--capacity-col none`},
	{name: "NULL capacity", edges: barbell + "|a f NULL", want: `refused…column "capacity"…is not a number`},
	{name: "n/a", edges: barbell + "|a f n/a", want: `refused…column "capacity": "n/a" is not a number…--capacity-col none`},
	{name: "tiny capacity", edges: barbell + "|a f 1e-61", want: "refused…1e-61 is outside the range"},
	{name: "huge sum", edges: "src dst cap|a b 9e59|b a 9e59", want: `refused…between "a" and "b" sum to`},
	{name: "NULL id", edges: barbell + "|a NULL 1", want: `refused…column "dst"…is not an id`},
	{name: "long id", edges: barbell + "|a " + sheet(strings.Repeat("x", 70_000)) + " 1", want: `refused…"xxx…"... has 70000 bytes`},
	{name: "NULL graph", edges: twoGraphs + "|NULL a b", want: `refused…column "graph"…--graph-col none`},
	{name: "unknown node", edges: barbell, demands: "src dst|a q", want: `refused…demands…column "dst": "q" is a node that no edge`},
	{name: "a demand on a lookalike", edges: "src dst|\u00fc a", demands: "src dst|u\u0308 a", want: `refused…demands…differs from the node "\u00fc"`},
	{name: "negative weight", edges: barbell, nodes: "node weight|a -1", want: `refused…nodes…column "weight": -1 is negative`},
	{name: "two weights", edges: barbell, nodes: "node weight|a 1|a 2", want: `refused…nodes…node "a" has both 1 and 2`},
	{name: "two labels", edges: barbell, terminals: "node label|a s|a t", want: `refused…terminals…"a" has both the labels "s" and "t"`},
	{name: "no rows", edges: "src dst", want: "refused…edges…has no rows"},
	{name: "one node", edges: "src dst|a a", want: `refused…at least two nodes…only "a"`},
	{name: "mistyped column", edges: barbell, sources: model.Sources{CapacityCol: "wieght"}, want: `refused…no column "wieght"…its columns are…"dst"`},
	{name: "unknown graph", edges: twoGraphs, sources: model.Sources{Graphs: []string{"8"}}, want: `refused…no graph named "8"…"9", "10"`},
}

func TestEveryFormGivesTheSameGraph(t *testing.T) { checkEveryForm(t, loadCases) }

func checkEveryForm(t *testing.T, cases []loadCase) {
	for _, c := range cases {
		sheets := map[string]sheet{}
		for name, s := range map[string]sheet{
			"edges": c.edges, "demands": c.demands, "nodes": c.nodes, "terminals": c.terminals, "failures": c.failures, "fixed": c.fixed, "start": c.start,
		} {
			if s != "" {
				sheets[name] = s
			}
		}
		var first *model.Input
		for _, form := range []string{"sqlite", "csv", "parquet", "import csv", "import parquet"} {
			if c.direct && strings.HasPrefix(form, "import") {
				continue
			}
			t.Run(c.name+" from "+form, func(t *testing.T) {
				inputs, err := loadAs(t, form, sheets, c.sources)
				if expectLoaded(t, inputs, err, c.want); err != nil || inputs[0].Err != nil {
					return
				}
				in := &inputs[0]
				if notes := strings.Join(in.Notes, "\n"); !holdsAll(notes, c.note) || c.note == "" && notes != "" {
					t.Errorf("notes: %s", notes)
				}
				if first == nil {
					first = in
				}
				if in.Fingerprint != first.Fingerprint || !reflect.DeepEqual(in.IDs, first.IDs) {
					t.Errorf("got %s %#v, but first %s %#v", in.Fingerprint, in.IDs, first.Fingerprint, first.IDs)
				}
			})
		}
	}
}

func TestRowsWithoutAGraphGoToTheOnlyOne(t *testing.T) {
	sheets := map[string]sheet{"edges": twoGraphs, "demands": "src dst|a c"}
	for note, c := range map[string]struct {
		graphs []string
		want   string
	}{
		"taken to belong to this one": {[]string{"9"}, "9: a-c a>c"},
		"left out 1 row":              {nil, "9: a-c / 10: a-b b-c"},
	} {
		inputs, err := loadAs(t, "csv", sheets, model.Sources{Graphs: c.graphs})
		if expectLoaded(t, inputs, err, c.want); err == nil && !holdsAll(strings.Join(inputs[0].Notes, "\n"), note) {
			t.Errorf("the notes are %q", inputs[0].Notes)
		}
	}
}

func TestOneBadGraphSpoilsNoOther(t *testing.T) {
	edges := map[string]sheet{"edges": "graph src dst cap|good a b 1|bad a b 1|bad b c -1|good b c 2"}
	for form, place := range map[string]string{"sqlite": "row 3", "parquet": "row 3", "csv": "line 4"} {
		inputs, err := loadAs(t, form, edges, model.Sources{})
		expectLoaded(t, inputs, err, "bad: refused…"+place+"…negative… / good: a-b b-c:2")
	}
}
