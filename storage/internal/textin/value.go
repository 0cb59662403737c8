package textin

import (
	"math"
	"unicode/utf8"

	"github.com/cutsql/cutsql/internal/rows"
)

// value converts a cell that is no plain integer, or says why it cannot.
func (d *delimited) value(role rows.Role, cell []byte) (value rows.Value, complaint string) {
	if len(cell) == 0 && role == rows.Amount && d.attributes != nil { // as NetworkX takes it
		d.unweighted++
		return numeral(1), ""
	} else if len(cell) == 0 {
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
