package textin

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/internal/model"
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

	bipartite bool // KONECT's: each side numbers its nodes from 1
	summed    bool // the last row starts with Total
	counts    *countsLine

	legacy, headers, hidden int // fields in Windows-1252; repeated headers; comments that could be rows
	unweighted              int // edges without the attribute that others have
}

func readDelimited(text *lines, request *feed.Request, layout model.Layout) error {
	if layout == model.Adjacency && request.Kind == rows.Edges {
		return readAdjacency(text, request)
	}
	konect, weights := konectKind(text.sample())
	d := &delimited{dialect: attributeDialect(text, request), request: request, bipartite: konect == "bip" && request.Kind.Paired()}
	if d.dialect == nil {
		d.dialect = newDialect(text, chooseDelimiter(text, request), feed.Rows)
		all := d.dialect.sample(text, feed.Rows)
		whole := text.input == nil && len(withoutComments(all)) < feed.Rows
		if konect != "" {
			layout = model.List
		}
		if m, err := findMatrix(all, whole, request, layout); err != nil {
			return err
		} else if m != nil {
			return m.read(&records{lines: text, syntax: d.dialect.syntax})
		}
		if d.dialect.sniff(all, request); request.Kind == rows.Edges && layout == "" {
			d.counts = findCounts(d.dialect, whole)
			d.suggestAdjacency()
		}
		if positive := strings.HasSuffix(weights, "posweighted") || weights == "positive"; positive && d.dialect.width == 4 && request.Named[rows.Amount] == "" {
			request.Named[rows.Amount] = "3"
			request.Reading("KONECT's form: the third column is the %s, and the fourth a time", request.Kind.Columns()[rows.Amount])
		}
	}
	d.records = records{lines: text, syntax: d.dialect.syntax}
	if d.dialect.width == 0 {
		return d.readNothing()
	}
	if err := d.open(); err != nil {
		return err
	}
	return d.readRows()
}

func (d *delimited) readRows() error {
	labelled := !slices.ContainsFunc(d.feed.Used, func(use feed.Use) bool { return use.Index == 0 })
	special := labelled || d.counts != nil || d.dialect.rowNames
	header := d.dialect.header
	plain := plainLines{lines: d.lines, delimiter: d.delimiter, width: d.dialect.width}
	mayBePlain := d.counts == nil && !d.dialect.rowNames && !d.bipartite && d.attributes == nil && (len(header) == 0 || !isDigits([]byte(header[0])))
	for {
		if mayBePlain && d.number >= max(plain.resume, d.dialect.start) {
			if err := d.readPlain(&plain); err != nil {
				return err
			}
		}
		if !d.next() {
			break
		}
		if d.start <= d.dialect.start {
			continue
		}
		// Most rows are told from a comment and from the header without a call.
		if (d.comment || len(header) > 0 && header[0] == string(d.fields[0])) && d.skips() || special && !d.prepare() {
			continue
		}
		if err := d.row(); err != nil {
			return err
		}
	}
	if d.err != nil {
		return d.err
	}
	if d.summed {
		d.request.Reading("read the last row, which starts with a word for totals, like the others; remove it if it holds sums")
	}
	if err := d.settleCounts(); err != nil {
		return err
	}
	d.explain()
	return d.feed.Flush(d.ctx)
}

// readPlain passes on the plain rows that come next.
func (d *delimited) readPlain(plain *plainLines) error {
	for runs := plain.ahead(); runs != nil; runs = plain.ahead() {
		for i := range runs {
			run := &runs[i]
			if err := d.feed.Numerals(d.ctx, run.values, d.dialect.width, func(row int) int64 { return run.first + int64(row) }); err != nil {
				return err
			}
			plain.take(run)
			d.summed = d.summed && len(run.ends) == 0
		}
	}
	return nil
}

// prepare drops a row's name, and reports whether the row is to be read now.
func (d *delimited) prepare() bool {
	first := d.fields[0]
	if d.summed = len(first) == len("total") && bytes.EqualFold(first, []byte("total")); d.dialect.rowNames {
		d.fields = d.fields[min(1, len(d.fields)-1):]
	}
	return d.counts == nil || !d.counts.holds(d.start)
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
	d.request.Sample = d.dialect.cells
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
		if d.couldBeRow() {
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

// couldBeRow reports whether a comment has the fields of a row. Among spaces, any remark may have as many words.
func (d *delimited) couldBeRow() bool {
	extra := len(d.fields) - d.dialect.width
	switch {
	case extra == 0 && isHashID(d.fields[0]):
		return true
	case d.dialect.width < 2:
		return false
	case d.delimiter != spaces: // its quotes were not read
		return extra == 0 || extra > 0 && slices.ContainsFunc(d.fields, func(field []byte) bool { return len(field) > 0 && field[0] == '"' })
	}
	return d.dialect.header != nil && (extra == 0 || extra == 1) && isNumber(string(d.fields[len(d.fields)-1]))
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
	if d.bipartite {
		d.markSides()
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

// markSides puts L before the one end and R before the other.
func (d *delimited) markSides() {
	for _, use := range d.feed.Used {
		if cell := d.fields[use.Index]; len(cell) > 0 && (use.Role == rows.Src || use.Role == rows.Dst) {
			d.fields[use.Index] = append([]byte{"LR"[use.Role-rows.Src]}, cell...)
		}
	}
}

func (d *delimited) ragged() error {
	cause := "fill in what is missing, or check whether the file is truncated"
	if len(d.fields) > d.dialect.width {
		cause = fmt.Sprintf("put quotes round a value that holds %q", d.delimiter)
	}
	if d.dialect.header == nil && d.request.Kind == rows.Edges {
		cause += "; if each row is a node and its neighbours, pass --layout adjacency"
	}
	d.number = d.start
	return d.errorf("the row that starts with %s has %s, where the table has %d; %s",
		rows.Text(d.fields[0]), words.Count(len(d.fields), "field"), d.dialect.width, cause)
}
