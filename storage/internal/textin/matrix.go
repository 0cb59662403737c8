package textin

import (
	"fmt"
	"math"
	"strconv"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

var (
	blank = pattern(`(?i)^(|na|n/a|<na>|nan|null|none|-|–|\.)$`)
	total = pattern(`(?i)^((grand )?totals?|sum|all)$`)
)

func isBlank(cell string) bool { return blank().MatchString(cell) }

// matrix reads a row of numbers for each node. An entry of 0, or none, is no pair.
type matrix struct {
	body
	entries
	request *feed.Request
	columns []string // their labels; nil if they follow the rows
	start   int64    // the numbers lie after this line
	titles  int
	padded  bool

	numbers   numbers
	spellings map[string]int32 // the columns, by their folded labels
	rows      []int32          // the node of each
	filled    [2]bool          // a cell below the diagonal is not blank; one above
	blanks    int
	diagonal  int
	totals    bool // the last column holds sums
}

func (m *matrix) read(r *records) error {
	for _, sampled := range m.records {
		for _, cell := range sampled.cells[m.from:] {
			m.numbers.read([]byte(cell))
		}
	}
	m.numbers.guessed = false
	if last := len(m.columns) - 1; last > 1 && total().MatchString(m.columns[last]) {
		m.totals, m.columns = true, m.columns[:last]
		m.request.Note("left out the matrix's totals")
	}
	m.spellings = map[string]int32{}
	for _, label := range m.columns {
		m.spellings[foldLabel(label)] = m.node([]byte(label))
	}
	for r.next() {
		if r.start <= m.start || r.comment && len(r.fields) < m.from+m.n {
			continue
		}
		if err := m.row(r); err != nil {
			return err
		}
	}
	if r.err != nil {
		return r.err
	}
	return m.finish(r)
}

// size is the number of columns that stand for nodes.
func (m *matrix) size() int {
	if m.totals {
		return m.n - 1
	}
	return m.n
}

func (m *matrix) row(r *records) error {
	fields := r.fields
	if last := len(fields) - 1; m.padded && len(fields[last]) == 0 {
		fields = fields[:last]
	}
	if len(fields) != m.from+m.n {
		return r.errorf("the matrix's row has %s, and needs %d; the file is truncated or damaged", words.Count(len(fields), "field"), m.from+m.n)
	}
	if _, isNode := m.index[string(fields[0])]; m.columns != nil && m.from > 0 && !isNode && total().Match(fields[0]) {
		m.request.Note("left out the matrix's totals")
		return nil
	}
	if r.comment && (m.from == 0 || !isHashID(fields[0])) {
		m.request.Note("skipped comments that have as many fields as a row of the matrix")
		return nil
	}
	u := int32(len(m.rows))
	if m.from > 0 {
		u = m.rowNode(fields[0])
	} else if m.columns == nil {
		m.node(strconv.AppendInt(nil, int64(u)+1, 10))
	}
	m.rows = append(m.rows, u)
	for v, cell := range fields[m.from:][:m.size()] {
		if complaint := m.cell(u, int32(v), cell, r.start); complaint != "" {
			return r.errorf("%s, in column %d of the matrix, %s; correct it, or pass --layout list if the file is none", rows.Text(cell), v+1, complaint)
		}
	}
	return nil
}

func (m *matrix) rowNode(label []byte) int32 {
	_, exact := m.index[string(label)]
	if v, alike := m.spellings[foldLabel(string(label))]; alike && !exact {
		m.request.Note("matched the matrix's rows to columns that differ in case or Unicode form, and kept the columns' spelling")
		return v
	}
	return m.node(label)
}

func (m *matrix) cell(u, v int32, cell []byte, line int64) (complaint string) {
	x, sure := 0.0, true
	if string(cell) != "0" {
		x, sure = m.numbers.read(cell)
	}
	switch {
	case u == v:
		if x != 0 && !math.IsNaN(x) {
			m.diagonal++
		}
		return ""
	case !sure:
		return "has a mark that may be decimal or separate thousands"
	case math.IsNaN(x) && blank().Match(cell):
		m.blanks++
		return ""
	case !rows.IsQuantity(x):
		return fmt.Sprintf("is neither 0 nor a number from %g to %g", rows.MinQuantity, rows.MaxQuantity)
	case x > 0:
		m.add(u, v, x, line)
	}
	m.filled[0], m.filled[1] = m.filled[0] || u > v, m.filled[1] || u < v
	return ""
}

func (m *matrix) finish(r *records) error {
	request, n := m.request, m.size()
	seen := make([]bool, len(m.ids))
	for _, u := range m.rows {
		if int(u) >= len(seen) {
			break
		} else if seen[u] {
			return fmt.Errorf("%s has two rows for %s in its matrix; keep one", request.Source, m.ids[u])
		}
		seen[u] = true
	}
	if oblong := len(m.rows) != n || len(m.ids) != n; oblong && (request.Kind == rows.Edges || m.from == 0 || m.columns == nil) {
		example := ""
		if m.columns != nil && len(m.ids) > n {
			example = fmt.Sprintf(" (no column is %s)", m.ids[n])
		}
		return fmt.Errorf("%s looks like a matrix, but its %s do not match its %s%s; correct them, or pass --layout list",
			request.Source, words.Count(len(m.rows), "row"), words.Count(n, "column"), example)
	}
	line := fmt.Sprintf("a %d × %d matrix", len(m.rows), n)
	if m.from == 0 && m.columns == nil {
		line += " of the nodes 1 to " + strconv.Itoa(n)
	}
	switch {
	case request.Kind != rows.Edges:
		line += ", each entry from its row's node to its column's"
	case m.countsOnce(request):
		line += ", symmetric, so each pair counts once"
	case m.filled[0] != m.filled[1]:
		line += ", of which one triangle is filled"
	case m.balance != 0:
		line, request = line+", not symmetric, so each entry runs from its row's node to its column's", request.Directed()
	}
	request.Reading("%s", line)
	m.explain()
	return m.pass(r.ctx, request, "src", "dst", request.Kind.Columns()[rows.Amount])
}

func (m *matrix) explain() {
	note := m.request.Note
	if m.titles > 0 {
		note("skipped %s above the matrix", words.Count(m.titles, "line"))
	}
	if m.blanks > 0 {
		note("took %s of the matrix for 0", words.Count(m.blanks, "empty cell"))
	}
	if m.diagonal > 0 {
		note("left out %s on the matrix's diagonal, which no cut crosses", words.Count(m.diagonal, "number"))
	}
	if m.numbers.commas {
		note("read numbers with a decimal comma")
	}
}
