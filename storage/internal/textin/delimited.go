package textin

import (
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

// delimited reads rows of fields.
type delimited struct {
	records
	dialect *dialect
	request *feed.Request
	feed    *feed.Feed

	numbers numbers
	ids     ids
	recoded []byte

	legacy, headers, hidden int // fields in Windows-1252; repeated headers; comments that could be rows
}

func readDelimited(text *lines, request *feed.Request) error {
	d := &delimited{dialect: sniff(text, request), request: request}
	d.records = records{lines: text, delimiter: d.dialect.delimiter, hashIDs: d.dialect.hashIDs}
	if d.dialect.width == 0 {
		return d.readNothing()
	}
	if err := d.open(); err != nil {
		return err
	}
	for d.next() {
		if d.start <= d.dialect.start || d.skips() {
			continue
		}
		if err := d.row(); err != nil {
			return err
		}
	}
	if d.err != nil {
		return d.err
	}
	d.explain()
	return d.feed.Flush(d.ctx)
}

// readNothing finds out why the sample has no rows, which is fine in an empty file.
func (d *delimited) readNothing() error {
	for d.next() {
		if !d.comment {
			return d.errorf("the first row must end within the first %d KiB; shorten it, or what stands above it", sampleSize>>10)
		}
	}
	return d.err
}

func (d *delimited) open() (err error) {
	if d.dialect.header != nil {
		d.feed, err = d.request.Open(d.dialect.header)
	} else {
		d.feed, err = d.request.OpenUnnamed(d.dialect.numericColumns())
	}
	if err != nil {
		return err
	}
	idCells := map[rows.Role][][]byte{}
	for _, use := range d.feed.Used {
		cells := d.dialect.column(use.Index)
		switch {
		case use.Role == rows.Src || use.Role == rows.Dst:
			idCells[use.Role] = cells
		case use.Role.IsNumber():
			for _, cell := range cells {
				d.numbers.read(cell)
			}
		}
	}
	d.numbers.guessed = false // the sample is read again, with all that it has shown
	d.ids.survey(idCells, d.request)
	return nil
}

// skips reports whether the record is a comment, or the header once more.
func (d *delimited) skips() bool {
	fits := len(d.fields) == d.dialect.width
	if d.comment {
		if fits && isHashID(d.fields[0]) {
			d.hidden++
		}
		return true
	}
	header := d.dialect.header
	if fits && header != nil && slices.EqualFunc(d.fields, header, func(a []byte, b string) bool { return string(a) == b }) {
		d.headers++
		return true
	}
	return false
}

func (d *delimited) row() error {
	width := len(d.fields)
	for width > d.dialect.width && len(d.fields[width-1]) == 0 {
		width--
	}
	for width < d.dialect.width && d.dialect.header != nil && d.dialect.header[width] == "" {
		d.fields, width = append(d.fields, nil), width+1
	}
	if width != d.dialect.width {
		return d.ragged()
	}
	for _, use := range d.feed.Used {
		cell, column := d.fields[use.Index], &d.feed.Columns[use.Role]
		if x, ok := rows.ParseNumeral(cell); ok {
			column.Types, column.Bits = append(column.Types, rows.NumeralType), append(column.Bits, uint64(x))
			continue
		}
		value, complaint := d.value(use.Role, cell)
		if complaint != "" {
			return fmt.Errorf("%s, line %d, column %s: %s %s", d.source, d.start, rows.Quote(column.Name), rows.Text(cell), complaint)
		}
		column.Append(value)
	}
	return d.feed.EndRow(d.ctx, d.start)
}

func (d *delimited) ragged() error {
	cause := "fill in what is missing, or check whether the file is truncated"
	if len(d.fields) > d.dialect.width {
		cause = fmt.Sprintf("put quotes round a value that holds %q", d.delimiter)
	}
	d.number = d.start
	return d.errorf("the row that starts with %s has %s, where the table has %d; %s",
		rows.Text(d.fields[0]), words.Count(len(d.fields), "field"), d.dialect.width, cause)
}

// value converts a cell that is no plain integer, or says why it cannot.
func (d *delimited) value(role rows.Role, cell []byte) (value rows.Value, complaint string) {
	if len(cell) == 0 {
		return rows.Value{}, ""
	}
	if !utf8.Valid(cell) {
		if !couldBeWindows1252(cell) {
			return value, "is damaged, or neither UTF-8 nor Windows-1252; save the file as UTF-8"
		}
		d.recoded, d.legacy = fromWindows1252(d.recoded[:0], cell), d.legacy+1
		cell = d.recoded
	}
	switch {
	case role.IsNumber():
		x, sure := d.numbers.read(cell)
		if !sure && role != rows.X && role != rows.Y {
			return value, "has a mark that may be decimal or separate thousands, and the file does not show which; " +
				"write numbers with a decimal point and no separators"
		}
		if !math.IsNaN(x) {
			return rows.Float(x), ""
		}
	case role == rows.Src || role == rows.Dst:
		if value, ok := d.ids.read(role, cell); ok {
			return value, ""
		}
		return value, "stands for a missing value, and is not an id; fill it in or remove the row"
	}
	return rows.Text(cell), ""
}

func (d *delimited) explain() {
	d.ids.explain(d.request)
	note := d.request.Note
	if d.dialect.titles > 0 {
		note("skipped %s above the table", words.Count(d.dialect.titles, "line"))
	}
	if d.dialect.doubtful {
		note("read line %d as a row; if it is a header, use the usual names in it or pass --src-col and --dst-col", d.dialect.data[0].line)
	}
	if d.dialect.rowLike {
		note("read line %d as the header, although other rows have an id of it; if it is a row, put a header above it", d.dialect.start)
	}
	if d.headers > 0 {
		note("skipped %s", words.Count(d.headers, "repeated header"))
	}
	if d.hidden > 0 {
		note("skipped %s with as many fields as a row; put quotes round an id that starts with # or %%", words.Count(d.hidden, "comment"))
	}
	if d.legacy > 0 {
		note("read %s as Windows-1252, for not being UTF-8; save the file as UTF-8 if names look wrong", words.Count(d.legacy, "field"))
	}
	if n := d.numbers; n.commas {
		note("read numbers with a decimal comma")
	} else if n.guessed && !n.points && d.delimiter == ';' {
		note("read the point in numbers such as 1.234 as a decimal point; remove it if it separates thousands")
	}
}
