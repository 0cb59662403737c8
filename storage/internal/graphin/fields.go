package graphin

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

// fields offers a table's rows to a feed: first the columns that the format
// itself gives, then the attributes.
type fields struct {
	*document
	table      *table
	names      []string
	attributes []*column // the last of names
	feed       *feed.Feed
	cells      []rows.Value
}

// open has the request choose among own and attributes. The first of own hold
// the nodes, one for each of ids, whatever the attributes are called. An
// attribute with a reserved name is offered as "attribute NAME".
func (f *fields) open(request *feed.Request, ids []rows.Role, own, reserved []string, attributes []*column) (err error) {
	f.names, f.attributes = slices.Clone(own), attributes
	if !strings.EqualFold(request.Named[rows.Graph], "graph") {
		reserved = append(reserved, "graph")
	}
	reserved = append(reserved, own...)
	for _, c := range attributes {
		name := c.name
		if slices.Contains(reserved, strings.ToLower(name)) {
			name = "attribute " + name
		}
		f.names = append(f.names, name)
	}
	f.cells = make([]rows.Value, len(f.names))
	settled := *request
	settled.Sample = f.sample
	for i, role := range ids {
		settled.Named[role] = own[i]
	}
	f.feed, err = settled.Open(f.names)
	return err
}

// sample is a feed.Sampler. It shows the first values that each attribute has,
// on whichever rows, so that a rare one is still seen to be a number or not.
func (f *fields) sample([]string) [][]string {
	sample := make([][]string, len(f.names))
	for index := range sample {
		c := f.attribute(index)
		if c == nil {
			continue
		}
		for _, row := range c.rows[:min(len(c.rows), feed.Rows)] {
			sample[index] = append(sample[index], string(c.own(int(row))))
		}
		if c.fallback != nil {
			sample[index] = append(sample[index], string(c.fallback))
		}
	}
	return sample
}

// attribute returns the attribute that is offered at an index, or nil.
func (f *fields) attribute(index int) *column {
	if index -= len(f.names) - len(f.attributes); index >= 0 {
		return f.attributes[index]
	}
	return nil
}

// chosen returns the attribute that has a role, or nil.
func (f *fields) chosen(role rows.Role) *column {
	if at := slices.IndexFunc(f.feed.Used, func(use feed.Use) bool { return use.Role == role }); at >= 0 {
		return f.attribute(f.feed.Used[at].Index)
	}
	return nil
}

// checkAmounts notes the rows that take the default capacity, demand or weight,
// and refuses those that have none. Among several graphs they pass as NULL,
// which spoils only their own.
func (f *fields) checkAmounts(noun, wayOut string) error {
	c := f.chosen(rows.Amount)
	if c == nil || len(c.rows) == f.table.count {
		return nil
	}
	lacking := f.table.count - len(c.rows)
	if c.fallback != nil {
		f.request.Note("gave the default %s of %s to %s without one", rows.Quote(c.name), cell(c.fallback), words.Count(lacking, noun))
	}
	if c.fallback != nil || len(f.graphs) > 1 {
		return nil
	}
	first := 0
	for c.own(first) != nil {
		first++
	}
	return fmt.Errorf("%s: the attribute %s is missing here, on %d of the %s in all; give it to each, or %s",
		f.place(f.table, first), rows.Quote(c.name), lacking, words.Count(f.table.count, noun), wayOut)
}

// pass adds a row, from the cells of its own columns.
func (f *fields) pass(row int, own []rows.Value) error {
	copy(f.cells, own)
	for _, use := range f.feed.Used {
		if c := f.attribute(use.Index); c != nil {
			f.cells[use.Index] = cell(c.at(row))
		}
	}
	if f.table.lines != nil {
		return f.feed.Row(f.ctx, f.table.lines[row], f.cells...)
	}
	for _, use := range f.feed.Used {
		f.feed.Columns[use.Role].Append(f.cells[use.Index])
	}
	if (row+1)%feed.Rows == 0 || f.feed.Heavy() {
		return f.feed.Flush(f.ctx)
	}
	return nil
}

// cell reads a value as a field of a text file is read: 7 is a number, 007 is text.
func cell(text []byte) rows.Value {
	if text == nil {
		return rows.Value{}
	}
	if x, ok := rows.ParseNumeral(text); ok {
		return rows.Value{Type: rows.NumeralType, Bits: uint64(x)}
	}
	return rows.Text(text)
}
