package textin

import (
	"bytes"
	"math"
	"regexp"

	"github.com/cutsql/cutsql/internal/rows"
)

// Numbers with their thousands grouped, or with a decimal comma.
var (
	withPoint = pattern(`^[-+]?[1-9]\d{0,2}(?:[,' \x{a0}\x{202f}’]\d{3})+(?:\.\d*)?$`)
	withComma = pattern(`^[-+]?[1-9]\d{0,2}(?:[.' \x{a0}\x{202f}’]\d{3})+(?:,\d*)?$`)
)

// bothWays reads a number with a decimal point and with a decimal comma. A
// reading that is impossible is NaN.
func bothWays(cell []byte) (point, comma float64) {
	return readNumber(cell, '.', withPoint), readNumber(cell, ',', withComma)
}

func readNumber(cell []byte, mark byte, grouped func() *regexp.Regexp) float64 {
	var buffer [32]byte
	plain, groups := buffer[:0], false
	for _, c := range cell {
		switch {
		case c == mark:
			plain = append(plain, '.')
		case c == '.' || c == ',' || c == '\'' || c == ' ' || c >= 0x80:
			groups = true
		default:
			plain = append(plain, c)
		}
	}
	if groups && (!endsInGroup(cell, mark) || !grouped().Match(cell)) {
		return math.NaN()
	}
	return rows.ParseNumber(plain)
}

// endsInGroup is a quick test that spares most numbers the regular expression.
func endsInGroup(cell []byte, mark byte) bool {
	whole, _, _ := bytes.Cut(cell, []byte{mark})
	n := len(whole)
	return n > 4 && isDigits(whole[n-3:]) && !isDigits(whole[n-4:])
}

// numbers reads the numbers of one file. 1.234 and 1,234 can each be read in two ways; the
// file's other values decide.
type numbers struct {
	points, commas bool // a value was seen that can be read only so
	guessed        bool // 1.234 was read with a point, for lack of such values
}

// read returns a cell's number, NaN if it is none, and whether its meaning is clear.
func (n *numbers) read(cell []byte) (x float64, sure bool) {
	point, comma := bothWays(cell)
	switch {
	case point == comma || math.IsNaN(point) && math.IsNaN(comma):
		return point, true
	case math.IsNaN(comma):
		n.points = true
		return point, true
	case math.IsNaN(point):
		n.commas = true
		return comma, !n.guessed
	case n.commas && !n.points:
		return comma, true
	case n.commas || !n.points && bytes.IndexByte(cell, ',') >= 0:
		return math.NaN(), false
	}
	n.guessed = n.guessed || !n.points
	return point, true
}
