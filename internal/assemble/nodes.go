package assemble

import (
	"fmt"
	"math"
	"slices"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

// nodeRows holds the rows of nodes. NaN stands for a value that a row lacks.
type nodeRows struct {
	codes  []int32
	values map[rows.Role][]float64 // each as long as the last row that has one
	places []place

	noTransit []int32 // rows
	implied   []int32 // rows that a file of edges brought without a weight, and that others may repeat

	badXY, badTransit int
}

// place says where the rows from one index on came from.
type place struct {
	from   int
	source string
}

func (b *builder) addNode(batch *rows.Batch, i int) error {
	code, err := b.nodeCode(batch, i)
	if err != nil {
		return err
	}
	n := &b.nodes
	if len(n.places) == 0 || n.places[len(n.places)-1].source != batch.Source {
		n.places = append(n.places, place{len(n.codes), batch.Source})
	}
	row, mark := len(n.codes), &batch.Columns[rows.FromEdges]
	imported := mark.Present() && mark.At(i).Number() == 1
	if imported || batch.Declared && !batch.Columns[rows.Amount].Present() {
		n.implied = append(n.implied, int32(row))
	}
	for role := rows.Amount; role < rows.Roles; role++ {
		if !batch.Columns[role].Present() {
			continue
		}
		switch cell := batch.Columns[role].At(i); {
		case role == rows.X || role == rows.Y:
			n.addCoordinate(role, cell)
		case role == rows.Transit:
			n.addTransit(cell)
		case role == rows.Zone && !cell.IsEmpty():
			b.zones.add(cell, row)
		case !role.IsNumber() || imported:
		case role >= rows.ExtraWeight && cell.IsEmpty() && len(b.options.WeightCols) == 0: // another graph of the table has more weights
		default:
			weight, err := batch.Quantity(i, role)
			if err != nil {
				return err
			}
			n.set(role, weight)
		}
	}
	n.codes = append(n.codes, code)
	return nil
}

// set gives a value to the row that is being added.
func (n *nodeRows) set(role rows.Role, x float64) {
	if n.values == nil {
		n.values = map[rows.Role][]float64{}
	}
	values := n.values[role]
	for len(values) < len(n.codes) {
		values = append(values, math.NaN())
	}
	n.values[role] = append(values, x)
}

func (n *nodeRows) addCoordinate(role rows.Role, cell rows.Value) {
	if x := cell.Number(); !math.IsNaN(x) && !math.IsInf(x, 0) {
		n.set(role, x)
	} else if cell.Type != rows.NullType {
		n.badXY++
	}
}

func (n *nodeRows) addTransit(cell rows.Value) {
	if transit, known := cell.Truth(); !known {
		n.badTransit++
	} else if !transit {
		n.noTransit = append(n.noTransit, int32(len(n.codes)))
	}
}

// nodeCode returns the code of a row's node, which may be a new one. It takes
// 7.0 for 7, or 7 for 7.0, where that is how the edges spell their ids.
func (b *builder) nodeCode(batch *rows.Batch, i int) (int32, error) {
	c, id := &b.coder, batch.Columns[rows.Node].At(i)
	if c.forms[rows.Edges] == asWord {
		if _, whole := id.Integer(); whole {
			if index, ok := c.words.find(respell(id).Bytes); ok {
				b.respelled++
				return wordCode(index), nil
			}
		}
	} else if x, ok := rows.ParseWhole(id.Bytes); ok && id.Type == rows.TextType {
		if _, exact := c.words.find(id.Bytes); !exact {
			b.respelled++
			return c.integer(x), nil
		}
	}
	return c.code(batch, i, rows.Node)
}

func (b *builder) finishNodes(in *model.Input) (err error) {
	n := &b.nodes
	if in.X, err = n.byNode(rows.X, in.IDs); err != nil {
		return err
	}
	if in.Y, err = n.byNode(rows.Y, in.IDs); err != nil {
		return err
	}
	if n.badXY > 0 {
		b.note("left out %s of nodes, for not being a finite number", words.Count(n.badXY, "coordinate"))
	}
	if in.X == nil || in.Y == nil {
		in.X, in.Y = nil, nil
	}
	if repeats := n.repeats(in.IDs.Len()); repeats > 0 {
		b.note("merged %s", words.Count(repeats, "repeated node row"))
	}
	for _, row := range n.noTransit {
		in.NoTransit = append(in.NoTransit, n.codes[row])
	}
	slices.Sort(in.NoTransit)
	if in.NoTransit = slices.Compact(in.NoTransit); len(in.NoTransit) > 0 {
		b.note("traffic may start or end at %s, but not pass through", words.Count(len(in.NoTransit), "node"))
	}
	if n.badTransit > 0 {
		b.note("took %s of the column transit for true, for being neither true nor false", words.Count(n.badTransit, "value"))
	}
	err = b.finishWeights(in)
	b.nodes, b.zones = nodeRows{}, zoneRows{}
	return err
}

func (b *builder) finishWeights(in *model.Input) error {
	names := b.options.WeightCols
	if len(names) == 0 {
		names = []string{rows.Nodes.Columns()[rows.Amount]}
		for i := 1; i < rows.MaxWeights && b.nodes.values[rows.WeightRole(i)] != nil; i++ {
			names = append(names, rows.Nodes.Columns()[rows.WeightRole(i)])
		}
	}
	missing := 0
	for i, name := range names {
		weights, err := b.nodes.byNode(rows.WeightRole(i), in.IDs)
		if err != nil {
			return err
		}
		if weights == nil && len(b.options.WeightCols) > 0 {
			return fmt.Errorf("no node has a value for --weight-col %s; give --nodes with such a column", rows.Quote(name))
		}
		lacking := 0
		for v, w := range weights {
			if math.IsNaN(w) {
				weights[v], lacking = 1, lacking+1
			}
		}
		if missing = max(missing, lacking); i == 0 {
			in.Weights = nilIfAllOne(weights)
		} else {
			in.MoreWeights = append(in.MoreWeights, weights)
		}
	}
	if len(names) > 1 || len(b.options.WeightCols) > 0 {
		in.WeightNames = names
	}
	if missing > 0 && (in.Weights != nil || in.MoreWeights != nil) {
		b.note("gave the weight 1 to %s without one", words.Count(missing, "node"))
	}
	return nil
}

func nilIfAllOne(weights []float64) []float64 {
	if slices.ContainsFunc(weights, func(w float64) bool { return w != 1 }) {
		return weights
	}
	return nil
}

// byNode returns one value of each node, or nil if no node has one.
func (n *nodeRows) byNode(role rows.Role, ids model.IDs) ([]float64, error) {
	var values []float64
	for row, x := range n.values[role] {
		if math.IsNaN(x) {
			continue
		}
		if values == nil {
			values = slices.Repeat([]float64{math.NaN()}, ids.Len())
		}
		v := n.codes[row]
		if !math.IsNaN(values[v]) && values[v] != x {
			return nil, fmt.Errorf("%s: node %s has both %g and %g as its %s; keep one of its rows",
				n.sourceOf(row), rows.Quote(ids.Text(v)), values[v], x, rows.Nodes.Columns()[role])
		}
		values[v] = x
	}
	return values, nil
}

func (n *nodeRows) sourceOf(row int) (source string) {
	for _, p := range n.places {
		if p.from <= row {
			source = p.source
		}
	}
	return source
}

func (n *nodeRows) repeats(nodes int) (count int) {
	if len(n.codes) == 0 {
		return 0
	}
	seen, implied := make([]bool, nodes), n.implied
	for row, v := range n.codes {
		if len(implied) > 0 && int(implied[0]) == row {
			implied = implied[1:]
			continue
		}
		if seen[v] {
			count++
		}
		seen[v] = true
	}
	return count
}
