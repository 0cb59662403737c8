package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/storage"
)

// inputTable is a table of the user's that a named query reads.
type inputTable struct {
	*option.Option[string] // that says where else the rows may be
	amount                 string
	rows                   selection
}

// selection takes from an input the merged rows that stand in for a table. Only
// the matrices of scenarios have names.
type selection func(context.Context, *source) ([]model.Matrix, error)

func edgesTable(rows selection) inputTable   { return inputTable{option.Edges, "capacity", rows} }
func demandsTable(rows selection) inputTable { return inputTable{option.Demands, "demand", rows} }

func unnamed(pairs []algorithms.Edge) []model.Matrix { return []model.Matrix{{Demands: pairs}} }

func allLinks(_ context.Context, from *source) ([]model.Matrix, error) {
	return unnamed(from.in.Links()), nil
}

func summedLinks(_ context.Context, from *source) ([]model.Matrix, error) {
	return unnamed(from.in.Edges), nil
}

// usableLinks leaves out what a cut does not count at nodes without transit.
func usableLinks(ctx context.Context, from *source) ([]model.Matrix, error) {
	in, cut := from.in, from.cut
	problem, _ := problems.Named(cut.Problem) // nil for one of a later version
	if len(in.NoTransit) == 0 || problem == nil || problem.Traffic == nil || !problem.Traffic.Applies(&cut) {
		return allLinks(ctx, from)
	}
	if problem.Needs == problems.Terminals && len(in.Terminals) != cut.Parts {
		return nil, errors.New("the terminals have changed")
	}
	ids, parts, err := storage.Members(ctx, from.db, cut.ID)
	partOf := make(map[string]int32, len(parts))
	for v, part := range parts {
		partOf[ids.Text(int32(v))] = part
	}
	for v := range int32(in.IDs.Len()) {
		cut.Part = append(cut.Part, partOf[in.IDs.Text(v)])
	}
	return unnamed(problem.Links(in, &cut)), err
}

func allMatrices(_ context.Context, from *source) ([]model.Matrix, error) {
	if from.cut.Scenario == nil {
		return unnamed(from.in.Traffic()), nil
	}
	return slices.Clone(from.in.Matrices), nil
}

func routedMatrix(ctx context.Context, from *source) ([]model.Matrix, error) {
	all, err := allMatrices(ctx, from)
	return slices.DeleteFunc(all, func(m model.Matrix) bool { return from.cut.Scenario != nil && m.Name != *from.cut.Scenario }), err
}

// fits reports whether the columns have the names that the queries know. Without
// an amount, any further column may be the amount under another name.
func (t inputTable) fits(columns []string) bool {
	return slices.Contains(columns, "src") && slices.Contains(columns, "dst") &&
		(slices.Contains(columns, t.amount) || !slices.ContainsFunc(columns, t.foreign))
}

func (t inputTable) foreign(column string) bool {
	return !slices.Contains([]string{"graph", "src", "dst", t.amount, "directed", "reverse_capacity", "scenario"}, column)
}

// wasReadBy reports whether a run read the table as the queries do. They follow
// its direction and a column named scenario, but no zones, lanes or other names.
func (t inputTable) wasReadBy(from *source, columns []string) bool {
	options, err := option.FromStored(from.run.Options)
	if err != nil {
		return true
	}
	if options = options.Without(option.Direction.Spec).Without(option.CostCol.Spec); option.ScenarioCol.In(options) == "scenario" {
		options = options.Without(option.ScenarioCol.Spec)
	}
	return options.ReadsPlainly(t.Option) && !slices.Contains(columns, "by_zone") && !slices.Contains(columns, "lanes") &&
		(from.cut.Direction != model.Directed || !slices.ContainsFunc(columns, t.foreign))
}

// reload returns the rows as a JSON list of [src, dst, amount, scenario].
func (t inputTable) reload(ctx context.Context, from *source) (string, error) {
	if err := from.reload(ctx); err != nil {
		return "", err
	}
	lists, err := t.rows(ctx, from)
	var rows []string
	for _, list := range lists {
		name := jsonValue(list.Name)
		for _, e := range list.Demands {
			rows = append(rows, jsonList(from.ids[e.Src], from.ids[e.Dst], jsonValue(e.Capacity), name))
		}
	}
	return jsonList(rows...), err
}

// groupLinks returns [graph, failure, src, dst], as JSON, for each link of each
// group of --failures. The graphs are of one run, and must not have changed.
func groupLinks(ctx context.Context, db *sqlx.DB, graphs []model.Graph) (links []string, err error) {
	runs, runsErr := job.Runs(ctx, db, graphs[0].RunID)
	solved, solvedErr := storage.Graphs(ctx, db, graphs[0].RunID)
	if err := cmp.Or(runsErr, solvedErr); err != nil {
		return nil, err
	}
	inputs, err := job.Reload(ctx, db, runs[0])
	if err != nil {
		return nil, err
	}
	byName := map[string]*model.Input{}
	for i := range inputs {
		byName[inputs[i].Name] = &inputs[i]
	}
	for _, g := range solved {
		if !slices.Contains(graphs, model.Graph{RunID: g.RunID, Name: g.Name}) {
			continue
		}
		in := byName[g.Name]
		if err := job.Changed(g, in, problems.Demands); err != nil {
			return nil, fmt.Errorf("graph %q: %w", g.Name, err)
		}
		for _, f := range in.Failures {
			for _, ends := range f.Links {
				links = append(links, jsonList(jsonValue(g.Name), jsonValue(f.Name), jsonValue(in.IDs.Text(ends[0])), jsonValue(in.IDs.Text(ends[1]))))
			}
		}
	}
	return links, nil
}
