package graphin

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
	"github.com/cutsql/cutsql/storage/internal/feed/feedtest"
)

type readCase struct {
	file    string // with ' for "
	request feed.Request
	want    string // the rows, or ! and a part of the refusal
	note    string
}

func named(role rows.Role, name string) (request feed.Request) {
	request.Named[role] = name
	return request
}

func read(t testing.TB, file []byte, request feed.Request) (*feedtest.Recorder, error) {
	sink := &feedtest.Recorder{}
	request.Source, request.Sink = "the.file", sink
	format := Detect(file)
	if format.Name == "" {
		return sink, fmt.Errorf("the.file is of no format")
	}
	return sink, format.Read(t.Context(), iotest.HalfReader(bytes.NewReader(file)), file, &request)
}

func expect(t *testing.T, cases []readCase) {
	t.Helper()
	for _, c := range cases {
		got, err := read(t, []byte(strings.ReplaceAll(c.file, "'", `"`)), c.request)
		if refusal, refused := strings.CutPrefix(c.want, "!"); refused {
			if err == nil || !strings.Contains(err.Error(), refusal) {
				t.Errorf("%.300s\ngot %s, %v\nwant %s", c.file, got, err, c.want)
			}
		} else if err != nil || got.String() != c.want || !got.Noted(c.note) {
			t.Errorf("%.300s\ngot  %s, %v, %q\nwant %s, %q", c.file, got, err, got.Notes, c.want, c.note)
		}
	}
}

const (
	xmlNodes = `<node id='a'/><node id='b'/><node id='c'/>`
	xmlEdges = `<edge source='a' target='b'/><edge source='b' target='c'/>`
	path     = "'a' 'b', 'b' 'c' | 'a', 'b', 'c'"
)

var wholeFiles = []string{
	graphMLOf("", "undirected", xmlNodes+xmlEdges),
	gexfOf("", "", xmlNodes, xmlEdges),
	`graph [ node [ id 0 label 'a' ] node [ id 1 label 'b' ] node [ id 2 label 'c' ] edge [ source 0 target 1 ] edge [ source 1 target 2 ] ]`,
	`{'nodes': [{'id': 'a'}, {'id': 'b'}, {'id': 'c'}], 'links': [{'source': 'a', 'target': 'b'}, {'source': 'b', 'target': 'c'}]}`,
}

func TestTruncatedFileIsNeverASmallerGraph(t *testing.T) {
	for _, file := range wholeFiles {
		expect(t, []readCase{{file: file, want: path}})
		for end := range file {
			expect(t, []readCase{{file: file[:end], want: "!the.file"}})
		}
		expect(t, []readCase{{file: file[:len(file)-1], want: "!the.file is truncated"}})
	}
}

func TestFailureAfterTheLastByteIsReported(t *testing.T) {
	for _, file := range wholeFiles {
		start := []byte(strings.ReplaceAll(file, "'", `"`))
		input := io.MultiReader(bytes.NewReader(start), iotest.ErrReader(fmt.Errorf("bad checksum")))
		err := Detect(start).Read(t.Context(), input, start, &feed.Request{Sink: &feedtest.Recorder{}})
		if err == nil || !strings.Contains(err.Error(), "bad checksum") {
			t.Errorf("%s: %v", file, err)
		}
	}
}

func TestEncodings(t *testing.T) {
	want := strings.ReplaceAll(path, "'a'", "'Zürich'")
	for _, file := range wholeFiles {
		file = strings.ReplaceAll(file, "'a'", `"Zürich"`)
		file = strings.ReplaceAll(file, "'", `"`)
		western, _ := charmap.Windows1252.NewEncoder().String(file)
		marked, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(file)
		unmarked, _ := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(file)
		expect(t, []readCase{
			{file: "\ufeff\r\n" + file, want: want}, {file: marked, want: want}, {file: unmarked, want: want},
			{file: western, want: want, note: "as Windows-1252"},
		})
	}
	declared := func(name string) string {
		return `<?xml version='1.0' encoding='` + name + `'?>` + strings.ReplaceAll(wholeFiles[0], "'a'", "'東京'")
	}
	eastern, _ := japanese.ShiftJIS.NewEncoder().String(declared("Shift_JIS"))
	want = strings.ReplaceAll(path, "'a'", "'東京'")
	expect(t, []readCase{{file: eastern, want: want}, {file: declared("utf-16"), want: want}, {file: declared("x-mine"), want: `!encoding "x-mine"`}})
}

func TestLimits(t *testing.T) {
	var wide strings.Builder
	for i := range maxAttributes + 1 {
		fmt.Fprintf(&wide, "a%d 1 ", i)
	}
	expect(t, []readCase{
		{file: "<graphml>" + strings.Repeat("<a>", maxDepth), want: "!nested more than 100 deep"},
		{file: "graph [" + strings.Repeat(" a [", maxDepth), want: "!nested more than 100 deep"},
		{file: "{'a':" + strings.Repeat("[", maxDepth), want: "!nested more than 100 deep"},
		{file: "graph [ node [ id 0 " + wide.String() + "] ]", want: "!more than 10000 different attributes"},
		{file: `<!DOCTYPE graphml [<!ENTITY a 'b'>]>` + wholeFiles[0], want: "!entities of its own"},
		{file: `<!DOCTYPE graphml SYSTEM 'graphml.dtd'>` + wholeFiles[0], want: path},
		{file: graphMLOf("", "", `<node id='&a;'/>`), want: "!invalid character entity &a;"},
	})
	for want, s := range map[error]*source{errLong: {size: maxBytes + 1, mark: maxBytes}, errToken: {size: maxTokenBytes + 1}} {
		s.ctx = t.Context()
		if err := parseGML(&document{source: s, request: &feed.Request{Source: "the.file"}}); fmt.Sprint(err) != "the.file "+want.Error() {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestOtherFormatsAreNamedOrLeftAlone(t *testing.T) {
	expect(t, []readCase{
		{file: `<?xml version='1.0'?><network xmlns='http://sndlib.zib.de/network' version='1.0'>`, want: "!is SNDlib XML, which cutsql does not read"},
		{file: `<?xml version='1.0'?><!DOCTYPE network><network><nodes>`, want: "!a MATSim network"},
		{file: `<?xml version='1.0'?><osm>`, want: "!OpenStreetMap"},
		{file: `<!-- x --><grid>`, want: `!root element "grid"`},
		{file: `[{'source': 1, 'target': 2}]`, want: "!a JSON list of records"},
		{file: wholeFiles[0], request: feed.Request{Kind: rows.Terminals}, want: "!not terminals"},
	})
	for _, table := range []string{
		"<NUMBER OF ZONES> 2\n", "<a> <b>\n", "graph src dst\ng a b\n", "graph [id],src,dst\n", "a b\ngraph c\n", "{a} {b}\n", "[a],[b]\n", "", "\x00",
	} {
		if format := Detect([]byte(table)); format.Name != "" {
			t.Errorf("%q was taken for %s", table, format.Name)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, file := range wholeFiles {
		f.Add([]byte(strings.ReplaceAll(file, "'", `"`)), uint8(0))
	}
	f.Fuzz(func(t *testing.T, file []byte, kind uint8) {
		if _, err := read(t, file, feed.Request{Kind: rows.Kind(kind) % rows.Kinds}); err != nil && !strings.Contains(err.Error(), "the.file") {
			t.Errorf("%v does not name the file", err)
		}
	})
}
