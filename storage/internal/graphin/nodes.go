package graphin

import (
	"bytes"
	"slices"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

// coordinates are the attributes that may hold a position, the most telling first.
var coordinates = [][2]string{
	{"x", "y"}, {"longitude", "latitude"}, {"lon", "lat"}, {"lng", "lat"}, {"long", "lat"},
	{"position.x", "position.y"}, {"pos.x", "pos.y"}, {"graphics.x", "graphics.y"},
}

// positions finds the nodes' coordinates, or nil. NetworkX and Graphviz keep
// both in the attribute pos.
func (d *document) positions() (x, y *column) {
	for _, pair := range coordinates {
		if x, y = d.nodes.find(pair[0]), d.nodes.find(pair[1]); x != nil && y != nil {
			return x, y
		}
	}
	pos := d.nodes.find("pos")
	if pos == nil {
		return nil, nil
	}
	x, y = &column{}, &column{}
	for _, row := range pos.rows {
		both := bytes.FieldsFunc(pos.own(int(row)), func(r rune) bool { return bytes.ContainsRune([]byte("()[], !"), r) })
		if len(both) >= 2 {
			x.add(int(row), string(both[0]))
			y.add(int(row), string(both[1]))
		}
	}
	return x, y
}

// nodeFields passes a document's nodes on.
type nodeFields struct {
	fields
	x, y      *column
	withGraph bool
}

func (d *document) openNodes(request *feed.Request, withGraph bool, attributes []*column) (*nodeFields, error) {
	n := &nodeFields{fields: fields{document: d, table: &d.nodes}, withGraph: withGraph}
	own := []string{"node"}
	if n.x, n.y = d.positions(); n.x != nil {
		own = append(own, "x", "y")
	}
	if withGraph {
		own = append(own, "graph")
	}
	attributes = slices.DeleteFunc(slices.Clone(attributes), func(c *column) bool { return c == n.x || c == n.y })
	if err := n.open(request, []rows.Role{rows.Node}, own, nil, attributes); err != nil {
		return nil, err
	}
	return n, n.checkAmounts("node", "pass --weight-col none to weigh every node 1")
}

func (n *nodeFields) passNode(m member) error {
	own := append(make([]rows.Value, 0, 4), cell(m.from.names.own(m.row)))
	if n.x != nil {
		own = append(own, cell(n.x.at(m.row)), cell(n.y.at(m.row)))
	}
	if n.withGraph {
		own = append(own, cell([]byte(m.graph)))
	}
	return n.pass(m.row, own)
}

func (n *nodeFields) passAll() error {
	for _, g := range n.graphs {
		for row := g.nodes.from; row < g.nodes.to; row++ {
			if err := n.passNode(member{row, g, g.name}); err != nil {
				return err
			}
		}
	}
	return n.feed.Flush(n.ctx)
}

// passNodes reads the file as a table of nodes, with all their attributes.
func (d *document) passNodes() error {
	n, err := d.openNodes(d.request, len(d.graphs) > 1, d.nodes.columns)
	if err != nil {
		return err
	}
	return n.passAll()
}

// openDeclared is for the nodes that come with the edges. They bring only their
// positions and the weights that the user names: the formats give no meaning to
// an attribute called weight, and it would change the cuts.
func (d *document) openDeclared(withGraph bool) (*nodeFields, error) {
	var weights []*column
	for _, name := range d.request.Weights {
		if c := d.nodes.find(name); c != nil {
			weights = append(weights, c)
		}
	}
	if c := d.nodes.find("weight"); c != nil && len(d.request.Weights) == 0 {
		d.request.Note("the nodes' attribute %s counts only if --weight-col names it, or the file is also given as --nodes", rows.Quote(c.name))
	}
	if c := d.nodes.find("transit"); c != nil {
		d.request.Note("the nodes' attribute %s counts only if the file is also given as --nodes", rows.Quote(c.name))
	}
	return d.openNodes(d.request.Declared(rows.Nodes), withGraph, weights)
}

func (d *document) declareNodes() error {
	n, err := d.openDeclared(len(d.graphs) > 1)
	if err != nil {
		return err
	}
	return n.passAll()
}

func (d *document) declareMembers(members []member) error {
	n, err := d.openDeclared(true)
	if err != nil {
		return err
	}
	placed := map[int]bool{}
	for _, m := range members {
		if err := n.passNode(m); err != nil {
			return err
		}
		placed[m.row] = true
	}
	if left := d.nodes.count - len(placed); left > 0 {
		d.request.Note("left out %s without edges, which --graph-col puts in no graph", words.Count(left, "node"))
	}
	return n.feed.Flush(d.ctx)
}
