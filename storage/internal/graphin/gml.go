package graphin

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/internal/rows"
)

// gml reads Himsolt's Graph Modelling Language.
type gml struct {
	*document
	scanner gmlScanner
	depth   int
	creator string
}

func parseGML(d *document) error {
	p := &gml{document: d, scanner: gmlScanner{input: bufio.NewReader(d.source), line: 1}}
	err := p.list(func(pair gmlPair) error {
		switch {
		case pair.opens && strings.EqualFold(pair.key, "graph"):
			return p.graph()
		case pair.key == "Creator":
			p.creator = strings.ToLower(pair.value)
		}
		return nil
	})
	if d.labels = []string{"label", "name"}; strings.HasPrefix(p.creator, "igraph") {
		slices.Reverse(d.labels)
	}
	return err
}

// list visits the pairs of the open list, and skips what visit leaves unread.
func (p *gml) list(visit func(gmlPair) error) error {
	for depth := p.depth; p.depth >= depth; {
		own := p.depth == depth
		pair, err := p.scanner.pair()
		switch p.endToken(); {
		case errors.Is(err, io.EOF) && p.depth == 0:
			return nil
		case err != nil:
			return p.damaged(err)
		case pair.key == "" && p.depth == 0:
			return p.damaged(errors.New("a bracket closes that never opened"))
		case pair.key == "":
			p.depth--
			continue
		case pair.opens && p.depth == maxDepth:
			return p.damaged(errDeep)
		case pair.opens:
			p.depth++
		}
		if own {
			if err := visit(pair); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *gml) damaged(err error) error { return p.broken(fmt.Sprint("line ", p.scanner.line), err) }

func (p *gml) graph() error {
	g := p.startGraph("")
	return p.list(func(pair gmlPair) (err error) {
		switch key := strings.ToLower(pair.key); {
		case pair.opens && key == "node":
			p.startNode(g, p.scanner.line)
			return p.list(p.nodePair)
		case pair.opens && key == "edge":
			p.startEdge(g, p.scanner.line)
			return p.list(p.edgePair)
		case pair.opens && key == "graph":
			return p.nested(p.scanner.line)
		case pair.opens:
		case key == "directed":
			g.way, err = p.wayOf(pair)
		case key == "name" || key == "label":
			g.name = cmp.Or(g.name, pair.value)
		}
		return err
	})
}

func (p *gml) wayOf(pair gmlPair) (way, error) {
	w, known := wayNames[strings.ToLower(pair.value)]
	if !known {
		return w, p.damaged(fmt.Errorf("%s is %s, and must be 0 or 1", pair.key, rows.Quote(pair.value)))
	}
	return w, nil
}

func (p *gml) nodePair(pair gmlPair) error {
	switch {
	case pair.key == "isGroup" && pair.value != "0", pair.opens && (pair.key == "node" || pair.key == "edge"):
		return p.nested(p.scanner.line)
	case pair.key == "id" && !pair.opens:
		p.ids.add(p.nodes.last(), pair.value)
		return nil
	}
	return p.attribute(&p.nodes, pair)
}

func (p *gml) edgePair(pair gmlPair) (err error) {
	switch end := slices.Index(endNames[:], pair.key); {
	case end >= 0 && !pair.opens:
		p.ends[end].add(p.edges.last(), pair.value)
	case pair.key == "directed" && strings.HasPrefix(p.creator, "gephi"): // which states it on each edge
		p.ways[p.edges.last()], err = p.wayOf(pair)
	case !strings.HasSuffix(strings.ToLower(pair.key), "graphics"):
		err = p.attribute(&p.edges, pair)
	}
	return err
}

// attribute adds a value, or those directly within a list under names such as graphics.x.
func (p *gml) attribute(t *table, pair gmlPair) error {
	if !pair.opens {
		if pair.value != "_networkx_list_start" { // which precedes the only value of a list
			t.add(pair.key, pair.value)
		}
		return nil
	}
	return p.list(func(inner gmlPair) error {
		switch {
		case inner.opens && (pair.key == "graph" || inner.key == "graph"):
			return p.nested(p.scanner.line)
		case !inner.opens:
			t.add(pair.key+"."+inner.key, inner.value)
		}
		return nil
	})
}
