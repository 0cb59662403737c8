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

// couldBeList reports whether a square has no mark of a matrix, and its first
// two columns are those of a small graph: different pairs of few integers.
func (b *body) couldBeList() bool {
	ids, pairs := map[string]bool{}, map[[2]string]bool{}
	for _, r := range b.records {
		u, v := r.cells[0], r.cells[1]
		if u == v || !isDigits([]byte(u+v)) {
			return false
		}
		ids[u], ids[v], pairs[[2]string{u, v}] = true, true, true
	}
	return !b.hollow && !b.symmetric && len(pairs) == b.n && len(ids) <= b.n+1
}

func (b *body) labels() (labels []string) {
	for _, r := range b.records {
		labels = append(labels, r.cells[0])
	}
	return labels
}
