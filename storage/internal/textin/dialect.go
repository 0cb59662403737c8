package textin

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cutsql/cutsql/storage/internal/feed"
)

const (
	trialRecords = 60 // read with each delimiter
	maxTitles    = 20 // records that may stand above the header
)

// record is a row of the sample.
type record struct {
	line    int64
	cells   []string
	comment bool
	quoted  bool
}

// dialect is the shape of a delimited file, as its first lines show it.
type dialect struct {
	syntax
	width    int
	header   []string // nil if there is none
	start    int64    // the data lies after this line
	titles   int      // records skipped above the header or the data
	data     []record // the first rows, without comments
	doubtful bool     // nothing shows whether the first row is a header
	presumed bool     // only its words show that it is one
	units    int64    // the line of a second row of the header, or 0
	rowLike  bool     // a name in the header is also an id
	rowNames bool     // each row starts with a name, which the header has no column for
}

func (d *dialect) sample(text *lines, most int) (sample []record) {
	r := records{lines: text.sample(), syntax: d.syntax}
	for count := 0; count < most && r.next(); {
		cells := make([]string, len(r.fields))
		for i, field := range r.fields {
			if !utf8.Valid(field) {
				field = fromWindows1252(nil, field)
			}
			cells[i] = string(field)
		}
		if sample = append(sample, record{r.start, cells, r.comment, r.quoted}); !r.comment {
			count++
		}
	}
	return sample
}

func withoutComments(sample []record) []record {
	return slices.DeleteFunc(slices.Clone(sample), func(r record) bool { return r.comment })
}

// usualWidth returns the most frequent number of cells, the larger among equals,
// and how many records have it.
func usualWidth(sample []record) (width, count int) {
	counts := map[int]int{}
	for _, r := range sample {
		n := len(r.cells)
		if counts[n]++; counts[n] > count || counts[n] == count && n > width {
			width, count = n, counts[n]
		}
	}
	return width, count
}

// chooseDelimiter prefers one that reveals a header, then the one that splits
// most lines alike. Among equals, the one less likely within a value wins.
func chooseDelimiter(text *lines, request *feed.Request) byte {
	if line, _ := text.sample().next(); len(line) == 5 && bytes.EqualFold(line[:4], []byte("sep=")) {
		text.next()
		return line[4]
	}
	best, bestShare := byte(','), 0.0
	for _, delimiter := range []byte{'\t', ';', '|', ',', spaces} {
		sample := withoutComments(newDialect(text, delimiter, trialRecords).sample(text, trialRecords))
		width, count := usualWidth(sample)
		if at := findHeader(sample, request); at >= 0 && (len(sample[at].cells) > 1 || delimiter == ',') {
			return delimiter
		}
		share := float64(count) / float64(max(len(sample), 1))
		if width > 1 && share > bestShare || best == ',' && share == bestShare && hasDecimalCommas(sample) {
			best, bestShare = delimiter, share
		}
	}
	return best
}

// hasDecimalCommas reports whether every record is two ids and then numbers,
// which may hold commas.
func hasDecimalCommas(sample []record) bool {
	return !slices.ContainsFunc(sample, func(r record) bool {
		return len(r.cells) < 3 || strings.Contains(r.cells[0]+r.cells[1], ",") ||
			slices.ContainsFunc(r.cells[2:], func(cell string) bool { return !isNumber(cell) })
	})
}

func isNumber(cell string) bool {
	point, comma := bothWays([]byte(cell))
	return !math.IsNaN(point) || !math.IsNaN(comma)
}

// newDialect looks at the second fields of the first records, where an id such
// as #tag shows that lines that start with one are rows. Among rows of numbers,
// "#nodes #edges" is a comment all the same.
func newDialect(text *lines, delimiter byte, most int) *dialect {
	d := &dialect{syntax: syntax{delimiter: delimiter, tuples: hasTuples(text)}}
	sample := d.sample(text, most)
	numbered := slices.ContainsFunc(sample, func(r record) bool { return len(r.cells) > 1 && isNumber(r.cells[0]) && isNumber(r.cells[1]) })
	d.hashIDs = slices.ContainsFunc(sample, func(r record) bool {
		return len(r.cells) > 1 && isHashID([]byte(r.cells[1])) && (!r.comment || !numbered && isHashID([]byte(r.cells[0])))
	})
	return d
}

// sniff finds the header and the first rows among the first records.
func (d *dialect) sniff(all []record, request *feed.Request) {
	sample := withoutComments(all)
	if len(sample) == 0 {
		return
	}
	if d.rowNames = d.hasRowNames(sample, request); d.rowNames {
		d.header, d.start, d.width, d.data = sample[0].cells, sample[0].line, len(sample[0].cells), sample[1:]
		for i := range d.data {
			d.data[i].cells = d.data[i].cells[1:]
		}
		return
	}
	d.width, _ = usualWidth(sample)
	at := findHeader(sample, request)
	if at < 0 {
		for d.titles < min(maxTitles, len(sample)-1) && isTitle(sample[d.titles], sample[d.titles+1:], d.width) {
			d.titles++
		}
		if likely, certain := numbersColumns(sample[d.titles], sample[d.titles+1:]); certain {
			d.titles++
		} else {
			d.doubtful = likely && d.delimiter == ','
		}
		if at = d.titles; !d.startsWithHeader(sample[at:], request) {
			d.data, d.header = sample[at:], commentedHeader(all, sample[at], request)
			if at > 0 || d.header != nil {
				d.start = sample[at].line - 1
			}
			if d.header != nil {
				d.width, d.doubtful = len(d.header), false
			} else if d.width > 3 && d.column(d.width-1) == nil { // each row ends with a delimiter
				d.width--
			}
			return
		}
	}
	d.header, d.start, d.titles, d.data = sample[at].cells, sample[at].line, at, sample[at+1:]
	d.width, d.rowLike = len(d.header), recurs(sample[at], d.data)
	if len(d.data) > 0 && isUnits(d.data[0], d.data[1:]) {
		d.units, d.start, d.data = d.data[0].line, d.data[0].line, d.data[1:]
	}
}

// column returns the cells of the sample's data in one column that are not empty.
func (d *dialect) column(index int) (cells [][]byte) {
	for _, r := range d.data {
		if index < len(r.cells) && r.cells[index] != "" {
			cells = append(cells, []byte(r.cells[index]))
		}
	}
	return cells
}

// cells is a feed.Sampler.
func (d *dialect) cells([]string) [][]string {
	columns := make([][]string, d.width)
	for _, r := range d.data {
		for i := range columns {
			if columns[i] = append(columns[i], ""); i < len(r.cells) {
				columns[i][len(columns[i])-1] = r.cells[i]
			}
		}
	}
	return columns
}

// numericColumns reports for each column whether the sample has a number in it.
func (d *dialect) numericColumns() []bool {
	numeric := make([]bool, d.width)
	for _, r := range d.data {
		for i, cell := range r.cells[:min(len(r.cells), d.width)] {
			numeric[i] = numeric[i] || isNumber(cell)
		}
	}
	return numeric
}
