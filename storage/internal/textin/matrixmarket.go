package textin

import (
	"bytes"
	"strings"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

func isMatrixMarket(sample *lines) bool {
	return hasBanner(sample.rest[:min(len(sample.rest), 1024)])
}

func hasBanner(text []byte) bool { return bytes.Contains(bytes.ToLower(text), []byte("%matrixmarket")) }

// readMatrixMarket reads a square coordinate matrix. Each stored entry is a row.
func readMatrixMarket(g *graphFile) error {
	line, ok := g.next()
	for ok && !hasBanner(line) {
		line, ok = g.next()
	}
	banner := strings.Fields(strings.ToLower(string(line)))
	if len(banner) < 5 || banner[1] != "matrix" || banner[2] != "coordinate" {
		return g.errorf("only a Matrix Market \"matrix coordinate\" with its field and symmetry can be read; save the matrix as a sparse one")
	}
	values, known := map[string][]string{
		"pattern": nil, "integer": {g.amount()}, "real": {g.amount()}, "double": {g.amount()}, "complex": {"real", "imaginary"},
	}[banner[3]]
	if !known {
		return g.errorf("%s is not a Matrix Market field: pattern, integer, real or complex", rows.Quote(banner[3]))
	}
	tokens, ok := matrixSize(g.lines)
	switch {
	case !ok:
		return g.ended("the matrix's size")
	case len(tokens) != 3:
		return g.errorf("expected the numbers of rows, columns and entries")
	case !bytes.Equal(tokens[0], tokens[1]):
		return g.errorf("the matrix has %.30s rows and %.30s columns, but a graph's is square", tokens[0], tokens[1])
	}
	if err := g.declare(tokens[0], tokens[2]); err != nil {
		return err
	}
	if err := g.open(values...); err != nil {
		return err
	}
	var found int64
	for tokens, ok = g.tokens(tokens, '%'); ok; tokens, ok = g.tokens(tokens, '%') {
		if found++; len(tokens) != 2+len(values) {
			return g.errorf("the entry has %s, and needs %d; the file is truncated or damaged", words.Count(len(tokens), "number"), 2+len(values))
		}
		if err := g.edgeOf(tokens); err != nil {
			return err
		}
	}
	return g.finish(found)
}

// matrixSize returns the line with the size. Some of the Network Repository's files have it in their last comment.
func matrixSize(text *lines) ([][]byte, bool) {
	var commented [][]byte
	ahead := text.sample()
	for line, ok := ahead.next(); ok; line, ok = ahead.next() {
		rest, comment := bytes.CutPrefix(line, []byte("%"))
		switch tokens := splitTokens(nil, rest); {
		case comment:
			commented = tokens
		case len(tokens) == 2 && len(commented) == 3 && isDigits(commented[0]):
			return commented, true
		case len(tokens) > 0:
			return text.tokens(nil, '%')
		}
	}
	return text.tokens(nil, '%')
}
