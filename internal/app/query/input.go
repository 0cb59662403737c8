package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/words"
)

// inputTable is a table of the user's that a named query reads.
type inputTable struct {
	*option.Option[string] // that says where else the rows may be
	amount                 string
	problem                string // that the query chooses by default, if any
}

var inputTables = map[string]inputTable{
	"crossing_demands": {option.Demands, "demand", "demand"},
	"recompute_cut":    {option.Edges, "capacity", ""},
	"score_partition":  {option.Edges, "capacity", ""},
}

// source is the run and the graph that a query is about.
type source struct {
	model.Run
	Graph string `db:"graph"`
}

// withInput returns the statement that is to run. Where a named query reads a
// table that is not what its run read, the run's input stands in for the table.
func (s *Statement) withInput(ctx context.Context, db *sqlx.DB) (*Statement, error) {
	table, reads := inputTables[s.name]
	if !reads {
		return s, nil
	}
	var from source
	if db.GetContext(ctx, &from, `
		SELECT run_id, options, graph FROM cut_results JOIN cut_runs USING (run_id)
		WHERE coalesce(cut_id = ?, graph = coalesce(?, graph) AND problem = coalesce(?, nullif(?, ''), problem))
		ORDER BY run_id DESC, cut_id LIMIT 1`, s.values["cut"], s.values["graph"], s.values["problem"], table.problem) != nil {
		return s, nil // the query itself shows what is missing
	}
	var columns []string
	if err := db.SelectContext(ctx, &columns, "SELECT lower(name) FROM pragma_table_xinfo(?)", table.Name); err != nil {
		return nil, err
	}
	if table.fits(columns) && table.wasReadBy(from.Run) {
		return s, nil
	}
	rows, err := table.reload(ctx, db, from)
	switch {
	case err != nil && table.fits(columns):
		return s, nil // the user has since imported the input, as the next error advises
	case err != nil:
		return nil, fmt.Errorf("read the %s of run %d again: %w; load them with `cutsql import`", table.Name, from.ID, err)
	}
	return s.shadow(table, from.Graph, rows), nil
}

// fits reports whether the columns have the names that the queries know. Without
// an amount, any further column may be the amount under another name.
func (t inputTable) fits(columns []string) bool {
	foreign := func(name string) bool { return name != "src" && name != "dst" && name != "graph" }
	return slices.Contains(columns, "src") && slices.Contains(columns, "dst") &&
		(slices.Contains(columns, t.amount) || !slices.ContainsFunc(columns, foreign))
}

// wasReadBy reports whether a run's options leave the table and its columns at their defaults.
func (t inputTable) wasReadBy(run model.Run) bool {
	options, err := option.FromStored(run.Options)
	return err != nil || options.ReadsPlainly(t.Option)
}

// reload returns the merged rows of one graph, as a JSON list of [src, dst, amount].
func (t inputTable) reload(ctx context.Context, db *sqlx.DB, from source) (string, error) {
	inputs, err := job.Reload(ctx, db, from.Run, from.Graph)
	if err != nil || len(inputs) == 0 {
		return "", cmp.Or(err, fmt.Errorf("the graph %s has gone", words.Printable(from.Graph)))
	}
	in := inputs[0]
	if in.Err != nil {
		return "", in.Err
	}
	ids := make([]string, 0, in.IDs.Len())
	for _, id := range in.IDs.Ints {
		ids = append(ids, jsonValue(id))
	}
	for _, id := range in.IDs.Texts {
		if !utf8.ValidString(id) {
			return "", errors.New("an id is not UTF-8")
		}
		ids = append(ids, jsonValue(id))
	}
	pairs := in.Edges
	if t.Name == "demands" {
		pairs = in.Demands
	}
	rows := make([]string, len(pairs))
	for i, e := range pairs {
		rows[i] = "[" + ids[e.Src] + "," + ids[e.Dst] + "," + jsonValue(e.Capacity) + "]"
	}
	return "[" + strings.Join(rows, ",") + "]", nil
}

// shadow hides a table behind a first common table expression of the same name,
// so that nothing has to be written.
func (s *Statement) shadow(t inputTable, graph, rows string) *Statement {
	shadowed := *s
	shadowed.sql = fmt.Sprintf(`WITH %s (graph, src, dst, %s) AS (
		SELECT :input_graph, value ->> 0, value ->> 1, value ->> 2 FROM json_each(:input_rows)),%s`,
		t.Name, t.amount, strings.TrimPrefix(s.sql, "WITH"))
	shadowed.params = append([]string{"input_graph", "input_rows"}, s.params...)
	shadowed.values = maps.Clone(s.values)
	shadowed.values["input_graph"], shadowed.values["input_rows"] = graph, rows
	return &shadowed
}
