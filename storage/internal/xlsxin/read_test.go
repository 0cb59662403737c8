package xlsxin

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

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
// name starts with _ is hidden, as is a row that starts with _.
func workbook(t *testing.T, sheets ...string) []byte {
	book := excelize.NewFile()
	for _, s := range sheets {
		name, table, _ := strings.Cut(s, ": ")
		_, err := book.NewSheet(name)
		check(t, err)
		for i, line := range strings.Split(table, " / ") {
			cells := strings.Split(strings.TrimPrefix(line, "_"), " ")
			check(t, book.SetSheetRow(name, fmt.Sprint("A", i+1), &cells))
			check(t, book.SetRowVisible(name, i+1, !strings.HasPrefix(line, "_")))
		}
	}
	check(t, book.DeleteSheet("Sheet1"))
	book.SetActiveSheet(len(sheets) - 1)
	for _, name := range book.GetSheetList() {
		check(t, book.SetSheetVisible(name, name[0] != '_'))
	}
	file, err := book.WriteToBuffer()
	check(t, err)
	return file.Bytes()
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
