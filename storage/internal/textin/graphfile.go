package textin

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

// maxIsolated limits the nodes that a header declares beyond those that its
// edges could touch, since they cost memory but no input.
const maxIsolated = 10_000_000

// graphFile is what the formats share that declare nodes 1 to n and a number of edges.
type graphFile struct {
	*lines
	request *feed.Request

	nodes, declared int64
	edges           *feed.Feed
	weights         *feed.Feed
	cells           []rows.Value
	seen            []*[512]uint64 // a bit for each node passed on, in pages made at need
	beyond          map[int64]bool // the nodes outside 1 to n; nil if the format allows none
}

// declare takes the sizes from a header.
func (g *graphFile) declare(nodes, edges []byte) (err error) {
	if g.nodes, err = g.size(nodes, "nodes", rows.MaxNodes); err != nil {
		return err
	}
	if g.declared, err = g.size(edges, "edges", rows.MaxRows); err != nil {
		return err
	}
	if g.nodes > 2*g.declared+maxIsolated {
		return g.errorf("the header declares %d nodes for %s, and the limit is %d nodes without an edge; correct the header",
			g.nodes, words.Count(int(g.declared), "edge"), maxIsolated)
	}
	g.seen = make([]*[512]uint64, g.nodes>>15+1)
	return nil
}

func (g *graphFile) size(token []byte, noun string, limit int64) (int64, error) {
	if !isDigits(token) {
		return 0, g.errorf("the header gives %s as the number of %s; correct the header", rows.Text(token), noun)
	}
	n, err := strconv.ParseInt(string(token), 10, 64)
	if err != nil || n > limit {
		return 0, g.errorf("the header declares %.30s %s, and the limit is %d", token, noun, limit)
	}
	return n, nil
}

func isDigits(token []byte) bool {
	for _, c := range token {
		if c < '0' || c > '9' {
			return false
		}
	}
	return len(token) > 0
}

// open names the values that follow the two nodes of each edge.
func (g *graphFile) open(values ...string) (err error) {
	g.edges, err = g.request.Open(append([]string{"src", "dst"}, values...))
	return err
}

// amount is the name under which a value is taken for the capacity or demand.
func (g *graphFile) amount() string { return g.request.Kind.Columns()[rows.Amount] }

// node reads a node's number.
func (g *graphFile) node(token []byte) (int64, error) {
	v, ok := rows.ParseNumeral(token)
	if ok && g.beyond != nil && (v == 0 || v > g.nodes) && (g.beyond[v] || int64(len(g.beyond)) < g.nodes || g.request.Kind == rows.Demands) { // the edges check those
		g.beyond[v] = true
		return v, nil
	} else if !ok {
		v, _ = strconv.ParseInt(string(token), 10, 64)
	}
	if v < 1 || v > g.nodes {
		return 0, g.errorf("%s is not one of the nodes 1 to %d that the header declares; correct the line or the header",
			rows.Text(token), g.nodes)
	}
	return v, nil
}

// edgeOf passes on the edge whose nodes and values are tokens.
func (g *graphFile) edgeOf(tokens [][]byte) error {
	u, err := g.node(tokens[0])
	if err != nil {
		return err
	}
	v, err := g.node(tokens[1])
	if err != nil {
		return err
	}
	return g.edge(u, v, tokens[2:]...)
}

func (g *graphFile) edge(u, v int64, values ...[]byte) error {
	g.mark(u)
	g.mark(v)
	g.cells = append(g.cells[:0], numeral(u), numeral(v))
	for _, token := range values {
		g.cells = append(g.cells, numberOrText(token))
	}
	return g.edges.Row(g.ctx, g.number, g.cells...)
}

func numeral(x int64) rows.Value { return rows.Value{Type: rows.NumeralType, Bits: uint64(x)} }

func numberOrText(token []byte) rows.Value {
	if x, ok := rows.ParseNumeral(token); ok {
		return numeral(x)
	}
	return rows.Text(token)
}

func (g *graphFile) mark(v int64) {
	if v < 1 || v > g.nodes {
		return
	}
	if g.seen[v>>15] == nil {
		g.seen[v>>15] = new([512]uint64)
	}
	g.seen[v>>15][v>>6&511] |= 1 << (v & 63)
}

func (g *graphFile) marked(v int64) bool {
	bits := g.seen[v>>15]
	return bits != nil && bits[v>>6&511]>>(v&63)&1 == 1
}

// weigh passes on a node's weights.
func (g *graphFile) weigh(v int64, tokens ...[]byte) (err error) {
	if g.request.Kind != rows.Edges {
		return nil
	}
	if g.weights == nil {
		names := []string{"node"}
		for i := range tokens {
			names = append(names, rows.Nodes.Columns()[rows.WeightRole(i)])
		}
		if g.weights, err = g.request.Declared(rows.Nodes).Open(names); err != nil {
			return err
		}
	}
	g.mark(v)
	g.cells = append(g.cells[:0], numeral(v))
	for _, token := range tokens {
		g.cells = append(g.cells, numberOrText(token))
	}
	return g.weights.Row(g.ctx, g.number, g.cells...)
}

// finish checks that as many edges were found as declared, and passes on the
// rest, with the nodes that no line has named.
func (g *graphFile) finish(found int64) error {
	if g.err != nil {
		return g.err
	}
	if found != g.declared {
		return fmt.Errorf("%s has %s, but its header declares %d: it is truncated or damaged, or the header needs correcting",
			g.source, words.Count(int(found), "edge"), g.declared)
	}
	if err := g.edges.Flush(g.ctx); err != nil || g.request.Kind != rows.Edges {
		return err
	}
	if g.weights != nil {
		if err := g.weights.Flush(g.ctx); err != nil {
			return err
		}
	}
	if len(g.beyond) > 0 {
		return g.countRenumbered()
	}
	isolated, err := g.request.Declared(rows.Nodes).Open([]string{"node"})
	for v := int64(1); v <= g.nodes && err == nil; v++ {
		if !g.marked(v) {
			err = isolated.Row(g.ctx, g.number, numeral(v))
		}
	}
	if err != nil {
		return err
	}
	return isolated.Flush(g.ctx)
}

// countRenumbered checks a file that keeps ids of its own, and so cannot name nodes without an edge.
func (g *graphFile) countRenumbered() error {
	found := int64(len(g.beyond))
	for v := int64(1); v <= g.nodes; v++ {
		if g.marked(v) {
			found++
		}
	}
	if found > g.nodes {
		return fmt.Errorf("%s has %d nodes, such as %d, but its header declares %d: it is damaged, or the header needs correcting",
			g.source, found, slices.Max(slices.Collect(maps.Keys(g.beyond))), g.nodes)
	} else if found < g.nodes {
		g.request.Note("the header declares %d nodes, and the rows name %d, with ids that do not run from 1", g.nodes, found)
	}
	return nil
}

// ended returns the error for a file that stops before what it must have.
func (g *graphFile) ended(missing string) error {
	if g.err != nil {
		return g.err
	}
	return fmt.Errorf("%s is truncated: it ends after line %d, without %s", g.source, g.number, missing)
}
