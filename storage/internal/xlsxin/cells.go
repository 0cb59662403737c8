package xlsxin

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/cutsql/cutsql/internal/rows"
)

// The size of a sheet in Excel.
const (
	maxRows    = 1 << 20
	maxColumns = 1 << 14
)

var errLarge = fmt.Errorf("spans more than %d cells, which is the limit; save the sheet as CSV", maxCells)

// place is a cell's row and column, from 1.
type place struct{ row, column int32 }

func (p place) compare(q place) int {
	return cmp.Or(cmp.Compare(p.row, q.row), cmp.Compare(p.column, q.column))
}

func (p place) exists() bool {
	return 1 <= p.row && p.row <= maxRows && 1 <= p.column && p.column <= maxColumns
}

// parsePlace reads a name such as AB12. What is none gives a place that does not exist.
func parsePlace(name string) (p place) {
	for ; name != "" && 'A' <= name[0] && name[0] <= 'Z' && p.column <= maxColumns; name = name[1:] {
		p.column = 26*p.column + int32(name[0]-'A') + 1
	}
	row, _ := strconv.ParseInt(name, 10, 32)
	return place{int32(row), p.column}
}

// sheetReader follows a sheet's XML. A row or a cell without a name follows the one before.
type sheetReader struct {
	*book
	sheet
	at     place
	hiding bool // the current row is hidden
	merged [][2]place
}

func (b *book) readSheet(name string) (*sheet, error) {
	r := &sheetReader{book: b}
	err := b.walk(name, func(e xml.StartElement, p *part) error {
		switch e.Name.Local {
		case "row":
			r.at, r.hiding = place{row: r.at.row + 1}, isTrue(attribute(e, "hidden"))
			if number := attribute(e, "r"); number != "" {
				r.at.row = parsePlace(number).row
			}
		case "c":
			return r.readCell(e, p)
		case "mergeCell":
			first, last, _ := strings.Cut(attribute(e, "ref"), ":")
			r.merged = append(r.merged, [2]place{parsePlace(first), parsePlace(last)})
		}
		return nil
	})
	if err == nil {
		r.fillDown(r.merged)
	}
	return &r.sheet, err
}

func (r *sheetReader) readCell(e xml.StartElement, p *part) error {
	r.at.column++
	name := attribute(e, "r")
	if name != "" {
		r.at = parsePlace(name)
	}
	if n := len(r.cells); !r.at.exists() || n > 0 && r.cells[n-1].compare(r.at) >= 0 {
		return fmt.Errorf("the cell %q is out of place", name)
	}
	c, err := p.content()
	if err != nil {
		return err
	}
	kind, text := cmp.Or(attribute(e, "t"), "n"), c.text
	switch style, _ := strconv.Atoi(attribute(e, "s")); {
	case text == "" && c.hasFormula && kind != "str": // no result was saved, and it must not pass for an empty cell
		text = "=" + c.formula
	case text == "":
	case kind == "s":
		index, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || index < 0 || index >= len(r.texts) {
			return fmt.Errorf("the cell %q refers to a text that does not exist", name)
		}
		text = r.texts[index]
	case kind == "n" && 0 <= style && style < len(r.isDate) && r.isDate[style]:
		text = r.date(text)
	}
	return r.add(cell{r.at, kind == "n", strings.TrimSpace(text)}, r.hiding)
}

// date spells a number of days as in ISO 8601, to the second.
func (b *book) date(number string) string {
	days, start := rows.ParseNumber([]byte(number)), time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	layout := "2006-01-02T15:04:05"
	switch {
	case !(0 <= days && days < 3e6):
		return number
	case days < 1:
		layout = time.TimeOnly
	case days == math.Trunc(days):
		layout = time.DateOnly
	}
	if b.from1904 {
		days += 1462
	} else if days < 61 { // Excel counts a 29 February 1900
		days++
	}
	return time.Unix(start.Unix()+int64(math.Round(days*24*60*60)), 0).UTC().Format(layout)
}
