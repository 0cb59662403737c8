package graphin

import (
	"cmp"
	"fmt"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

var endNames = [2]string{"source", "target"}

// edgeFields passes a document's edges on, as edges or as demands.
type edgeFields struct {
	fields
	withWay    bool
	undeclared map[string]bool // the ends that are not among the nodes

	// Where an attribute splits the edges into graphs, a node belongs to those of its edges.
	splitBy *column
	members []member
	seen    map[member]bool
}

// member is a node in a graph of the user's.
type member struct {
	row   int
	from  *graph
	graph string
}

func (d *document) passEdges() error {
	e := &edgeFields{fields: fields{document: d, table: &d.edges}, undeclared: map[string]bool{}, seen: map[member]bool{}}
	if err := e.openEdges(); err != nil {
		return err
	}
	for _, g := range d.graphs {
		for row := g.edges.from; row < g.edges.to; row++ {
			if err := e.passEdge(g, row); err != nil {
				return err
			}
		}
	}
	if err := e.feed.Flush(d.ctx); err != nil || d.request.Kind != rows.Edges {
		return err
	}
	if len(e.undeclared) > 0 && d.nodes.count > 0 {
		d.request.Note("added %s that edges name and the file does not declare", words.Count(len(e.undeclared), "node"))
	}
	if e.splitBy != nil {
		return d.declareMembers(e.members)
	}
	return d.declareNodes()
}

func (e *edgeFields) openEdges() error {
	request, own, reserved := e.request, endNames[:], []string{"directed"}
	if e.withWay = e.settleWays(); e.withWay {
		own = append(own, "directed")
	} else { // the order of an undirected edge's ends means nothing
		reserved = append(reserved, "reverse_capacity")
	}
	if len(e.graphs) > 1 {
		own = append(own, "graph")
	}
	if c := e.edges.find("directed"); c != nil && request.Kind == rows.Edges {
		request.Note("took the direction from what the file declares, not from the attribute %s", rows.Quote(c.name))
	}
	if named := request.Named; (request.Kind == rows.Edges || request.Alone) &&
		(cmp.Or(named[rows.Src], own[0]) != own[0] || cmp.Or(named[rows.Dst], own[1]) != own[1]) {
		request.Note("did not apply --src-col or --dst-col to %s, as %s says which nodes an edge joins", request.Source, e.format)
	}
	if err := e.open(request, []rows.Role{rows.Src, rows.Dst}, own, reserved, e.edges.columns); err != nil {
		return err
	}
	e.splitBy = e.chosen(rows.Graph)
	return e.checkAmounts("edge", fmt.Sprintf("pass --%s-col none to count every edge as 1", request.Kind.Columns()[rows.Amount]))
}

// settleWays gives each edge its direction, and reports whether to pass that on.
func (d *document) settleWays() bool {
	var count [mutual + 1]int
	for _, g := range d.graphs {
		for row := g.edges.from; row < g.edges.to; row++ {
			d.ways[row] = cmp.Or(d.ways[row], g.way, undirected)
			count[d.ways[row]]++
		}
	}
	twoWay := count[undirected] + count[mutual]
	switch {
	case d.request.Kind == rows.Demands && twoWay > 0:
		d.request.Note("read %s without a direction as one demand each, from its source to its target", words.Count(twoWay, "edge"))
	case count[undirected] > 0 && count[undirected] < d.edges.count:
		d.request.Note("the file has %s among directed ones; where direction counts, such an edge gives its capacity to each direction",
			words.Count(count[undirected], "undirected edge"))
	}
	return d.request.Kind == rows.Edges && count[undirected] < d.edges.count
}

func (e *edgeFields) passEdge(g *graph, row int) error {
	own := make([]rows.Value, 0, 4)
	for i := range e.ends {
		id := e.ends[i].own(row)
		node, declared := g.rowOf[string(id)]
		switch {
		case id == nil:
			return fmt.Errorf("%s: the edge has no %s; give it one, or remove it", e.place(e.table, row), endNames[i])
		case declared:
			id = g.names.own(int(node))
			e.addMember(g, int(node), row)
		case g.names != &e.ids:
			return fmt.Errorf("%s: the edge's %s is %s, and no node has that id; add the node, or remove the edge",
				e.place(e.table, row), endNames[i], cell(id))
		default:
			e.undeclared[string(id)] = true
		}
		own = append(own, cell(id))
	}
	if e.withWay && e.ways[row] == directed {
		own = append(own, rows.Int(1))
	} else if e.withWay {
		own = append(own, rows.Int(0))
	}
	if len(e.graphs) > 1 {
		own = append(own, cell([]byte(g.name)))
	}
	return e.pass(row, own)
}

func (e *edgeFields) addMember(g *graph, node, edge int) {
	if name := e.splitBy.at(edge); name != nil {
		if m := (member{node, g, string(name)}); !e.seen[m] {
			e.seen[m], e.members = true, append(e.members, m)
		}
	}
}
