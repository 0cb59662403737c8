package rows

import (
	"bytes"
	"math"
	"slices"
)

// Way says what a row of edges declares about its direction.
type Way uint8

// The ways.
const (
	Shared   Way = iota // nothing: the row is undirected
	OneWay              // an arc, and another back if it has a reverse capacity
	BothWays            // an arc each way
)

// Undeclared, in the column directed, marks a row without direction in a table
// where other graphs have one.
const Undeclared = "undirected"

// NoArc is the capacity of an arc that does not exist.
const NoArc = -1

// Truth reads a yes or a no. A missing value is a yes.
func (v Value) Truth() (truth, known bool) {
	if x := v.Number(); !math.IsNaN(x) {
		return x != 0, true
	}
	switch string(bytes.ToLower(bytes.TrimSpace(v.Bytes))) {
	case "", "true", "t", "yes", "y", "na", "nan", "null":
		return true, true
	case "false", "f", "no", "n":
		return false, true
	}
	return true, false
}

// IsFlag reports whether v is a yes or a no, 1 or 0, or a word for a direction.
func (v Value) IsFlag() bool {
	if x := v.Number(); !math.IsNaN(x) {
		return x == 0 || x == 1
	}
	_, known := v.Truth()
	return known || slices.Contains([]string{"directed", "duplex", Undeclared}, string(bytes.ToLower(v.Bytes)))
}

// Way returns what row i declares.
func (b *Batch) Way(i int) (Way, error) {
	if !b.Columns[Directed].Present() {
		if b.Columns[Reverse].Present() {
			return OneWay, nil
		}
		return Shared, nil
	}
	cell := b.Columns[Directed].At(i)
	switch truth, known := cell.Truth(); {
	case known && truth, bytes.EqualFold(cell.Bytes, []byte("directed")):
		return OneWay, nil
	case known, bytes.EqualFold(cell.Bytes, []byte("duplex")):
		return BothWays, nil
	case bytes.EqualFold(cell.Bytes, []byte(Undeclared)):
		return Shared, nil
	}
	return Shared, b.Refuse(i, Directed, "is neither true nor false; correct it, or pass --direction undirected to ignore the column")
}

// Capacities returns those of row i from Src to Dst and back. Either may be NoArc.
func (b *Batch) Capacities(i int, way Way) (forth, back float64, err error) {
	reverse, amount := &b.Columns[Reverse], &b.Columns[Amount]
	if way == Shared || !reverse.Present() || reverse.At(i).IsEmpty() {
		if forth, err = b.Amount(i); way == BothWays {
			return forth, forth, err
		}
		return forth, NoArc, err
	}
	forth, back = NoArc, NoArc
	if !amount.Present() || amount.At(i).Number() != NoArc {
		forth, err = b.Amount(i)
	}
	if err == nil && reverse.At(i).Number() != NoArc {
		back, err = b.Quantity(i, Reverse)
	}
	return forth, back, err
}
