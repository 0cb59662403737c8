package graphin

import (
	"slices"
	"strings"
)

// column holds an attribute as text, whatever type the file gives it, for the
// rows that have it.
type column struct {
	name     string
	fallback []byte  // the default that the file declares
	rows     []int32 // ascending
	ends     []int   // of each row's value in text
	text     []byte
}

// add gives a value to a row, which is the last so far. Several values for one
// row are joined, so that none of them is taken for a number.
func (c *column) add(row int, value string) {
	if value == "" {
		return
	}
	if n := len(c.rows); n > 0 && int(c.rows[n-1]) == row {
		c.text = append(append(c.text, ", "...), value...)
		c.ends[n-1] = len(c.text)
		return
	}
	c.text = append(c.text, value...)
	c.rows, c.ends = append(c.rows, int32(row)), append(c.ends, len(c.text))
}

// own returns the value that a row itself has, or nil. c may be nil.
func (c *column) own(row int) []byte {
	if c == nil {
		return nil
	}
	at, found := row, row < len(c.rows) && int(c.rows[row]) == row
	if !found {
		at, found = slices.BinarySearch(c.rows, int32(row))
	}
	switch {
	case !found:
		return nil
	case at == 0:
		return c.text[:c.ends[0]]
	}
	return c.text[c.ends[at-1]:c.ends[at]]
}

// at returns a row's value or else the default, or nil. c may be nil.
func (c *column) at(row int) []byte {
	if value := c.own(row); value != nil || c == nil {
		return value
	}
	return c.fallback
}

// table holds the attributes of the nodes or the edges of all graphs in a file.
type table struct {
	count   int
	lines   []int64 // where each row starts; nil in JSON, which is often one line
	columns []*column
	byName  map[string]*column
	tooWide bool
}

func (t *table) last() int { return t.count - 1 }

func (t *table) startRow(line int64) {
	if t.count++; line > 0 {
		t.lines = append(t.lines, line)
	}
}

func (t *table) column(name string) *column {
	c := t.byName[name]
	if c != nil {
		return c
	}
	if c = (&column{name: name}); len(t.columns) == maxAttributes {
		t.tooWide = true
		return c
	}
	if t.byName == nil {
		t.byName = map[string]*column{}
	}
	t.byName[name], t.columns = c, append(t.columns, c)
	return c
}

// add gives an attribute to the last row.
func (t *table) add(name, value string) {
	if value = strings.TrimSpace(value); value != "" {
		t.column(name).add(t.last(), value)
	}
}

func (t *table) setDefault(name, value string) {
	if value = strings.TrimSpace(value); value != "" {
		t.column(name).fallback = []byte(value)
	}
}

// find returns the attribute of that name, in any case, or nil.
func (t *table) find(name string) *column {
	if c := t.byName[name]; c != nil {
		return c
	}
	if at := slices.IndexFunc(t.columns, func(c *column) bool { return strings.EqualFold(c.name, name) }); at >= 0 {
		return t.columns[at]
	}
	return nil
}

// take is find for what turns out to be no attribute, and removes it.
func (t *table) take(name string) *column {
	c := t.find(name)
	if c != nil {
		delete(t.byName, c.name)
		t.columns = slices.DeleteFunc(t.columns, func(other *column) bool { return other == c })
	}
	return c
}
