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
)

// options are those of a run, with the rows of its other input tables.
type options struct {
	option.Set
	tables [rows.Kinds][][]cell
}

func parseOptions(text []byte) (o options, err error) {
	var fields map[string]json.RawMessage
	if len(bytes.TrimSpace(text)) > 0 && json.Unmarshal(text, &fields) != nil {
		return o, fmt.Errorf(`the options are %s, and must be a JSON object such as '{"problem": "mincut"}'`, rows.Quote(string(text)))
	}
	for _, t := range tables {
		if o.tables[t.kind], err = t.take(fields); err != nil {
			return o, err
		}
	}
	if o.Set, err = option.FromCall(fields); err != nil {
		return o, err
	}
	for _, place := range option.Places() { // so that the rules between options see the tables
		if kind, _ := rows.ParseKind(place.Name); o.tables[kind] != nil {
			o.Set = place.With(o.Set, origin(kind))
		}
	}
	o.Set = option.KeepJTrees.With(o.Set, 0)
	if err := o.chooseProblem(); err != nil {
		return o, err
	}
	return o, problems.Check(o.Set, option.JSON)
}

func (o *options) chooseProblem() error {
	given := problems.EdgesOnly
	switch named := len(option.Problems.In(o.Set)); {
	case named > 1:
		return errors.New("one call solves one problem; call it once for each")
	case named == 1:
		return nil
	case o.tables[rows.Demands] != nil:
		given = problems.Demands
	case o.tables[rows.Terminals] != nil:
		given = problems.Terminals
	}
	o.Set = option.Problems.With(o.Set, []string{problems.Implied(given).Name})
	return nil
}

// addTables follows the edges.
func (o *options) addTables(graph *assemble.Single) error {
	for _, t := range tables {
		if err := t.addAll(graph, o.tables[t.kind]); err != nil {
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
