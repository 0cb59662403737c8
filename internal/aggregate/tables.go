package aggregate

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/cutsql/cutsql/internal/assemble"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

// table is an input table that an option gives as a list of rows.
type table struct {
	kind        rows.Kind
	shape       string
	least, most int // cells in a row
	add         func(graph *assemble.Single, row []rows.Value) error
}

// tables are in the order in which they follow the edges. An amount is 1 by
// default, and a terminal is its own label.
var tables = []table{
	{rows.Nodes, "[node, weight, transit]", 1, 3, func(graph *assemble.Single, row []rows.Value) error {
		if err := graph.Node(row[0], append(row, rows.Int(1))[1]); err != nil || len(row) < 3 {
			return err
		}
		return graph.Transit(row[0], row[2])
	}},
	{rows.Demands, "[src, dst, demand, scenario]", 2, 4, func(graph *assemble.Single, row []rows.Value) error {
		if len(row) == 4 {
			return graph.ScenarioDemand(row[3], row[0], row[1], row[2])
		}
		return graph.Demand(row[0], row[1], append(row, rows.Int(1))[2])
	}},
	{rows.Terminals, "[node, label]", 1, 2, func(graph *assemble.Single, row []rows.Value) error { return graph.Terminal(row[0], row[len(row)-1]) }},
	{rows.Failures, "[scenario, src, dst]", 3, 3, func(graph *assemble.Single, row []rows.Value) error { return graph.Failure(row[0], row[1], row[2]) }},
	{rows.Fixed, "[node, part]", 2, 2, func(graph *assemble.Single, row []rows.Value) error { return graph.Fixed(row[0], row[1]) }},
	{rows.Start, "[node, part]", 2, 2, func(graph *assemble.Single, row []rows.Value) error { return graph.Start(row[0], row[1]) }},
}

// take removes the table's rows from fields. It returns nil if they are not there.
func (t table) take(fields map[string]json.RawMessage) (list [][]cell, err error) {
	name := t.kind.String()
	text, found := fields[name]
	if !found {
		return nil, nil
	}
	delete(fields, name)
	if json.Unmarshal(text, &list) != nil {
		return nil, fmt.Errorf("the option %s must be a list of %s", name, t.shape)
	}
	for i, row := range list {
		if len(row) < t.least || len(row) > t.most || t.kind == rows.Demands && (len(row) == t.most) != (len(list[0]) == t.most) {
			return nil, fmt.Errorf("row %d of the option %s has %s, and must be %s", i+1, name, words.Count(len(row), "value"), t.shape)
		}
	}
	return list, nil
}

func (t table) addAll(graph *assemble.Single, list [][]cell) error {
	for _, cells := range list {
		row := make([]rows.Value, len(cells))
		for i, c := range cells {
			row[i] = c.Value
		}
		if err := t.add(graph, row); err != nil {
			return err
		}
	}
	return nil
}

// cell is a JSON number, string or null.
type cell struct{ rows.Value }

func (c *cell) UnmarshalJSON(text []byte) error {
	var (
		whole  int64
		number float64
		word   string
	)
	switch {
	case string(text) == "null":
	case json.Unmarshal(text, &whole) == nil:
		c.Value = rows.Int(whole)
	case json.Unmarshal(text, &number) == nil:
		c.Value = rows.Float(number)
	case json.Unmarshal(text, &word) == nil:
		c.Value = rows.Text([]byte(word))
	default:
		return errors.New("not a number or a string")
	}
	return nil
}
