package resultdb

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/cutsql/cutsql/storage/internal/resultset"
)

// Binding a value costs a call into C. So a block of whole numbers goes to
// SQLite as one JSON list with an integer for each row, whose bit fields the
// statement takes apart.

// lane says where a column lies in a row's integer.
type lane struct {
	values       []int64
	least        int64
	shift, width int
	counting     bool // least plus the row's index, which takes no bits
}

// layOut returns a lane for each column, if the block fits into 63 bits a row.
func layOut(block resultset.Block) ([]lane, bool) {
	lanes, used := make([]lane, len(block.Columns)), 0
	for i := range block.Columns {
		values := wholeNumbers(&block.Columns[i])
		if values == nil {
			return nil, false
		}
		l := lane{values: values, least: slices.Min(values), shift: used, counting: len(values) > 1 && countsUp(values)}
		if !l.counting {
			l.width = bits.Len64(uint64(slices.Max(values) - l.least))
		}
		lanes[i], used = l, used+l.width
	}
	return lanes, used <= 63
}

// wholeNumbers returns nil unless every value of a column is exactly an integer.
func wholeNumbers(column *resultset.Column) []int64 {
	if column.Null != nil || column.IDs != nil {
		return nil
	}
	if column.Reals == nil {
		return column.Ints
	}
	values := make([]int64, len(column.Reals))
	for i, x := range column.Reals {
		if values[i] = int64(x); math.Abs(x) > 1<<46 || float64(values[i]) != x {
			return nil
		}
	}
	return values
}

func countsUp(values []int64) bool {
	for i, v := range values {
		if v < values[0] || v-values[0] != int64(i) {
			return false
		}
	}
	return true
}

// packed inserts a block that is laid out in lanes.
func packed(block resultset.Block, lanes []lane) (c call) {
	rows := make([]int64, block.Rows)
	for i, l := range lanes {
		switch {
		case l.counting:
			c.counting |= 1 << i
		case l.width == 0:
			c.constant |= 1 << i
		default:
			c.args = append(c.args, l.shift, int64(uint64(1)<<l.width-1))
			for row, v := range l.values {
				rows[row] |= (v - l.least) << l.shift
			}
		}
		c.args = append(c.args, l.least)
	}
	list := append(make([]byte, 0, 12*len(rows)), '[')
	for _, row := range rows {
		list = append(strconv.AppendInt(list, row, 10), ',')
	}
	list[len(list)-1] = ']'
	c.args = append(c.args, string(list))
	return c
}

// unpacking returns the SELECT that undoes packed. The limit keeps SQLite
// from merging the subquery, and then parsing a row's integer for each column.
func unpacking(s shape, columns int) string {
	terms := make([]string, columns)
	for i := range terms {
		switch {
		case s.counting>>i&1 == 1:
			terms[i] = "key + ?"
		case s.constant>>i&1 == 1:
			terms[i] = "?"
		default:
			terms[i] = "(value >> ? & ?) + ?"
		}
	}
	source := "json_each(?)"
	if columns-bits.OnesCount(s.counting|s.constant) > 1 {
		source = "(SELECT key, value FROM json_each(?) LIMIT -1 OFFSET 0)"
	}
	return fmt.Sprintf("SELECT %s FROM %s", strings.Join(terms, ", "), source)
}
