package graphin

import (
	"cmp"
	"fmt"

	"github.com/cutsql/cutsql/internal/rows"
)

// graphML reads GraphML 1.0, with what yEd adds for a node's place and label.
type graphML struct {
	*xmlReader
	keys map[string]string // the name of each key's attribute, by its id
}

// yEdLabel is the attribute that holds the text which yEd draws on a node.
const yEdLabel = "NodeLabel"

func parseGraphML(d *document) error {
	p := &graphML{newXMLReader(d), map[string]string{}}
	err := p.root(func(element) error {
		return p.children(func(e element) error {
			switch e.Name.Local {
			case "key":
				return p.key(e)
			case "graph":
				return p.graph(e)
			}
			return nil
		})
	})
	// yEd and igraph number the nodes n0, n1 and so on, and keep their names apart.
	if p.keys["v_name"] == "name" {
		d.labels = append(d.labels, "name")
	}
	if string(d.ids.own(0)) == "n0" {
		d.labels = append(d.labels, yEdLabel)
	}
	return err
}

func (p *graphML) key(e element) error {
	name, domain := cmp.Or(e.get("attr.name"), e.get("id")), cmp.Or(e.get("for"), "all")
	p.keys[e.get("id")] = name
	return p.each("default", func(element) error {
		value, err := p.text(nil)
		if domain == "node" || domain == "all" {
			p.nodes.setDefault(name, value)
		}
		if domain == "edge" || domain == "all" {
			p.edges.setDefault(name, value)
		}
		return err
	})
}

func (p *graphML) graph(e element) (err error) {
	g := p.startGraph(e.get("id"))
	if g.way, err = p.wayOf(e, "edgedefault"); err != nil {
		return err
	}
	return p.children(func(e element) error {
		switch e.Name.Local {
		case "node":
			p.addNode(g, e)
			return p.data(&p.nodes, p.drawing)
		case "edge":
			if err := p.addEdge(g, e, "directed"); err != nil {
				return err
			}
			return p.data(&p.edges, nil)
		case "hyperedge":
			return p.unsupported(p.line(), "a hyperedge", "replace it by edges, or by a node with an edge to each of its ends")
		case "graph", "locator":
			return p.nested(p.line())
		}
		return nil
	})
}

// data reads the attributes of a node or an edge, and gives inner the elements within them.
func (p *graphML) data(t *table, inner func(element) error) error {
	return p.children(func(e element) error {
		switch e.Name.Local {
		case "graph", "locator":
			return p.nested(p.line())
		case "data":
			value, err := p.text(inner)
			t.add(cmp.Or(p.keys[e.get("key")], e.get("key")), value)
			return err
		}
		return nil
	})
}

// drawing reads one of yEd's shapes, whose geometry gives a corner and a size.
func (p *graphML) drawing(element) error {
	return p.children(func(e element) error {
		switch e.Name.Local {
		case "Geometry":
			for _, axis := range [][2]string{{"x", "width"}, {"y", "height"}} {
				corner, size := rows.ParseNumber([]byte(e.get(axis[0]))), rows.ParseNumber([]byte(cmp.Or(e.get(axis[1]), "0")))
				p.nodes.add("graphics."+axis[0], fmt.Sprint(corner+size/2))
			}
		case yEdLabel:
			label, err := p.text(nil)
			p.nodes.add(yEdLabel, label)
			return err
		}
		return nil
	})
}
