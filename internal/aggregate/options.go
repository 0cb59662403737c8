package aggregate

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/cutsql/cutsql/internal/assemble"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

// options are those of a run, with the rows of its other input tables.
type options struct {
	option.Set
	nodes, demands, terminals [][]cell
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

func parseOptions(text []byte) (o options, err error) {
	var fields map[string]json.RawMessage
	if len(bytes.TrimSpace(text)) > 0 && json.Unmarshal(text, &fields) != nil {
		return o, fmt.Errorf(`the options are %s, and must be a JSON object such as '{"problem": "mincut"}'`, rows.Quote(string(text)))
	}
	if o.nodes, err = takeTable(fields, "nodes", "[node, weight]", 2); err != nil {
		return o, err
	}
	if o.demands, err = takeTable(fields, "demands", "[src, dst, demand]", 3); err != nil {
		return o, err
	}
	if o.terminals, err = takeTable(fields, "terminals", "[node, label]", 2); err != nil {
		return o, err
	}
	if o.Set, err = option.FromCall(fields); err != nil {
		return o, err
	}
	o.Set = option.KeepJTrees.With(o.Set, 0)
	if err := o.chooseProblem(); err != nil {
		return o, err
	}
	return o, problems.Check(o.Set, option.JSON)
}

// takeTable removes a list of rows from fields. A row may lack its last cell.
func takeTable(fields map[string]json.RawMessage, name, shape string, width int) (table [][]cell, err error) {
	text, found := fields[name]
	if !found {
		return nil, nil
	}
	delete(fields, name)
	if json.Unmarshal(text, &table) != nil {
		return nil, fmt.Errorf("the option %s must be a list of %s", name, shape)
	}
	for i, row := range table {
		if len(row) != width && len(row) != width-1 {
			return nil, fmt.Errorf("row %d of the option %s has %s, and must be %s", i+1, name, words.Count(len(row), "value"), shape)
		}
	}
	return table, nil
}

func (o *options) chooseProblem() error {
	given := problems.EdgesOnly
	switch named := len(option.Problems.In(o.Set)); {
	case named > 1:
		return errors.New("one call solves one problem; call it once for each")
	case named == 1:
		return nil
	case o.demands != nil:
		given = problems.Demands
	case o.terminals != nil:
		given = problems.Terminals
	}
	o.Set = option.Problems.With(o.Set, []string{problems.Implied(given).Name})
	return nil
}

// addTables follows the edges. An amount is 1 by default, and a terminal is its own label.
func (o *options) addTables(graph *assemble.Single) error {
	one := cell{rows.Int(1)}
	for _, row := range o.nodes {
		if err := graph.Node(row[0].Value, append(row, one)[1].Value); err != nil {
			return err
		}
	}
	for _, row := range o.demands {
		if err := graph.Demand(row[0].Value, row[1].Value, append(row, one)[2].Value); err != nil {
			return err
		}
	}
	for _, row := range o.terminals {
		if err := graph.Terminal(row[0].Value, row[len(row)-1].Value); err != nil {
			return err
		}
	}
	return nil
}

// origin is what errors call the rows of a kind.
func origin(kind rows.Kind) string {
	if kind == rows.Edges {
		return "the input"
	}
	return "the option " + kind.String()
}
