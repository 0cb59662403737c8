package textin

import (
	"bytes"
	"slices"

	"github.com/cutsql/cutsql/storage/internal/feed"
)

// readAdjacency reads lines of a node and then its neighbours. A colon may follow the node.
func readAdjacency(text *lines, request *feed.Request) error {
	r := records{lines: text, syntax: adjacencySyntax(text)}
	var e entries
	for r.next() {
		if r.comment {
			continue
		}
		node, neighbours := r.fields[0], r.fields[1:]
		if before, after, found := bytes.Cut(node, []byte(": ")); found {
			node, neighbours = trim(before), append([][]byte{trim(after)}, neighbours...)
		} else if node = bytes.TrimSuffix(node, []byte(":")); len(node) == 0 {
			return r.errorf("the row has neighbours, and no node before them; fill it in or remove the row")
		}
		u := e.node(node)
		for _, id := range neighbours {
			if len(id) > 0 && string(id) != ":" {
				e.add(u, e.node(id), 1, r.start)
			}
		}
	}
	if r.err != nil {
		return r.err
	}
	if e.countsOnce(request) && len(e.list) > 0 {
		request.Note("each edge stands in the rows of both its nodes, and counts once")
	}
	return e.pass(text.ctx, request, "src", "dst")
}

// adjacencySyntax takes the first delimiter that splits a fair share of the rows, whose lengths say nothing.
func adjacencySyntax(text *lines) syntax {
	for _, delimiter := range []byte{'\t', ';', '|', ','} {
		d := newDialect(text, delimiter, feed.Rows)
		sample := withoutComments(d.sample(text, feed.Rows))
		split := len(slices.DeleteFunc(slices.Clone(sample), func(r record) bool { return len(r.cells) < 2 }))
		if 4*split >= len(sample) || split > 0 && !slices.ContainsFunc(sample, splitsAtSpaces) {
			return d.syntax
		}
	}
	return newDialect(text, spaces, feed.Rows).syntax
}

func splitsAtSpaces(r record) bool {
	return len(r.cells) == 1 && len(splitTokens(nil, []byte(r.cells[0]))) > 1
}

// suggestAdjacency points out a table without a header whose third column holds
// nodes too. Capacities can equal integer ids, so those need more evidence.
func (d *delimited) suggestAdjacency() {
	data := d.dialect.data
	if d.dialect.header != nil || d.dialect.width < 3 {
		return
	}
	ids, heads, thirds := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, r := range data {
		if len(r.cells) > 2 && r.cells[2] != "" {
			thirds[r.cells[2]] = true
		}
		heads[r.cells[0]], ids[r.cells[0]], ids[r.cells[min(1, len(r.cells)-1)]] = true, true, true
	}
	shared, numbers := 0, false
	for id := range thirds {
		if numbers = numbers || isNumber(id); ids[id] {
			shared++
		}
	}
	if len(heads) == len(data) && shared > 0 && 2*shared >= len(thirds) && (!numbers || len(data) >= 4 && 2*shared >= len(data)) {
		d.request.Reading("read each row as one edge, although the third column has nodes too; --layout adjacency reads a node and its neighbours")
	}
}
