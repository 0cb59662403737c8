package xlsxin

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

// sheet holds the cells that are not empty, row by row.
type sheet struct {
	cells   []cell
	used    [excelize.MaxColumns]bool
	hidden  int // rows
	wrapped int // cells with a line break, which would put rows and lines out of step
}

type cell struct {
	row, column int32
	text        string
}

var oneLine = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ")

// readSheet takes values as they are stored, since a cell's format may round them.
func readSheet(ctx context.Context, book *excelize.File, name, source string) (*sheet, error) {
	rows, err := book.Rows(name)
	if err != nil {
		return nil, damaged(source, err)
	}
	defer rows.Close()
	s, height, width := &sheet{}, 0, 0
	for row := int32(0); rows.Next() && ctx.Err() == nil; row++ {
		hidden, before := rows.GetRowOpts().Hidden, len(s.cells)
		texts, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err == nil && len(texts) > len(s.used) {
			err = excelize.ErrColumnNumber
		}
		if err != nil {
			return nil, damaged(source, err)
		}
		for column, text := range texts {
			if text = strings.TrimSpace(text); text == "" {
				continue
			}
			if strings.ContainsAny(text, "\r\n") {
				text, s.wrapped = oneLine.Replace(text), s.wrapped+1
			}
			if s.cells = append(s.cells, cell{row, int32(column), text}); !s.used[column] {
				s.used[column], width = true, width+1
			}
		}
		if len(s.cells) > before {
			if height++; hidden {
				s.hidden++
			}
		}
		if height*width > maxCells {
			return nil, fmt.Errorf("%s spans more than %d cells, which is the limit; save it as CSV", source, maxCells)
		}
	}
	if err := rows.Error(); err != nil {
		return nil, damaged(source, err)
	}
	return s, ctx.Err()
}

// text returns the sheet without its empty columns. Row n is line n.
func (s *sheet) text() io.Reader {
	var place [excelize.MaxColumns]int
	width := 0
	for column, used := range s.used {
		if place[column] = width; used {
			width++
		}
	}
	var text bytes.Buffer
	row, column := int32(0), 0
	advance := func(to int) {
		for ; column < to; column++ {
			text.WriteByte('\t')
		}
	}
	for i, c := range s.cells {
		for ; row < c.row; row, column = row+1, 0 {
			text.WriteByte('\n')
		}
		advance(place[c.column])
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
