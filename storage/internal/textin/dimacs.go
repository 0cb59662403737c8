package textin

import (
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

func isDIMACS(sample *lines) bool {
	tokens, _ := sample.tokens(nil, 'c')
	if len(tokens) != 4 || string(tokens[0]) != "p" || !isDigits(tokens[2]) || !isDigits(tokens[3]) {
		return false
	}
	return dimacsValues("")[string(tokens[1])] != nil
}

// dimacsValues names, for each kind of problem, the values after an edge's nodes.
func dimacsValues(amount string) map[string][]string {
	return map[string][]string{
		"edge": {amount}, "edges": {amount}, "col": {amount}, "cut": {amount}, "max": {amount},
		"sp": {"length"}, "min": {"low", amount, "cost"},
	}
}

// dimacs reads the formats of the DIMACS challenges: lines that start with a letter.
type dimacs struct {
	*graphFile
	problem   string
	values    []string
	found     int64
	terminals *feed.Feed
}

func readDIMACS(g *graphFile) error {
	tokens, _ := g.tokens(nil, 'c')
	d := dimacs{graphFile: g, problem: string(tokens[1])}
	if d.problem == "max" || d.problem == "min" {
		g.request = g.request.Directed()
	}
	d.values = dimacsValues(g.amount())[d.problem]
	if err := g.declare(tokens[2], tokens[3]); err != nil {
		return err
	}
	for tokens, ok := g.tokens(tokens, 'c'); ok; tokens, ok = g.tokens(tokens, 'c') {
		if err := d.line(tokens); err != nil {
			return err
		}
	}
	return d.finish()
}

func (d *dimacs) line(tokens [][]byte) error {
	switch letter := string(tokens[0]); {
	case letter == "e" || letter == "a":
		if d.found++; d.found == 1 {
			if letter == "e" && len(tokens) == 3 {
				d.values = nil
			}
			if err := d.open(d.values...); err != nil {
				return err
			}
		}
		if len(tokens) != 3+len(d.values) {
			return d.errorf("the edge has %s, and needs %d; the file is truncated or damaged", words.Count(len(tokens)-1, "number"), 2+len(d.values))
		}
		return d.edgeOf(tokens[1:])
	case letter == "n" && len(tokens) == 3:
		return d.nodeLine(tokens[1], tokens[2])
	case (letter == "d" || letter == "v" || letter == "x") && len(tokens) > 1:
		d.request.Note("did not use the d, v and x lines, which say how the graph was generated")
		return nil
	}
	return d.errorf("a DIMACS line starts with c, e, a, n, d, v or x, and has values; this one starts with %s", rows.Text(tokens[0]))
}

func (d *dimacs) nodeLine(id, value []byte) error {
	v, err := d.node(id)
	switch {
	case err != nil:
		return err
	case d.problem == "min":
		d.request.Note("did not use the nodes' supplies")
		return nil
	case d.problem != "max":
		return d.weigh(v, value)
	case !d.request.Terminals:
		d.request.Note("did not use the file's source and sink")
		return nil
	case d.terminals == nil:
		if d.terminals, err = d.request.Declared(rows.Terminals).Open([]string{"node", "label"}); err != nil {
			return err
		}
	}
	return d.terminals.Row(d.ctx, d.number, numeral(v), rows.Text(value))
}

func (d *dimacs) finish() error {
	if d.edges == nil {
		if err := d.open(d.values...); err != nil {
			return err
		}
	}
	if err := d.graphFile.finish(d.found); err != nil || d.terminals == nil {
		return err
	}
	return d.terminals.Flush(d.ctx)
}
