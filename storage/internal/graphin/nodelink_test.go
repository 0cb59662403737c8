package graphin

import (
	"strings"
	"testing"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

func TestNodeLink(t *testing.T) {
	const link = `'links': [{'source': 0, 'target': 1}]`
	expect(t, []readCase{
		{file: `{'edges': [{'source': 'a', 'target': 'b', 'capacity': '5'}], 'graph': {'nodes': [1]}, 'directed': true}`, want: "'a' 'b' 5 1"},
		{file: `{'nodes': [{'name': 'a'}, {'name': 'b'}], ` + link + `}`, want: "'a' 'b' | 'a', 'b'", note: `no "directed"`},
		{file: `{'nodes': [{'id': 'a'}, {'id': 'b'}], ` + link + `}`, want: "'a' 'b' | 'a', 'b'", note: `by the attribute "id"`},
		{file: `{'nodes': [{'id': 1}, {'id': 2}], ` + link + `}`, want: "1 2 | 1, 2", note: `by the attribute "id"`},
		{file: `{'nodes': [{'id': 1}, {'id': 0}], ` + link + `}`, want: "0 1 | 1, 0", note: "could be indices"},
		{file: `{'nodes': [{}, {}, {}], ` + link + `}`, want: "0 1 | 0, 1, 2"},
		{file: `{'nodes': [{'name': 'a'}, {'name': 'b'}], 'links': [{'source': 'b', 'target': 'a'}]}`, want: "'b' 'a' | 'a', 'b'"},
		{file: `{'nodes': [{'id': [0, 1], 'pos': [3, 4]}], 'links': [{'source': [0, 1], 'target': [0, 1]}]}`, want: "'(0, 1)' '(0, 1)' | '(0, 1)' 3 4"},
		{file: `{'links': [{'source': {'id': 'a', 'x': 1}, 'target': {'id': 9223372036854775807}}]}`, want: "'a' 9223372036854775807"},
		{file: `{'edges': [{'from': 'NaN \' NaN', 'to': -1, 'weight': -Infinity, 'km': NaN}]}`, want: `'NaN \' NaN' -1 '-Infinity'`},
		{file: `{'nodes': [{'id': 'a', 'weight': 2}]}`, request: feed.Request{Kind: rows.Nodes}, want: "'a' 2"},
		{file: `{'links': [{'source': 0, 'target': 1, 'weight': 1}, {'source': 0, 'target': 1, 'weight': null}]}`, want: `!edge 2 of 2: the attribute "weight" is missing`},
		{file: `{'nodes': [{'id': 1}, {'id': '1'}], 'links': []}`, want: "!a second node"},
		{file: `{'links': [], 'edges': []}`, want: "!has both"},
		{file: `{'links': [[0, 1]]}`, want: "!not objects"},
		{file: `{'links': [{'a': 0, 'b': 1}]}`, want: "!the edge has no source"},
		{file: `{'hyperedges': [{}], 'links': []}`, want: "!hyperedges"},
		{file: `{'directed': 'often', 'links': []}`, want: "!true or false"},
		{file: "// by hand\n{'links': []}", want: "!JSON is damaged: invalid character '/'"},
		{file: `{'links': [{'source' 0}]}`, want: "!JSON is damaged"},
	})
}

func TestManyLinksSpanBatchesAndBuffers(t *testing.T) {
	const count = 2*feed.Rows + 5
	file := `{"links": [` + strings.Repeat(`{"source": -1, "target": "Zü", "km": NaN},`, count-1) + `{"source": 1, "target": 2}]}`
	got, err := read(t, []byte(file), feed.Request{})
	if want := strings.Repeat("-1 'Zü', ", count-1) + "1 2"; err != nil || got.String() != want {
		t.Errorf("%d rows, %v", len(got.Rows[rows.Edges]), err)
	}
}
