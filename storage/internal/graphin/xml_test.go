package graphin

import (
	"fmt"
	"testing"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

func graphMLOf(keys, edgeDefault, body string) string {
	return fmt.Sprintf(`<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>%s<graph edgedefault='%s'>%s</graph></graphml>`, keys, edgeDefault, body)
}

func gexfOf(settings, attributes, nodes, edges string) string {
	return fmt.Sprintf(`<gexf xmlns:viz='viz'><graph %s>%s<nodes>%s</nodes><edges>%s</edges></graph></gexf>`, settings, attributes, nodes, edges)
}

// withData opens an element, and gives it pairs of a key and a value.
func withData(tag, attributes string, pairs ...string) string {
	text := fmt.Sprintf("<%s %s>", tag, attributes)
	for i := 0; i < len(pairs); i += 2 {
		text += fmt.Sprintf("<data key='%s'>%s</data>", pairs[i], pairs[i+1])
	}
	return text + "</" + tag + ">\n"
}

func ab(pairs ...string) string { return withData("edge", "source='a' target='b'", pairs...) }
func bc(pairs ...string) string { return withData("edge", "source='b' target='c'", pairs...) }

func TestGraphMLAttributes(t *testing.T) {
	const capacity = `<key id='k' for='edge' attr.name='capacity' attr.type='string'/>`
	weighted := withData("node", "id='a'", "weight", "3", "graph", "g", "source", "s", "node", "n") + withData("node", "id='b'", "weight", "4")
	expect(t, []readCase{
		{file: graphMLOf(capacity, "undirected", ab("k", " 2.5 ")+ab("k", "<![CDATA[3]]>")), want: "'a' 'b' '2.5', 'a' 'b' 3"},
		{file: graphMLOf(capacity+`<key id='l' for='edge' attr.name='capacity'/>`, "", ab("k", "1")+bc("l", "2")), want: "'a' 'b' 1, 'b' 'c' 2"},
		{file: graphMLOf(capacity, "", ab("k", "1")+bc()), want: `!line 2: the attribute "capacity" is missing here, on 1 of the 2 edges in all; give it to each, or pass --capacity-col none`},
		{file: graphMLOf(capacity, "", ab("k", "1")+bc()), request: named(rows.Amount, "none"), want: "'a' 'b', 'b' 'c'"},
		{file: graphMLOf(`<key id='k' attr.name='cap'><default>9</default></key>`, "", ab("k", "1")+bc()), want: "'a' 'b' 1, 'b' 'c' 9", note: `default "cap" of 9 to 1 edge`},
		{file: graphMLOf(`<key id='k' for='node' attr.name='weight'><default>9</default></key>`, "", ab()), want: "'a' 'b'"},
		{file: graphMLOf("", "", ab("lanes", "2", "length", "9")), request: named(rows.Amount, "lanes"), want: "'a' 'b' 2"},
		{file: graphMLOf("", "", ab("name", "Elm Road")+bc("lanes", "2")), want: "'a' 'b', 'b' 'c'", note: "unused numbers: lanes"},
		{file: graphMLOf("", "", ab("capacity_mw", "2", "capacity_note", "planned")), want: "'a' 'b' 2"},
		{file: graphMLOf("", "", ab("lanes", "2")), request: named(rows.Amount, "lane"), want: `!has no column "lane"`},
		{file: graphMLOf("", "", ab("source", "survey", "from", "b", "to", "a", "u", "7", "graph", "g")), want: "'a' 'b'"},
		{file: graphMLOf("", "", ab("from", "b")), request: named(rows.Src, "from"), want: "'a' 'b'", note: "did not apply --src-col"},
		{file: graphMLOf("", "", `<edge source='007' target='7' weight='2'/>`), want: "'007' 7 2"},
		{file: graphMLOf("", "", weighted+ab()), want: "'a' 'b' | 'a', 'b'", note: `"weight" counts only if --weight-col`},
		{file: graphMLOf("", "", weighted+ab()), request: feed.Request{Weights: []string{"weight"}}, want: "'a' 'b' | 'a' 3, 'b' 4"},
		{file: graphMLOf("", "", weighted+ab()), request: feed.Request{Kind: rows.Nodes}, want: "'a' 3, 'b' 4"},
		{file: graphMLOf("", "", weighted+`<node id='c'/>`), request: feed.Request{Kind: rows.Nodes}, want: `!"weight" is missing here, on 1 of the 3 nodes`},
		{file: graphMLOf("", "directed", xmlNodes+ab("trips", "5")), request: feed.Request{Kind: rows.Demands}, want: "'a' 'b' 5"},
		{file: graphMLOf("", "", withData("node", "id='a'", "Latitude", "1", "Longitude", "2")+`<node id='b'/>`), want: "'a' 2 1, 'b' NULL NULL"},
	})
}

func TestGraphMLStructure(t *testing.T) {
	yEd := func(id, label string) string {
		return withData("node", "id='"+id+"'", "d6", `<y:ShapeNode><y:Geometry x='10' y='20' width='30' height='10'/><y:NodeLabel>`+label+`<y:LabelModel>
			</y:LabelModel></y:NodeLabel></y:ShapeNode>`)
	}
	const link = `<edge source='n0' target='n1'/>`
	expect(t, []readCase{
		{file: graphMLOf("", "directed", ab()), want: "'a' 'b' 1"},
		{file: graphMLOf("", "directed", `<edge source='a' target='b' directed='false'/>`), want: "'a' 'b'"},
		{file: graphMLOf("", "undirected", ab()+`<edge source='b' target='c' directed='true'/>`), want: "'a' 'b' 0, 'b' 'c' 1", note: "1 undirected edge among directed"},
		{file: graphMLOf("", "undirected", ab("directed", "true", "reverse_capacity", "0")), request: named(rows.Amount, "none"), want: "'a' 'b'", note: "not from the attribute"},
		{file: graphMLOf("", "sideways", ab()), want: "!is no direction"},
		{file: graphMLOf("", "", yEd("n0", "Oak")+yEd("n1", "Elm")+link), want: "'Oak' 'Elm' | 'Oak' 25 25, 'Elm' 25 25", note: "named 2 nodes by"},
		{file: graphMLOf("", "", yEd("n0", "Oak")+yEd("n1", "Oak")+link), want: "'n0' 'n1' | 'n0' 25 25, 'n1' 25 25", note: "the same on some"},
		{file: graphMLOf("", "", `<node id='a'/>`+ab()), want: "'a' 'b' | 'a'", note: "added 1 node"},
		{file: graphMLOf("", "", xmlNodes+xmlNodes), want: `!a second node has the id "a"`},
		{file: graphMLOf("", "", `<node/>`), want: "!the node has no id"},
		{file: graphMLOf("", "", `<edge source='a'/>`), want: "!the edge has no target"},
		{file: graphMLOf("", "", `<node id='a'><graph/></node>`), want: "!a nested graph"},
		{file: graphMLOf("", "", `<hyperedge/>`), want: "!a hyperedge"},
		{file: wholeFiles[0] + wholeFiles[0], want: "!a second document"},
		{file: `<graphml/>`, want: "!holds no graph"},
		{file: `<graphml><graph id='p'>` + ab() + `</graph><graph id='q'><node id='a'/>` + bc() + `</graph></graphml>`, want: "'p' 'a' 'b', 'q' 'b' 'c' | 'q' 'a'"},
		{file: `<graphml><graph id='G'>` + ab() + `</graph><graph id='G'>` + bc() + `</graph></graphml>`, want: "1 'a' 'b', 2 'b' 'c'", note: "numbered"},
		{
			file: graphMLOf("", "", xmlNodes+ab("layer", "p")+ab("layer", "q")), request: named(rows.Graph, "layer"),
			want: "'p' 'a' 'b', 'q' 'a' 'b' | 'p' 'a', 'p' 'b', 'q' 'a', 'q' 'b'", note: "left out 1 node",
		},
	})
}

func TestGEXF(t *testing.T) {
	const declared = `<attributes class='node'><attribute id='0' title='size'/></attributes>
		<attributes class='edge'><attribute id='0' title='capacity'><default>8</default></attribute></attributes>`
	valued := func(values ...int) (edge string) {
		for _, value := range values {
			edge += fmt.Sprintf("<attvalue for='0' value='%d'/>", value)
		}
		return `<edge source='a' target='b'><attvalues>` + edge + `</attvalues></edge>`
	}
	expect(t, []readCase{
		{file: gexfOf("", declared, "", valued(3)+valued()), want: "'a' 'b' 3, 'a' 'b' 8"},
		{file: gexfOf("mode='dynamic'", declared, "", valued(3, 3)+valued(3, 4)), want: "'a' 'b' 3, 'a' 'b' '3, 4'", note: "changes over time"},
		{file: gexfOf("", "", "", `<edge source='a' target='b' weight='2'/><edge source='b' target='c'/>`), want: "'a' 'b' 2, 'b' 'c' 1", note: "default"},
		{file: gexfOf("defaultedgetype='directed'", "", "", `<edge source='a' target='b'/><edge source='b' target='c' type='mutual'/>`), want: "'a' 'b' 1, 'b' 'c' 0"},
		{file: gexfOf("defaultedgetype='mutual'", "", "", `<edge source='a' target='b'/>`), want: "'a' 'b' 0"},
		{file: gexfOf("", "", `<node id='a' label='Oak'><viz:position x='1' y='-2' z='0'/></node>`, ""), want: "'a' 1 -2"},
		{file: gexfOf("", "", `<node id='a'><nodes/></node>`, ""), want: "!a nested graph"},
		{file: gexfOf("", "", `<node id='a' pid='b'/>`, ""), want: "!a nested graph"},
	})
}
