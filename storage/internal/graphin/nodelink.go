package graphin

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/cutsql/cutsql/internal/rows"
)

// nodeLink reads the JSON of NetworkX and D3: an object with a list of nodes
// and a list of links or edges.
type nodeLink struct {
	*jsonReader
	graph    *graph
	keys     map[string]bool // of the outermost object
	edgesKey string
}

// foreignKeys names other kinds of JSON by a key of their outermost object.
var foreignKeys = [][2]string{
	{"elements", "Cytoscape JSON"}, {"adjacency", "adjacency JSON"}, {"children", "a JSON tree"}, {"features", "GeoJSON"},
}

func parseNodeLink(d *document) error {
	p := &nodeLink{jsonReader: newJSONReader(d), graph: d.startGraph(""), keys: map[string]bool{}}
	opening, err := p.next()
	if err != nil {
		return err
	}
	if err := p.within(opening, p.member); err != nil {
		return err
	}
	if more, err := p.more(); err != nil {
		return err
	} else if more {
		return foreign(d.request.Source, "JSON Lines")
	}
	if p.edgesKey == "" && (d.request.Kind.Paired() || d.nodes.count == 0) {
		for _, kind := range foreignKeys {
			if p.keys[kind[0]] {
				return foreign(d.request.Source, kind[1])
			}
		}
		return foreign(d.request.Source, `JSON without a list of "links" or "edges"`)
	}
	if p.graph.way == unstated && d.request.Kind == rows.Edges {
		d.request.Note(`the file has no "directed" beside its %q, so it declares no direction`, p.edgesKey)
	}
	p.findEnds()
	p.findIDs()
	return nil
}

func (p *nodeLink) member(key string, value jsonToken) error {
	p.keys[key] = true
	switch list := value.bracket == '['; {
	case key == "directed":
		var known bool
		if p.graph.way, known = wayNames[strings.ToLower(value.text)]; !known || value.bracket != 0 {
			return p.damaged(fmt.Errorf("%q must be true or false", key))
		}
	case key == "nodes" && value.bracket == '{':
		return foreign(p.request.Source, `JSON whose "nodes" are not a list`)
	case key == "nodes" && list:
		return p.records(key, value, &p.nodes, p.startNode)
	case (key == "links" || key == "edges") && list:
		if p.edgesKey != "" {
			return fmt.Errorf("%s has both %q and %q; remove the list that is not the graph's", p.request.Source, p.edgesKey, key)
		}
		p.edgesKey = key
		return p.records(key, value, &p.edges, p.startEdge)
	case key == "hyperedges" && list:
		return p.within(value, func(string, jsonToken) error { return foreign(p.request.Source, "JSON with hyperedges") })
	}
	return nil
}

func (p *nodeLink) records(name string, list jsonToken, t *table, start func(*graph, int64)) error {
	return p.within(list, func(_ string, record jsonToken) error {
		if record.bracket != '{' {
			return foreign(p.request.Source, fmt.Sprintf("JSON whose %q are not objects", name))
		}
		start(p.graph, 0)
		return p.within(record, func(key string, value jsonToken) error {
			if value.bracket != '{' {
				return p.attribute(t, key, value)
			}
			return p.within(value, func(inner string, value jsonToken) error { return p.attribute(t, key+"."+inner, value) })
		})
	})
}

func (p *nodeLink) attribute(t *table, name string, value jsonToken) error {
	text, err := p.flat(value)
	if text != "" { // untrimmed, as it may be an id
		t.column(name).add(t.last(), text)
	}
	return err
}

// findEnds also knows the whole nodes that D3 puts in a link, and the names of vis.js.
func (p *nodeLink) findEnds() {
	for _, pair := range [][2]string{endNames, {"source.id", "target.id"}, {"source.index", "target.index"}, {"from", "to"}} {
		if p.edges.find(pair[0]) != nil && p.edges.find(pair[1]) != nil {
			p.ends = [2]column{*p.edges.take(pair[0]), *p.edges.take(pair[1])}
			return
		}
	}
}

// findIDs decides whether the links name nodes by an attribute, or by their
// index in the list, as D3's and those of NetworkX 1 do. An id wins where it fits.
func (p *nodeLink) findIDs() {
	indices := &column{}
	for row := range p.nodes.count {
		indices.add(row, strconv.Itoa(row))
	}
	id := p.nodes.find("id")
	byName := cmp.Or(id, p.nodes.find("key"), p.nodes.find("name"))
	switch indexed := p.edges.count > 0 && p.fits(indices); {
	case id != nil && p.fits(id):
		if p.ids = *p.nodes.take("id"); indexed && p.edgesKey == "links" && string(id.text) != string(indices.text) {
			p.request.Note("took the ends of links for the nodes' ids, although they could be indices into the list of nodes")
		}
	case indexed || byName == nil:
		p.ids, p.labels = *indices, []string{"id", "name", "label"}
	default:
		p.ids = *p.nodes.take(byName.name)
	}
}

// fits reports whether every end is a value of ids.
func (p *nodeLink) fits(ids *column) bool {
	known := make(map[string]bool, p.nodes.count)
	for row := range p.nodes.count {
		known[string(ids.own(row))] = true
	}
	for row := range p.edges.count {
		if !known[string(p.ends[0].own(row))] || !known[string(p.ends[1].own(row))] {
			return false
		}
	}
	return true
}
