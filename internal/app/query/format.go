package query

import (
	"bufio"
	"encoding/csv"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode/utf8"

	"github.com/cutsql/cutsql/internal/csvcell"
	"github.com/cutsql/cutsql/internal/words"
)

// Format is a way to write rows.
type Format string

// The formats. Only Table rounds numbers.
const (
	Table Format = "table"
	CSV   Format = "csv"
	JSON  Format = "json"
)

// ParseFormat refuses a name that is no format's.
func ParseFormat(name string) (Format, error) {
	return Format(name), words.OneOf("format", name, string(Table), string(CSV), string(JSON))
}

// output takes rows of the driver's values. It writes nothing before the first
// row or the end, so a statement that fails at once leaves no header behind.
type output interface {
	row(cells []any) error
	end() error
}

func (f Format) start(w io.Writer, columns []string) output {
	switch f {
	case CSV:
		return newCSVOutput(w, columns)
	case JSON:
		return &jsonOutput{w: bufio.NewWriter(w), columns: columns}
	}
	buffered := bufio.NewWriter(w)
	return &tableOutput{buffered: buffered, w: tabwriter.NewWriter(buffered, 0, 0, 2, ' ', 0), columns: columns}
}

// plain spells a value in full. NULL is empty, and a blob is hexadecimal.
func plain(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return ""
	case []byte:
		return hex.EncodeToString(cell)
	case float64:
		if math.IsInf(cell, 0) { // as SQLite spells it, which JSON allows too
			return strconv.FormatFloat(math.Copysign(9, cell), 'f', 1, 64) + "e+999"
		}
		text, _ := json.Marshal(cell) // SQLite has no NaN
		return string(text)
	}
	return fmt.Sprint(cell)
}

type csvOutput struct {
	w      *csv.Writer
	header []any // until it is written
}

func newCSVOutput(w io.Writer, columns []string) *csvOutput {
	o := &csvOutput{w: csv.NewWriter(w)}
	for _, name := range columns {
		o.header = append(o.header, name)
	}
	return o
}

func (o *csvOutput) row(cells []any) error {
	if err := o.writeHeader(); err != nil {
		return err
	}
	record := make([]string, len(cells))
	for i, cell := range cells {
		record[i] = csvcell.Text(plain(cell))
	}
	return o.w.Write(record)
}

func (o *csvOutput) writeHeader() error {
	header := o.header
	if o.header = nil; header == nil {
		return nil
	}
	return o.row(header)
}

func (o *csvOutput) end() error {
	if err := o.writeHeader(); err != nil {
		return err
	}
	o.w.Flush()
	return o.w.Error()
}

// jsonOutput writes an array of objects, one on each line.
type jsonOutput struct {
	w       *bufio.Writer
	columns []string
	started bool
}

func (o *jsonOutput) row(cells []any) error {
	fields := make([]string, len(cells))
	for i, cell := range cells {
		fields[i] = jsonValue(o.columns[i]) + ":" + jsonValue(cell)
	}
	lead := "["
	if o.started {
		lead = ",\n"
	}
	o.started = true
	_, err := o.w.WriteString(lead + "{" + strings.Join(fields, ",") + "}")
	return err
}

func jsonValue(cell any) string {
	switch cell.(type) {
	case nil:
		return "null"
	case int64, float64:
		return plain(cell)
	}
	text, _ := json.Marshal(plain(cell)) // a string always encodes
	return string(text)
}

func (o *jsonOutput) end() error {
	if !o.started {
		fmt.Fprint(o.w, "[")
	}
	fmt.Fprintln(o.w, "]")
	return o.w.Flush() // reports any earlier failure
}

// tableOutput aligns a page of rows at a time, which bounds its memory.
type tableOutput struct {
	buffered *bufio.Writer
	w        *tabwriter.Writer
	columns  []string
	rows     int
}

const pageRows = 10_000

func (o *tableOutput) row(cells []any) error {
	if o.rows == 0 {
		o.writeHeader()
	}
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = readable(cell)
	}
	fmt.Fprintln(o.w, strings.Join(texts, "\t"))
	if o.rows++; o.rows%pageRows == 0 {
		return o.w.Flush()
	}
	return nil
}

func (o *tableOutput) writeHeader() {
	names, rules := make([]string, len(o.columns)), make([]string, len(o.columns))
	for i, name := range o.columns {
		names[i] = readable(name)
		rules[i] = strings.Repeat("-", utf8.RuneCountInString(names[i]))
	}
	fmt.Fprintf(o.w, "%s\n%s\n", strings.Join(names, "\t"), strings.Join(rules, "\t"))
}

func (o *tableOutput) end() error {
	if o.rows == 0 && len(o.columns) > 0 {
		o.writeHeader()
	}
	if err := o.w.Flush(); err != nil {
		return err
	}
	return o.buffered.Flush()
}

// readable rounds a number to six digits, but not before the point, and quotes
// text that would break the table or steer the terminal.
func readable(cell any) string {
	if x, ok := cell.(float64); ok && math.Abs(x) >= 1e5 && math.Abs(x) < 1e15 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	} else if ok {
		return strconv.FormatFloat(x, 'g', 6, 64)
	}
	text := plain(cell)
	if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsGraphic(r) }) {
		return strconv.QuoteToGraphic(text)
	}
	return text
}
