package graphin

import (
	"cmp"
	"strings"
)

// gexf reads GEXF 1.0 to 1.3.
type gexf struct {
	*xmlReader
	titles map[*table]map[string]string // of each attribute, by its id
}

func parseGEXF(d *document) error {
	p := &gexf{newXMLReader(d), map[*table]map[string]string{&d.nodes: {}, &d.edges: {}}}
	err := p.root(func(element) error { return p.each("graph", p.graph) })
	if weight := d.edges.byName["weight"]; weight != nil && weight.fallback == nil {
		weight.fallback = []byte("1") // the format's own default, which Gephi leaves out
	}
	return err
}

func (p *gexf) graph(e element) (err error) {
	g := p.startGraph(e.get("name"))
	if g.way, err = p.wayOf(e, "defaultedgetype"); err != nil {
		return err
	}
	if e.get("mode") == "dynamic" {
		p.request.Note("the graph changes over time; read every node and edge that it ever has")
	}
	return p.children(func(e element) error {
		switch e.Name.Local {
		case "attributes":
			return p.declare(e.get("class"))
		case "nodes":
			return p.each("node", func(e element) error {
				if e.get("pid") != "" {
					return p.nested(p.line())
				}
				p.addNode(g, e)
				return p.values(&p.nodes)
			})
		case "edges":
			return p.each("edge", func(e element) error {
				if err := p.addEdge(g, e, "type"); err != nil {
					return err
				}
				return p.values(&p.edges)
			})
		}
		return nil
	})
}

func (p *gexf) declare(class string) error {
	t := map[string]*table{"node": &p.nodes, "edge": &p.edges}[class]
	if t == nil {
		return nil
	}
	return p.each("attribute", func(e element) error {
		title := cmp.Or(e.get("title"), e.get("id"))
		if e.get("id") == "weight" { // Gephi's weight that changes over time
			title = "weight"
		}
		p.titles[t][e.get("id")] = title
		return p.each("default", func(element) error {
			value, err := p.text(nil)
			t.setDefault(title, value)
			return err
		})
	})
}

// values reads what lies within a node or an edge.
func (p *gexf) values(t *table) error {
	return p.children(func(e element) error {
		switch e.Name.Local {
		case "nodes", "edges", "parents":
			return p.nested(p.line())
		case "position":
			t.add("position.x", e.get("x"))
			t.add("position.y", e.get("y"))
		case "attvalues":
			return p.each("attvalue", func(e element) error {
				id, value := cmp.Or(e.get("for"), e.get("id")), strings.TrimSpace(e.get("value"))
				if title := cmp.Or(p.titles[t][id], id); string(t.byName[title].own(t.last())) != value {
					t.add(title, value)
				}
				return nil
			})
		}
		return nil
	})
}
