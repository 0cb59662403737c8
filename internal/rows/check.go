package rows

import (
	"fmt"
	"math"
)

// IsQuantity reports whether x can be a capacity, a demand or a weight.
func IsQuantity(x float64) bool { return x >= MinQuantity && x <= MaxQuantity || x == 0 }

// Amount returns the capacity, demand or weight of row i: 1 without such a column.
func (b *Batch) Amount(i int) (float64, error) { return b.Quantity(i, Amount) }

// Quantity is Amount for any role whose cells are numbers from 0.
func (b *Batch) Quantity(i int, role Role) (float64, error) {
	c := &b.Columns[role]
	if !c.Present() {
		return 1, nil
	}
	x := c.At(i).Number()
	if IsQuantity(x) {
		return math.Abs(x), nil
	}
	fault := fmt.Sprintf("is outside the range from %g to %g", MinQuantity, MaxQuantity)
	switch {
	case math.IsNaN(x):
		fault = "is not a number"
	case x < 0:
		fault = "is negative"
	case math.IsInf(x, 1):
		fault = "is infinite"
	}
	noun := b.Kind.Columns()[Amount]
	wayOut := fmt.Sprintf("pass --%s-col none to count every row as 1", noun)
	switch {
	case b.Kind == Nodes:
		wayOut = "leave the column out to weigh every node 1"
	case role == Reverse:
		wayOut = "write -1 where there is no arc back"
	case role == Cost:
		noun, wayOut = "cost", "leave --cost-col out to count every cost as 1"
	case role == Lanes:
		noun, wayOut = "number of lanes", "name the capacity with --capacity-col to take it as it is"
	}
	return 0, b.Refuse(i, role, fmt.Sprintf("%s, so it cannot be a %s; correct it, or %s", fault, noun, wayOut))
}

// Part returns the part of row i.
func (b *Batch) Part(i int) (int32, error) {
	x := b.Columns[Part].At(i).Number()
	if x != math.Trunc(x) || x < 0 || x >= MaxNodes {
		return 0, b.Refuse(i, Part, fmt.Sprintf("is not a part, which is a whole number from 0 to %d; correct it or remove the row", MaxNodes-1))
	}
	return int32(x), nil
}

// CheckID refuses a cell that cannot name a node, a graph, a label or a scenario.
func (b *Batch) CheckID(i int, role Role) error {
	v := b.Columns[role].At(i)
	switch _, whole := v.Integer(); {
	case whole:
		return nil
	case v.Type == NullType && role == Graph:
		return b.Refuse(i, role, "names no graph; fill it in, or pass --graph-col none to read all rows as one graph")
	case v.IsEmpty() && role == Scenario:
		return b.Refuse(i, role, "names no scenario; fill it in or remove the row")
	case v.IsEmpty():
		return b.Refuse(i, role, "is not an id; fill it in or remove the row")
	case len(v.Bytes) > MaxIDBytes:
		return b.Refuse(i, role, fmt.Sprintf("has %d bytes, and the limit is %d; use a shorter id", len(v.Bytes), MaxIDBytes))
	case v.Type == BlobType:
		return b.Refuse(i, role, "is binary, and ids are integers or text; convert the column, for example with hex()")
	case v.Type == FloatType && role != Graph && role != Label && role != Scenario:
		return b.Refuse(i, role, "is not an exact integer, and ids are integers or text; convert the column, or name another")
	}
	return nil
}
