package xlsxin

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
	"github.com/cutsql/cutsql/storage/internal/feed/feedtest"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// workbook has a sheet of text cells for each "name: a b / c d". A sheet whose
// name starts with _ is hidden, as is a row that starts with _. A sheet that
// starts with < is XML.
func workbook(t *testing.T, sheets ...string) []byte {
	list, links := "", `<Relationship Id="t" Type="x/sharedStrings" Target="/xl/texts.xml"/><Relationship Id="f" Type="x/styles" Target="styles.xml"/>`
	parts := map[string]string{
		"xl/texts.xml": `<sst><si><r><t>Ky</t></r><r><t>oto_x005F_x0041_</t></r><rPh><t>kyo</t></rPh></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd h:mm"/><numFmt numFmtId="165" formatCode="[Red]0 &quot;days&quot;"/></numFmts>` +
			`<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
	}
	for i, s := range sheets {
		name, table, _ := strings.Cut(s, ": ")
		list += fmt.Sprintf(`<sheet name=%q state=%q r:id="%d"/>`, name, map[bool]string{true: "hidden", false: "visible"}[name[0] == '_'], i)
		links += fmt.Sprintf(`<Relationship Id="%d" Target="sheet%[1]d.xml"/>`, i)
		if table[0] != '<' {
			table = textRows(table)
		}
		parts[fmt.Sprintf("xl/sheet%d.xml", i)] = "<worksheet><sheetData>" + table + "</sheetData></worksheet>"
	}
	parts[workbookPart] = `<workbook xmlns:r="r"><workbookPr/><sheets>` + list + "</sheets></workbook>"
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>"
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	for name, content := range parts {
		output, err := writer.Create(name)
		check(t, err)
		_, err = io.WriteString(output, content)
		check(t, err)
	}
	check(t, writer.Close())
	return out.Bytes()
}

func textRows(table string) (text string) {
	for i, line := range strings.Split(table, " / ") {
		line, hidden := strings.CutPrefix(line, "_")
		text += fmt.Sprintf(`<row r="%d" hidden="%t">`, i+1, hidden)
		for cell := range strings.SplitSeq(line, " ") {
			text += `<c t="inlineStr"><is><t>` + cell + "</t></is></c>"
		}
		text += "</row>"
	}
	return text
}

// edited replaces text in the names and the contents of a workbook's parts.
func edited(t *testing.T, file []byte, from, to string) []byte {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	check(t, err)
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	for _, part := range archive.File {
		input, err := part.Open()
		check(t, err)
		content, err := io.ReadAll(input)
		check(t, err)
		output, err := writer.Create(strings.ReplaceAll(part.Name, from, to))
		check(t, err)
		_, err = output.Write(bytes.ReplaceAll(content, []byte(from), []byte(to)))
		check(t, err)
	}
	check(t, writer.Close())
	return out.Bytes()
}

func claimingTooMuch(t *testing.T) []byte {
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	_, err := writer.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: maxUnzippedBytes + 1})
	check(t, err)
	check(t, writer.Close())
	return out.Bytes()
}

func TestWorkbooks(t *testing.T) {
	plain := workbook(t, "net: src dst / a b / b c")
	row := func(cells string) []byte { return workbook(t, "net: "+textRows("src dst cap")+"<row>"+cells+"</row>") }
	dates := row(`<c s="1"><v>45292</v></c><c s="2"><v>45292.75</v></c><c s="3"><v>7</v></c>`)
	merged := workbook(t, "net: "+textRows("Links / src dst cap /   Mb")+
		`<row><c><v>1</v></c><c><v>2</v></c><c><v>5</v></c></row><row><c r="B5"><v>3</v></c><c><v>6</v></c></row>`+
		`<mergeCell ref="A1:C1"/><mergeCell ref="A2:A3"/><mergeCell ref="A4:A5"/>`)
	for _, c := range []struct {
		file       []byte
		kind       rows.Kind
		want, note string // want is the rows, or ! and a part of the refusal
	}{
		{file: workbook(t, "net: src dst / 007 7 / #1 a;b / %2 c\td"), want: `'007' 7, '#1' 'a;b', '%2' 'c\td'`},
		{file: workbook(t, "net:  Links /  /  from  to note /  a  b /  b  c x"), want: "'a' 'b', 'b' 'c'", note: "skipped 1 line"},
		{file: workbook(t, "net:  P Q R / P 0 4 2 / Q 4 0 7 / R 2 7 0"), want: "'P' 'Q' 4, 'P' 'R' 2, 'Q' 'R' 7"},
		{file: workbook(t, "net: node / a,b / c,d"), kind: rows.Nodes, want: "'a,b', 'c,d'"},
		{file: workbook(t, "net: src dst / a b / _b c"), want: "'a' 'b', 'b' 'c'", note: "1 hidden or filtered row"},
		{file: workbook(t, "net: src dst /  / a b / b #N/A"), want: `!the.file, sheet "net", line 4, column "dst"`},
		{file: workbook(t, "first: x", "Links: src dst / a b"), want: "'a' 'b'", note: `read the sheet "Links" of the.file, not "first"`},
		{file: workbook(t, "_old: src dst / x y", "nodes: node / a", "net: src dst / a b"), want: "'a' 'b'", note: `name it "edges"`},
		{file: workbook(t, "nodes: node / a", "edges: src dst / a b"), kind: rows.Demands, want: `!has no sheet named "demands"`},
		{file: workbook(t, "about: words", "net: src dst / a b"), want: `!if another sheet has the edges, name it "edges"`},
		{file: workbook(t, "net: src dst / a b\nc"), want: "'a' 'b c'", note: "line breaks in 1 cell"},
		{file: row(`<c t="s"><v>0</v></c><c t="b"><v>1</v></c><c><f>1/4</f><v>2.5E-1</v></c>`), want: "'Kyoto_x0041_' 1 0.25"},
		{file: row(`<c><v>1</v></c><c><v>2</v></c><c><f>A2*2</f><v/></c>`), want: "1 2 '=A2*2'"},
		{file: dates, want: "'2024-01-01' '2024-01-01T18:00:00' 7"},
		{file: edited(t, dates, "<workbookPr/>", `<workbookPr date1904="1"/>`), want: "'2028-01-02' '2028-01-02T18:00:00' 7"},
		{file: merged, want: "NULL NULL 'Mb', 1 2 5, 1 3 6", note: "gave 1 cell the value of the merged cell above"},
		{file: row(`<c t="s"><v>1</v></c>`), want: "!a text that does not exist"},
		{file: row(`<c r="B2"><v>1</v></c><c r="A2"><v>2</v></c>`), want: `!"A2" is out of place`},
		{file: row(`<c r="ZZZZZZZZ2"><v>1</v></c>`), want: "!out of place"},
		{file: edited(t, plain, "xl/sheet0", "xl/other"), want: `!has no part "xl/sheet0.xml"`},
		{file: plain[:len(plain)-30], want: "!truncated or damaged"},
		{file: edited(t, plain, `<row r="3"`, `<<row r="3"`), want: "!truncated or damaged"},
		{file: edited(t, plain, "<sheetData>", strings.Repeat("<a>", maxDepth)), want: "!nested more than 100 deep"},
		{file: claimingTooMuch(t), want: "!unzips to more than 1 GiB"},
		{file: edited(t, plain, "xl/workbook.xml", "content.xml"), want: "!OpenDocument"},
		{file: edited(t, plain, "xl/workbook.xml", "xl/workbook.bin"), want: "!.xlsb"},
		{file: edited(t, plain, "xl/workbook.xml", "edges.csv"), want: "!unpack it"},
	} {
		got := &feedtest.Recorder{}
		err := Read(t.Context(), bytes.NewReader(c.file), &feed.Request{Kind: c.kind, Source: "the.file", Sink: got})
		refusal, refused := strings.CutPrefix(c.want, "!")
		if refused && !strings.Contains(fmt.Sprint(err), refusal) || !refused && (err != nil || got.String() != c.want || !got.Noted(c.note)) {
			t.Errorf("got  %s, %v, %q\nwant %s, %q", got, err, got.Notes, c.want, c.note)
		}
	}
}
