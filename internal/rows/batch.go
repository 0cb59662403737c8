package rows

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
)

// The limits on input.
const (
	MaxNodes    = 1_000_000_000 // in one graph
	MaxRows     = 1_000_000_000 // of one kind in one graph
	MaxIDBytes  = 64 << 10      // in an id, a label or a graph's name
	MaxWeights  = 16            // of one node
	MinQuantity = 1e-60         // the least capacity, demand or weight above 0
	MaxQuantity = 1e60
)

// DefaultGraph is the graph of rows that name none.
const DefaultGraph = "default"

// Column holds one column of a batch. A column that the source lacks is empty.
type Column struct {
	Name  string
	Types []Type
	Bits  []uint64 // as in Value; for a text or a blob, offset<<32 | length in Bytes
	Bytes []byte
}

// Present reports whether the source has this column.
func (c *Column) Present() bool { return len(c.Types) > 0 }

// Append copies v to the end of the column.
func (c *Column) Append(v Value) {
	if v.Type >= TextType {
		v.Bits = uint64(len(c.Bytes))<<32 | uint64(len(v.Bytes))
		c.Bytes = append(c.Bytes, v.Bytes...)
	}
	c.Types, c.Bits = append(c.Types, v.Type), append(c.Bits, v.Bits)
}

// Repeat appends the last value n more times.
func (c *Column) Repeat(n int) {
	t, bits := c.Types[len(c.Types)-1], c.Bits[len(c.Bits)-1]
	for range n {
		c.Types, c.Bits = append(c.Types, t), append(c.Bits, bits)
	}
}

// At returns value i, which refers to the column's memory.
func (c *Column) At(i int) Value {
	t, bits := c.Types[i], c.Bits[i]
	if t < TextType {
		return Value{Type: t, Bits: bits}
	}
	return Value{Type: t, Bytes: c.Bytes[bits>>32:][:uint32(bits)]}
}

// Runs yields the start and the end of each run of equal values.
func (c *Column) Runs() iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for from := 0; from < len(c.Types); {
			to := c.RunEnd(from, len(c.Types))
			if !yield(from, to) {
				return
			}
			from = to
		}
	}
}

// RunEnd returns the end of the run of equal values at from, or limit if that comes first.
func (c *Column) RunEnd(from, limit int) int {
	first, to := c.At(from), from+1
	for to < limit && c.Types[to] == first.Type &&
		(c.Bits[to] == c.Bits[from] || first.Type >= TextType && bytes.Equal(c.At(to).Bytes, first.Bytes)) {
		to++
	}
	return to
}

// Batch is a run of rows from one source.
type Batch struct {
	Kind    Kind
	Source  string  // for messages, such as `table "edges"`
	Before  int64   // how many rows of the source came before
	Lines   []int64 // the line of each row, in a text file
	Expect  int     // about how many rows are to come, these included; 0 if unknown
	Columns [Roles]Column
	Spare   []string // the unused columns of demands, if one might name scenarios

	// Declared marks nodes or terminals that come from a file of edges. They may
	// come before or among its edges.
	Declared bool
}

// Len is the number of rows.
func (b *Batch) Len() int { return len(b.Columns[Src].Types) }

// Clone returns a copy that shares no memory with b.
func (b *Batch) Clone() *Batch {
	clone := *b
	clone.Lines = slices.Clone(b.Lines)
	for role := range b.Columns {
		c := &b.Columns[role]
		copied := Column{Name: c.Name, Types: make([]Type, 0, len(c.Types)), Bits: make([]uint64, 0, len(c.Bits))}
		for from, to := range c.Runs() {
			copied.Append(c.At(from))
			copied.Repeat(to - from - 1)
		}
		clone.Columns[role] = copied
	}
	return &clone
}

// Next empties the batch for the rows that follow.
func (b *Batch) Next() {
	b.Before += int64(b.Len())
	b.Expect = max(b.Expect-b.Len(), 0)
	b.Lines = b.Lines[:0]
	for role := range b.Columns {
		if c := &b.Columns[role]; c.Present() {
			c.Types, c.Bits, c.Bytes = c.Types[:0], c.Bits[:0], c.Bytes[:0]
		}
	}
}

// Place says where row i stands in its source.
func (b *Batch) Place(i int) string {
	if len(b.Lines) > 0 {
		return fmt.Sprintf("line %d", b.Lines[i])
	}
	return fmt.Sprintf("row %d", b.Before+int64(i)+1)
}

// Refuse returns an error that names a cell and its value. The complaint
// continues the sentence, and gives the way out.
func (b *Batch) Refuse(i int, role Role, complaint string) error {
	c := &b.Columns[role]
	value := c.At(i).String()
	if c.Types[i] == NullType && len(b.Lines) > 0 {
		value = "an empty field"
	}
	return fmt.Errorf("%s, %s, column %s: %s %s", b.Source, b.Place(i), Quote(c.Name), value, complaint)
}

// Sink takes what a reader finds.
type Sink interface {
	// Add takes rows, and keeps none of the batch's memory.
	Add(*Batch) error
	// Note records something that the reader skipped or assumed.
	Note(string)
	// Reading records what was read, where a guess decided the graph.
	Reading(string)
}
