package assemble

import (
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
	declared  []bool  // of each row: it came with the edges, and yields to the others

	badXY, badTransit int
	overridden        [rows.Roles]int // values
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
	n.codes, n.declared = append(n.codes, code), append(n.declared, imported || batch.Declared)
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
	if count := slices.Max(n.overridden[:]); count > 0 {
		b.note("the rows of nodes override the position or the weight that the source of the edges gives to %s", words.Count(count, "node"))
	}
	b.nodes, b.zones = nodeRows{}, zoneRows{}
	return err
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
