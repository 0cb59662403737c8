package graphin

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

// way is the direction of an edge, or the default of a graph.
type way uint8

const (
	unstated way = iota
	undirected
	directed
	mutual // an arc each way
)

// document is what a file holds.
type document struct {
	*source
	request *feed.Request
	format  string

	graphs       []*graph
	nodes, edges table
	ids          column    // of each node: what edges call it
	ends         [2]column // of each edge
	ways         []way     // of each edge

	// labels are attributes, best first, that hold the nodes' names where a
	// format's ids are only serial numbers.
	labels []string
}

// graph is a range of a document's nodes and of its edges.
type graph struct {
	name         string
	way          way
	nodes, edges span
	rowOf        map[string]int32 // of each node, by its id
	names        *column          // what cutsql calls each node
}

type span struct{ from, to int }

func (d *document) startGraph(name string) *graph {
	g := &graph{name: name, nodes: span{d.nodes.count, d.nodes.count}, edges: span{d.edges.count, d.edges.count}}
	d.graphs = append(d.graphs, g)
	return g
}

func (d *document) startNode(g *graph, line int64) {
	d.nodes.startRow(line)
	g.nodes.to++
}

func (d *document) startEdge(g *graph, line int64) {
	d.edges.startRow(line)
	d.ways = append(d.ways, unstated)
	g.edges.to++
}

// place says where a node or an edge is.
func (d *document) place(t *table, row int) string {
	switch {
	case t.lines != nil:
		return fmt.Sprintf("%s, line %d", d.request.Source, t.lines[row])
	case t == &d.nodes:
		return fmt.Sprintf("%s, node %d of %d", d.request.Source, row+1, t.count)
	}
	return fmt.Sprintf("%s, edge %d of %d", d.request.Source, row+1, t.count)
}

// broken explains why parsing stopped at a place.
func (d *document) broken(place string, err error) error {
	if limit, ok := errors.AsType[limitError](err); ok {
		return fmt.Errorf("%s %w", d.request.Source, limit)
	}
	switch {
	case d.ctx.Err() != nil:
		return d.ctx.Err()
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("%s is truncated: its %s ends early, at %s; write or copy it again", d.request.Source, d.format, place)
	}
	return fmt.Errorf("%s, %s: the %s is damaged: %w; correct it, or write it again", d.request.Source, place, d.format, err)
}

// unsupported refuses what a graph of ours cannot express.
func (d *document) unsupported(line int64, what, wayOut string) error {
	return fmt.Errorf("%s, line %d: the %s has %s, which cutsql does not read; %s", d.request.Source, line, d.format, what, wayOut)
}

func (d *document) nested(line int64) error {
	return d.unsupported(line, "a nested graph or a group of nodes", "ungroup the nodes, and save it again")
}

// identify settles the names of the graphs and of their nodes.
func (d *document) identify() error {
	if d.nodes.tooWide || d.edges.tooWide {
		return d.broken("", errWide)
	}
	seen, named := map[string]bool{}, true
	for _, g := range d.graphs {
		named, seen[g.name] = named && g.name != "" && !seen[g.name], true
		if err := d.indexNodes(g); err != nil {
			return err
		}
	}
	if !named && len(d.graphs) > 1 {
		for i, g := range d.graphs {
			g.name = strconv.Itoa(i + 1)
		}
		d.request.Note("numbered the file's %d graphs from 1, as not each has a name of its own", len(d.graphs))
	}
	d.nameNodes()
	return nil
}

func (d *document) indexNodes(g *graph) error {
	g.rowOf = make(map[string]int32, g.nodes.to-g.nodes.from)
	for row := g.nodes.from; row < g.nodes.to; row++ {
		id := d.ids.own(row)
		if id == nil {
			return fmt.Errorf("%s: the node has no id; give it one", d.place(&d.nodes, row))
		}
		if _, taken := g.rowOf[string(id)]; taken {
			return fmt.Errorf("%s: a second node has the id %s; give each its own", d.place(&d.nodes, row), rows.Text(id))
		}
		g.rowOf[string(id)] = int32(row)
	}
	return nil
}

// nameNodes takes the first of the labels that tells all nodes of a graph apart.
func (d *document) nameNodes() {
	counts := map[*column]int{}
	for _, g := range d.graphs {
		g.names = &d.ids
		for _, label := range d.labels {
			if c := d.nodes.find(label); c != nil && distinct(c, g.nodes) {
				g.names = c
				break
			}
		}
		counts[g.names] += g.nodes.to - g.nodes.from
	}
	for _, label := range d.labels {
		switch c := d.nodes.find(label); {
		case c == nil:
		case counts[c] > 0:
			d.request.Note("named %s by the attribute %s, not by the numbers that the edges use", words.Count(counts[c], "node"), rows.Quote(c.name))
		case counts[&d.ids] > 0:
			d.request.Note("named %s by the ids that the edges use, as the attribute %s is missing or the same on some",
				words.Count(counts[&d.ids], "node"), rows.Quote(c.name))
		}
	}
}

func distinct(c *column, nodes span) bool {
	seen := make(map[string]bool, nodes.to-nodes.from)
	for row := nodes.from; row < nodes.to; row++ {
		value := c.own(row)
		if value == nil || seen[string(value)] {
			return false
		}
		seen[string(value)] = true
	}
	return true
}
