package textin

import "slices"

// body is what records look like as the rows of a matrix.
type body struct {
	records   []record
	from, n   int  // the first field with a number, and how many have one
	square    bool // as far as the sample shows
	hollow    bool // nothing but 0 on the diagonal
	symmetric bool
	binary    bool
}

// body returns nil unless the records have n numbers each, from a field on.
func (g *matrixGuess) body(records []record, from int) *body {
	if len(records) == 0 {
		return nil
	}
	b := &body{records: records, from: from, n: len(records[0].cells) - from, hollow: true, symmetric: true, binary: true}
	if b.n < 2 || len(records) > 2*b.n || slices.ContainsFunc(records, func(r record) bool { return len(r.cells) != from+b.n }) {
		return nil
	}
	b.square = len(records) == b.n || !g.whole && len(records) < b.n
	numbers, others := 0, 0
	for i, r := range records {
		for j, cell := range r.cells[from:] {
			x, _ := bothWays([]byte(cell))
			switch {
			case isNumber(cell):
				numbers++
			case i != j && !isBlank(cell):
				others++
			}
			b.hollow, b.binary = b.hollow && (i != j || x == 0 || !isNumber(cell)), b.binary && (x == 0 || x == 1)
			b.symmetric = b.symmetric && (j >= len(records) || i >= b.n || records[j].cells[from+i] == cell)
		}
	}
	if numbers == 0 || 10*others > numbers { // the reader refuses a stray word by its place
		return nil
	}
	return b
}

func (b *body) labels() (labels []string) {
	for _, r := range b.records {
		labels = append(labels, r.cells[0])
	}
	return labels
}
