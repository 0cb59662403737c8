package textin

import (
	"slices"

	"github.com/cutsql/cutsql/internal/rows"
)

// countsLine is a first row that may give the numbers of nodes and of edges, as
// "4 5" and "4 4 5" do. Only the end of the file can confirm it.
type countsLine struct {
	record
	nodes, edges int64
	unlike       bool // as an edge, it would be unlike the others; it is held back until the end
}

// holds reports whether the row on a line is held back.
func (c *countsLine) holds(line int64) bool { return c.unlike && c.line == line }

func (c *countsLine) matches(others int64) bool { return others == c.edges || others == 2*c.edges }

// findCounts returns nil unless the rows of the sample fit the first one's counts.
func findCounts(d *dialect, whole bool) *countsLine {
	if d.header != nil || len(d.data) < 2 {
		return nil
	}
	c, rest := &countsLine{record: d.data[0]}, d.data[1:]
	width := len(c.cells)
	if width != 2 && (width != 3 || c.cells[0] != c.cells[1]) {
		return nil
	}
	c.nodes, _ = rows.ParseNumeral([]byte(c.cells[0]))
	c.edges, _ = rows.ParseNumeral([]byte(c.cells[width-1]))
	ids, words := map[string]bool{}, true
	for _, r := range rest {
		for _, id := range r.cells[:min(len(r.cells), 2)] {
			x, numeral := rows.ParseNumeral([]byte(id))
			if ids[id], words = true, words && !numeral; numeral && (x < 0 || x > c.nodes) {
				return nil
			}
		}
	}
	if found := int64(len(ids)); c.edges < 1 || found > c.nodes || whole && 2*found < c.nodes {
		return nil
	}
	c.unlike = words || width != len(rest[0].cells) || width == 3 || c.edges >= c.nodes
	if whole && !c.matches(int64(len(rest))) {
		c.unlike = false // there is nothing to wait for
	}
	if c.unlike {
		d.data = rest
	}
	return c
}

// settleCounts skips the counts line if the file bears it out, and else reads it as an edge.
func (d *delimited) settleCounts() error {
	c := d.counts
	if c == nil {
		return nil
	}
	others := d.feed.Before + int64(d.feed.Len())
	if !c.unlike {
		others--
	}
	switch {
	case c.unlike && c.matches(others):
		d.request.Reading("skipped line %d, as the counts of nodes and edges; --layout list reads it as an edge", c.line)
		return nil
	case c.matches(others) || len(c.cells) == 2 && c.edges > c.nodes:
		d.request.Reading("read line %d as an edge; if it gives the counts of nodes and edges, start it with #", c.line)
	}
	if !c.unlike {
		return nil
	}
	d.start, d.fields = c.line, slices.Grow(d.fields[:0], len(c.cells))
	for _, cell := range c.cells {
		d.fields = append(d.fields, []byte(cell))
	}
	return d.row()
}
