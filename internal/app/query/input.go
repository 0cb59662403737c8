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
	"github.com/cutsql/cutsql/storage"
)

// reading is what a named query reads of the user's input.
type reading struct {
	problem string // that the query chooses by default, if any
	tables  []inputTable
}

var readings = map[string]reading{
	"check_routing":    {"demand", []inputTable{edgesTable(allLinks), demandsTable(routedMatrix)}},
	"crossing_demands": {"demand", []inputTable{demandsTable(allMatrices)}},
	"recompute_cut":    {"", []inputTable{edgesTable(usableLinks)}},
	"score_partition":  {"", []inputTable{edgesTable(summedLinks)}},
}

// source is the cut that a query is about, with its run.
type source struct {
	db        *sqlx.DB
	run       model.Run
	cut       model.Cut
	noTransit bool // the run had nodes without transit

	in  *model.Input // once it has been read again
	ids []string     // of in, as JSON
	err error        // why it cannot be
}

// withInput returns the statement that is to run. Where a named query reads a
// table that is not what its run read, the run's input stands in for the table.
func (s *Statement) withInput(ctx context.Context, db *sqlx.DB) (*Statement, error) {
	if err := s.checkStored(ctx, db); err != nil {
		return nil, err
	}
	if s.name == "limiting_links" {
		return s.withGroups(ctx, db)
	}
	reads, ok := readings[s.name]
	if !ok {
		return s, nil
	}
	from, err := s.source(ctx, db, reads.problem)
	if err != nil {
		return s, nil // the query itself shows what is missing
	}
	for _, table := range reads.tables {
		if s, err = s.withTable(ctx, from, table); err != nil {
			return nil, err
		}
	}
	// Without the input, the query's verdict says that transit was not checked.
	if slices.Contains(s.params, "no_transit") && s.values["no_transit"] == nil && from.reload(ctx) == nil {
		var closed []string
		for _, v := range from.in.NoTransit {
			closed = append(closed, from.ids[v])
		}
		s = s.with("no_transit", jsonList(closed...))
	}
	return s, nil
}

func (s *Statement) source(ctx context.Context, db *sqlx.DB, problem string) (*source, error) {
	from := &source{db: db}
	var runID, cutID int64
	if err := db.QueryRowContext(ctx, `
		SELECT run_id, cut_id, coalesce(instr(notes, 'but not pass through'), 0) > 0
		FROM cut_results LEFT JOIN cut_graphs USING (run_id, graph)
		WHERE coalesce(cut_id = ?, graph = coalesce(?, graph) AND problem = coalesce(?, nullif(?, ''), problem))
		ORDER BY run_id DESC, cut_id LIMIT 1`, s.values["cut"], s.values["graph"], s.values["problem"], problem,
	).Scan(&runID, &cutID, &from.noTransit); err != nil {
		return nil, err
	}
	runs, runsErr := job.Runs(ctx, db, runID)
	cuts, cutsErr := storage.Cuts(ctx, db, runID)
	at := slices.IndexFunc(cuts, func(c model.Cut) bool { return c.ID == cutID })
	if runsErr != nil || at < 0 {
		return nil, cmp.Or(runsErr, cutsErr, errors.New("the cut has gone"))
	}
	from.run, from.cut = runs[0], cuts[at]
	return from, nil
}

func (s *Statement) withTable(ctx context.Context, from *source, table inputTable) (*Statement, error) {
	var columns []string
	if err := from.db.SelectContext(ctx, &columns, "SELECT lower(name) FROM pragma_table_xinfo(?)", table.Name); err != nil {
		return nil, err
	}
	needsTransit := from.noTransit && s.name == "recompute_cut"
	if table.fits(columns) && table.wasReadBy(from, columns) && !needsTransit {
		return s, nil
	}
	rows, err := table.reload(ctx, from)
	switch {
	case err != nil && table.fits(columns):
		return s, nil // the user has since imported the input, as the next error advises
	case err != nil:
		return nil, fmt.Errorf("read the %s of run %d again: %w; load them with `cutsql import`", table.Name, from.run.ID, err)
	}
	return s.shadow(table, from.cut.Graph, rows), nil
}

// reload reads the cut's graph as it is now, once.
func (from *source) reload(ctx context.Context) error {
	if from.in != nil || from.err != nil {
		return from.err
	}
	inputs, err := job.Reload(ctx, from.db, from.run, from.cut.Graph)
	if err != nil || len(inputs) == 0 {
		from.err = cmp.Or(err, fmt.Errorf("the graph %s has gone", words.Printable(from.cut.Graph)))
		return from.err
	}
	from.in = &inputs[0]
	from.ids, from.err = jsonIDs(from.in)
	return from.err
}

func jsonIDs(in *model.Input) ([]string, error) {
	ids := make([]string, 0, in.IDs.Len())
	for _, id := range in.IDs.Ints {
		ids = append(ids, jsonValue(id))
	}
	for _, id := range in.IDs.Texts {
		if !utf8.ValidString(id) {
			return nil, errors.New("an id is not UTF-8")
		}
		ids = append(ids, jsonValue(id))
	}
	return ids, in.Err
}

func jsonList(items ...string) string { return "[" + strings.Join(items, ",") + "]" }

// with returns a copy of the statement in which a parameter has a value.
func (s *Statement) with(param, value string) *Statement {
	next := *s
	next.values = maps.Clone(s.values)
	if next.values[param] = value; !slices.Contains(s.params, param) {
		next.params = append([]string{param}, s.params...)
	}
	return &next
}

// shadow hides a table behind a first common table expression of the same name,
// so that nothing has to be written.
func (s *Statement) shadow(t inputTable, graph, rows string) *Statement {
	shadowed := s.with("input_"+t.Name, rows).with("input_graph", graph)
	shadowed.sql = fmt.Sprintf(`WITH %s (graph, src, dst, %s, scenario, cutsql_link) AS (
		SELECT :input_graph, value ->> 0, value ->> 1, value ->> 2, value ->> 3, 1 FROM json_each(:input_%[1]s)),%[3]s`,
		t.Name, t.amount, strings.TrimPrefix(s.sql, "WITH"))
	return shadowed
}

// withGroups gives limiting_links the links of the groups of --failures, if it needs them.
func (s *Statement) withGroups(ctx context.Context, db *sqlx.DB) (*Statement, error) {
	var needing []model.Graph
	err := db.SelectContext(ctx, &needing, `
		SELECT DISTINCT run_id, graph FROM cut_scenarios
		WHERE run_id = coalesce(?1, (SELECT max(run_id) FROM cut_scenarios WHERE graph = coalesce(?2, graph)))
		  AND graph = coalesce(?2, graph) AND failure IS NOT NULL AND failed_src IS NULL`, s.values["run"], s.values["graph"])
	if err != nil || len(needing) == 0 || s.values["groups"] != nil {
		return s, err
	}
	links, err := groupLinks(ctx, db, needing)
	if err != nil {
		return nil, fmt.Errorf("read the %s of run %d again: %w; --param 'groups=[]' leaves out the groups of several links",
			option.Failures.Name, needing[0].RunID, err)
	}
	return s.with("groups", jsonList(links...)), nil
}
