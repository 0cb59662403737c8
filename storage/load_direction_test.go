package storage

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/internal/model"
)

const withReverse sheet = "id source target capacity reverse_capacity|1 1 2 10 90|2 2 3 50 -1"

const (
	zoned       = "<NUMBER OF NODES> 4\n<FIRST THRU NODE> 4\n<NUMBER OF LINKS> 4\n<END OF METADATA>\n1 3 100 ;\n3 2 100 ;\n1 4 10 ;\n4 2 10 ;\n"
	zonedLoaded = "1-3:100 1-4:10 2-3:100 2-4:10 directed 1→3:100 1→4:10 3→2:100 4→2:10"
)

func TestDirectionFromEveryForm(t *testing.T) {
	type s = model.Sources
	checkEveryForm(t, []loadCase{
		{
			name: "arcs", edges: "src dst cap|a b 10|b a 0", demands: "src dst demand|b a 1|a b 15", sources: s{Direction: model.Directed},
			want: "a-b:10 a>b:16 directed a→b:10 b→a:0 a⇒b:15 b⇒a",
		},
		{name: "duplex", edges: "src dst cap|b a 10", sources: s{Direction: model.Duplex}, want: "a-b:20 directed a→b:10 b→a:10"},
		{
			name: "largest of each direction", edges: "src dst cap|a b 1|b a 5|a b 2", sources: s{Direction: model.Directed, MaxOfDuplicates: true},
			want: "a-b:7 directed a→b:2 b→a:5", note: "1 repeated arc",
		},
		{name: "column", edges: "src dst directed|a b TRUE|c b false|d c NULL", want: "a-b b-c:2 c-d directed a→b b→c c→b d→c", note: "with direction"},
		{name: "column and flag", edges: "src dst directed|a b 1|c b 0", sources: s{Direction: model.Directed}, want: "a-b b-c:2 directed a→b b→c c→b"},
		{name: "column ignored", edges: "src dst directed|a b 0|b c what", sources: s{Direction: model.Undirected}, want: "a-b b-c"},
		{name: "column overruled", edges: "src dst directed|a b 1", sources: s{Direction: model.Duplex}, want: "a-b:2 directed a→b b→a", note: "both directions"},
		{name: "reverse", edges: withReverse, want: "1-2:100 2-3:50 directed 1→2:10 2→1:90 2→3:50", note: "with direction"},
		{name: "reverse ignored", edges: withReverse, sources: s{Direction: model.Undirected}, want: "1-2:10 2-3:50", note: `did not use "reverse_capacity"`},
		{
			name: "no arc", edges: "src dst cap reverse_capacity|a b -1 4|b c -1 -1",
			want: "a-b:4 (3 nodes in 2 components) directed b→a:4", note: "1 row without an arc",
		},
		{name: "transit", edges: "src dst|a b|b c", nodes: "node transit|c false|b NULL|a 0", want: "a-b b-c closed [0 2]", note: "not pass through"},
		{name: "directors", edges: "src dst directed|a b Lang|b c Varda", want: "a-b b-c", note: `did not use "directed"`},
		{name: "riders", edges: "src dst|a b|b c", nodes: "node transit|a 120|b 0|c 35", want: "a-b b-c", note: `did not use "transit"`},
		{name: "Gephi's type", edges: "Source Target Type|a b Directed|c b Directed", want: "a-b b-c directed a→b c→b", note: "with direction"},
		{name: "Gephi's mixed types", edges: "Source Target Type|a b Directed|c b Undirected", want: "a-b b-c", note: "only some of its rows"},
		{
			name: "dir_flag", edges: "from_node_id to_node_id dir_flag|a b 1|b c -1|c d 0|d e 2|e f NULL",
			want: "a-b b-c c-d:2 d-e:2 e-f directed a→b c→b c→d d→c d→e e→d e→f", note: `direction from "dir_flag"`,
		},
		{name: "dir_flag of a shape", edges: "from_node_id to_node_id directed dir_flag|a b 1 -1", want: "a-b directed a→b", note: "with direction"},
		{name: "costs", edges: "src dst cap km|a b 1 7|b a 1 3|c b 1 0", sources: s{CostCol: "km", MaxOfDuplicates: true}, want: "a-b b-c costs [3 0]", note: "merged"},
		{
			name: "costs of arcs", edges: "src dst cap km|x y 1 9|b a 1 3|a b 1 7|c b 1 2", sources: s{CostCol: "km", Direction: model.Directed, LargestComponent: true},
			want: "a-b:2 b-c directed a→b b→a c→b costs [7 3 2]", note: "kept the largest",
		},

		{name: "strange direction", edges: "src dst directed|a b 1|b c sideways", want: `refused…"sideways" is neither true nor false…--direction undirected`},
		{name: "mixed rows", edges: "src dst directed|a b 1|b c undirected", want: "refused…both rows with direction and undirected ones"},
		{name: "negative reverse", edges: "src dst cap reverse_capacity|a b 1 -2", want: `refused…"reverse_capacity": -2 is negative…write -1`},
		{name: "-1 without a reverse", edges: "src dst cap directed|a b -1 1", want: "refused…-1 is negative"},
		{name: "missing cost", edges: "src dst km|a b 1|b c NULL", sources: s{CostCol: "km"}, want: "refused…cannot be a cost"},
	})
}

func TestImportKeepsEachGraphsDirection(t *testing.T) {
	const firstRelease = "CREATE TABLE edges (graph TEXT NOT NULL DEFAULT 'default', src NOT NULL, dst NOT NULL, capacity REAL NOT NULL DEFAULT 1);" +
		"INSERT INTO edges VALUES ('a', 2, 1, 5)"
	for schema, old := range map[string]string{
		firstRelease: "a: 1-2:5",
		"CREATE TABLE edges (graph ANY, src ANY, dst ANY, capacity REAL) STRICT; INSERT INTO edges VALUES ('a', 2, 1, 5)": "a: 1-2:5",
		"CREATE TABLE edges AS SELECT 'a' AS graph, 2 AS src, 1 AS dst, 5 AS capacity, 3 AS reverse_capacity":             "a: 1-2:8 directed 1→2:3 2→1:5",
	} {
		path, want := filepath.Join(t.TempDir(), "graphs.db"), old
		fileDB(t, path).MustExec(schema)
		for _, step := range [][3]string{
			{"b", "007,x\n", "007-x"},
			{"c", "p max 2 1\na 2 1 7\n", "1-2:7 directed 2→1:7"},
			{"d", string(withReverse.csv()), "1-2:100 2-3:50 directed 1→2:10 2→1:90 2→3:50"},
			{"e", "y,x\n", "x-y"},
		} {
			inputs, err := importInto(t, path, model.Import{Graph: step[0]}, step[1])
			want += " / " + step[0] + ": " + step[2]
			expectLoaded(t, inputs, err, want)
		}
	}
}

func TestZonesOfANetworkOutliveAFileOfNodes(t *testing.T) {
	const nodes, both = "node,weight\n1,5\n2,1\n3,1\n4,2\n", "1-3:100 1-4:10 2-3:100 2-4:10 weights [5 1 1 2] directed 1→3:100 1→4:10 3→2:100 4→2:10 closed [0 1 2]"
	dir := t.TempDir()
	inputs, err := Load(t.Context(), nil, model.Sources{Edges: putFile(t, dir, "net", []byte(zoned)), Nodes: putFile(t, dir, "nodes", []byte(nodes))})
	expectLoaded(t, inputs, err, both)
	for _, step := range []struct {
		request    model.Import
		text, want string
	}{
		{model.Import{}, zoned, zonedLoaded + " closed [0 1 2]"},
		{model.Import{As: "nodes"}, nodes, both},
		{model.Import{As: "nodes"}, nodes, "refused…--replace"},
		{model.Import{As: "nodes", Replace: true}, nodes, both},
		{model.Import{Replace: true}, "1,2\n2,3\n3,4\n", "1-2 2-3 3-4 weights [5 1 1 2]"},
		{model.Import{Replace: true}, zoned, both},
	} {
		inputs, err := importInto(t, filepath.Join(dir, "graphs.db"), step.request, step.text)
		if expectLoaded(t, inputs, err, step.want); err == nil && holdsAll(strings.Join(inputs[0].Notes, "\n"), "repeated node") {
			t.Errorf("the notes are %q", inputs[0].Notes)
		}
	}
}

func TestRowsOfNodesOverrideAGraphFile(t *testing.T) {
	const (
		graph = "graph [ node [ id 1 x 1 y 2 ] node [ id 2 x 3 y 4 ] edge [ source 1 target 2 ] ]"
		nodes = "node,x,y\n1,50,60\n"
		want  = "1-2 at [50 3] [60 4]"
	)
	dir := t.TempDir()
	inputs, err := Load(t.Context(), nil, model.Sources{Edges: putFile(t, dir, "graph", []byte(graph)), Nodes: putFile(t, dir, "nodes", []byte(nodes))})
	if expectLoaded(t, inputs, err, want); err == nil && !holdsAll(strings.Join(inputs[0].Notes, "\n"), "override…1 node") {
		t.Errorf("the notes are %q", inputs[0].Notes)
	}
	path := filepath.Join(dir, "graphs.db")
	inputs, err = importInto(t, path, model.Import{}, graph)
	expectLoaded(t, inputs, err, "1-2 at [1 3] [2 4]")
	inputs, err = importInto(t, path, model.Import{As: "nodes"}, nodes)
	expectLoaded(t, inputs, err, want)
	inputs, err = importInto(t, path, model.Import{Replace: true}, graph)
	expectLoaded(t, inputs, err, want)
}
