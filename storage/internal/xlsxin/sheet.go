package xlsxin

import (
	"bytes"
	"io"
	"slices"
	"strings"
)

// sheet holds the cells that are not empty, row by row.
type sheet struct {
	cells         []cell
	used          [maxColumns + 1]bool
	height, width int // the rows and the columns that hold anything

	hidden  int // rows
	wrapped int // cells with a line break, which would put rows and lines out of step
	filled  int // see fillDown
}

type cell struct {
	place
	number bool
	text   string
}

var oneLine = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ")

// add takes the next cell.
func (s *sheet) add(c cell, hidden bool) error {
	if c.text == "" {
		return nil
	}
	if strings.ContainsAny(c.text, "\r\n") {
		c.text, s.wrapped = oneLine.Replace(c.text), s.wrapped+1
	}
	if n := len(s.cells); n == 0 || s.cells[n-1].row < c.row {
		if s.height++; hidden {
			s.hidden++
		}
	}
	if s.cells = append(s.cells, c); !s.used[c.column] {
		s.used[c.column], s.width = true, s.width+1
	}
	if s.height*s.width > maxCells {
		return errLarge
	}
	return nil
}

// fillDown repeats a cell that is merged with those below it, as pandas writes
// a repeated label. It passes over rows without a number, which may be headers.
// A cell that is merged sideways, as a title is, stays in its first column.
func (s *sheet) fillDown(merged [][2]place) {
	var numbered []int32 // rows
	for _, c := range s.cells {
		if n := len(numbered); c.number && (n == 0 || numbered[n-1] < c.row) {
			numbered = append(numbered, c.row)
		}
	}
	slices.SortFunc(merged, func(a, b [2]place) int { return a[0].compare(b[0]) })
	own, done := s.cells, map[int32]int32{} // the last row of each column's ranges so far
	for _, ends := range merged {
		top, column := ends[0], ends[0].column
		at, found := slices.BinarySearchFunc(own, top, cell.compare)
		if !found || column != ends[1].column || top.row <= done[column] {
			continue
		}
		done[column] = max(top.row, ends[1].row)
		for i, _ := slices.BinarySearch(numbered, top.row+1); i < len(numbered) && numbered[i] <= ends[1].row; i++ {
			below := place{numbered[i], column}
			if _, taken := slices.BinarySearchFunc(own, below, cell.compare); !taken {
				s.cells = append(s.cells, cell{place: below, text: own[at].text})
			}
		}
	}
	if s.filled = len(s.cells) - len(own); s.filled > 0 {
		slices.SortFunc(s.cells, func(a, b cell) int { return a.compare(b.place) })
	}
}

// text returns the sheet without its empty columns. Row n is line n.
func (s *sheet) text() io.Reader {
	var field [maxColumns + 1]int
	width := 0
	for column, used := range s.used {
		if field[column] = width; used {
			width++
		}
	}
	var text bytes.Buffer
	row, column := int32(1), 0
	advance := func(to int) {
		for ; column < to; column++ {
			text.WriteByte('\t')
		}
	}
	for i, c := range s.cells {
		for ; row < c.row; row, column = row+1, 0 {
			text.WriteByte('\n')
		}
		advance(field[c.column])
		text.WriteString(quoted(c.text))
		if i+1 == len(s.cells) || s.cells[i+1].row > row {
			advance(width - 1)
		}
	}
	return &text
}

// quoted keeps a cell from being split, or taken for a comment or another format.
func quoted(text string) string {
	if strings.ContainsAny(text, "\t \",;|") || strings.ContainsAny(text[:1], "#%<*[{~") {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
