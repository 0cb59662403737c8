package textin

import (
	"fmt"
	"math"
	"strconv"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

// maxAdjacencyLine leaves room for a node of 25 million neighbours.
const maxAdjacencyLine = 256 << 20

// metisLayout is what the third and fourth numbers of a METIS header say.
type metisLayout struct {
	sizes, capacities bool
	constraints       int // weights of each node
}

func parseMETISHeader(tokens [][]byte) (layout metisLayout, ok bool) {
	if len(tokens) < 2 || len(tokens) > 4 || !isDigits(tokens[0]) || !isDigits(tokens[1]) {
		return layout, false
	}
	if len(tokens) == 2 {
		return layout, true
	}
	flags, err := strconv.ParseUint(string(tokens[2]), 2, 3)
	layout = metisLayout{sizes: flags&4 != 0, constraints: int(flags >> 1 & 1), capacities: flags&1 != 0}
	if err == nil && len(tokens) == 4 {
		var count uint64
		count, err = strconv.ParseUint(string(tokens[3]), 10, 10)
		if layout.constraints == 0 && count > 1 {
			return layout, false
		}
		layout.constraints *= max(int(count), 1)
	}
	return layout, err == nil
}

// skipped is how many numbers stand before a node's neighbours.
func (m metisLayout) skipped() int {
	if m.sizes {
		return m.constraints + 1
	}
	return m.constraints
}

// adjacency returns the next line that is no comment. A blank one is a node.
func adjacency(text *lines) ([]byte, bool) {
	for {
		line, ok := text.next()
		if first, _ := cutToken(line); len(first) == 0 || first[0] != '%' {
			return line, ok
		}
	}
}

// mirror sums to 0 over arcs that each have their reverse, and otherwise almost never.
func mirror(u, v int64, capacity float64) uint64 {
	h := (uint64(min(u, v))<<32 | uint64(max(u, v))) * 0x9e3779b97f4a7c15
	h = (h ^ h>>31 ^ math.Float64bits(capacity)) * 0xbf58476d1ce4e5b9
	if h ^= h >> 29; u > v {
		return -h
	}
	return h
}

// metis reads a header and then, on line u, the neighbours of node u.
type metis struct {
	*graphFile
	metisLayout
	arcs    int64
	balance uint64
}

func readMETIS(g *graphFile) error {
	if err := (&metis{graphFile: g}).read(); err != nil && g.ctx.Err() == nil {
		return fmt.Errorf("%w (read as METIS; if it is a list of edges, give it a first line such as \"src dst\")", err)
	}
	return g.ctx.Err()
}

func (m *metis) read() error {
	if err := m.header(); err != nil {
		return err
	}
	plain := plainMETIS{metis: m, plainLines: plainLines{lines: m.lines, delimiter: spaces}}
	for u := int64(1); u <= m.nodes; u++ {
		if m.skipped() == 0 && m.number >= plain.resume {
			var err error
			if u, err = plain.read(u); err != nil {
				return err
			} else if u > m.nodes {
				break
			}
		}
		line, ok := adjacency(m.lines)
		if !ok {
			return m.ended(fmt.Sprintf("the line of node %d of %d", u, m.nodes))
		}
		if err := m.line(u, line); err != nil {
			return err
		}
	}
	if _, more := m.tokens(nil, '%'); more {
		return m.errorf("the header declares only %s; correct it", words.Count(int(m.nodes), "node"))
	}
	if m.err == nil && m.balance != 0 {
		return fmt.Errorf("%s is truncated or damaged: each edge must stand on the lines of both its nodes, with one weight", m.source)
	}
	return m.finish(m.arcs / 2)
}

func (m *metis) header() error {
	tokens, _ := m.tokens(nil, '%')
	m.metisLayout, _ = parseMETISHeader(tokens)
	m.limit = maxAdjacencyLine
	if err := m.declare(tokens[0], tokens[1]); err != nil {
		return err
	}
	if m.sizes {
		m.request.Note("did not use the nodes' sizes")
	}
	if m.constraints > rows.MaxWeights {
		m.request.Note("used the first %d of each node's %d weights", rows.MaxWeights, m.constraints)
	}
	if m.capacities {
		return m.open(m.amount())
	}
	return m.open()
}

func (m *metis) line(u int64, line []byte) error {
	var token []byte
	weights := make([][]byte, 0, rows.MaxWeights)
	for i := range m.skipped() {
		if token, line = cutToken(line); len(token) == 0 {
			return m.errorf("node %d lacks a weight that the header promises", u)
		}
		if i >= m.skipped()-m.constraints && len(weights) < rows.MaxWeights {
			weights = append(weights, token)
		}
	}
	if len(weights) > 0 {
		if err := m.weigh(u, weights...); err != nil {
			return err
		}
	}
	for token, line = cutToken(line); len(token) > 0; token, line = cutToken(line) {
		v, err := m.node(token)
		if err != nil {
			return err
		}
		var capacity []byte
		if m.capacities {
			if capacity, line = cutToken(line); len(capacity) == 0 {
				return m.errorf("the edge to node %d lacks the weight that the header promises", v)
			}
		}
		if err := m.arc(u, v, capacity); err != nil {
			return err
		}
	}
	return nil
}

func (m *metis) arc(u, v int64, capacity []byte) error {
	if u == v {
		return m.errorf("node %d is its own neighbour, which METIS forbids; remove it there", u)
	}
	value := 1.0
	if m.capacities {
		value = numberOrText(capacity).Number()
	}
	if m.arcs, m.balance = m.arcs+1, m.balance+mirror(u, v, value); u > v {
		return nil
	}
	return m.edge(u, v, capacity)
}
