package job

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/app/stored"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage"
)

var errNoRuns = errors.New("the database holds no runs; make one with cutsql run")

// Runs returns the run with an id, or every run if that is 0. It refuses to return none.
func Runs(ctx context.Context, db *sqlx.DB, id int64) ([]model.Run, error) {
	runs, err := storage.Runs(ctx, db)
	switch {
	case err != nil:
		return nil, err
	case len(runs) == 0:
		return nil, errNoRuns
	case id == 0:
		return runs, nil
	}
	if i := slices.IndexFunc(runs, func(run model.Run) bool { return run.ID == id }); i >= 0 {
		return runs[i : i+1], nil
	}
	return nil, fmt.Errorf("there is no run %d; the oldest is %d and the newest %d", id, runs[0].ID, runs[len(runs)-1].ID)
}

// Reload reads a stored run's input as it is now, from any working directory:
// the named graphs, or all that the run read. [Changed] tells if it is the same.
func Reload(ctx context.Context, db *sqlx.DB, run model.Run, graphs ...string) ([]model.Input, error) {
	s, err := reloadOptions(ctx, db, run)
	if err != nil {
		return nil, err
	}
	if len(graphs) > 0 {
		s = option.Graphs.With(s, graphs)
	}
	return load(ctx, db, run, s)
}

// load reads a run of the first release as that did, with no direction, transit
// or further weights.
func load(ctx context.Context, db *sqlx.DB, run model.Run, options option.Set) ([]model.Input, error) {
	if run.RowCounts != nil {
		return storage.Load(ctx, db, options.Sources())
	}
	inputs, err := storage.Load(ctx, db, option.Direction.With(options, string(model.Undirected)).Sources())
	for i := range inputs {
		inputs[i].NoTransit, inputs[i].MoreWeights = nil, nil
	}
	return inputs, err
}

// reloadOptions leaves out a demands or terminals table that came after the run,
// and a start that was another run.
func reloadOptions(ctx context.Context, db *sqlx.DB, run model.Run) (option.Set, error) {
	s, err := optionsOf(ctx, db, run)
	if err != nil {
		return s, err
	}
	if slices.ContainsFunc(option.Places(), func(place *option.Option[string]) bool { return place.In(s) == option.StandardInput }) {
		return s, fmt.Errorf("run %d read standard input, which cannot be read again", run.ID)
	}
	if _, fromRun := s.Sources().StartRun(); fromRun { // which may have been pruned since
		s = option.Start.With(s, option.None)
	}
	graphs, err := storage.Graphs(ctx, db, run.ID)
	if !s.Has(option.DemandsSQL.Spec) && !slices.ContainsFunc(graphs, func(g model.Graph) bool { return g.DemandsFingerprint != nil }) {
		s = option.Demands.With(s, option.None)
	}
	if !slices.ContainsFunc(graphs, func(g model.Graph) bool { return g.TerminalsFingerprint != nil }) {
		s = option.Terminals.With(s, option.None)
	}
	return s, err
}

// Changed says how a graph, which may be nil, differs from the one that was
// solved, or in any of the other tables. It returns nil if it does not.
func Changed(solved model.Graph, in *model.Input, tables ...problems.Table) error {
	if in == nil {
		return errors.New("the graph is no longer in the input")
	}
	if err := otherGraph(solved, in); err != nil && !stored.Current(solved) {
		return fmt.Errorf("%w (or the first release, which made this run, read the same rows otherwise: always as --direction undirected, for one)", err)
	} else if err != nil {
		return err
	}
	differ := func(a, b *string) bool { return (a == nil) != (b == nil) || a != nil && *a != *b }
	for _, table := range tables {
		switch {
		case table == problems.Constraints && differ(solved.ConstraintsFingerprint, in.ConstraintsFingerprint()):
			return errors.New("the fixed nodes, the start or further weights have changed")
		case (table == problems.Demands || table == problems.Terminals) && stored.Current(solved) && differ(solved.DirectionFingerprint, in.DirectionFingerprint()):
			return errors.New("the graph has changed: its directions, costs or nodes without transit differ")
		case table == problems.Demands && differ(solved.DemandsFingerprint, in.DemandsFingerprint()):
			return errors.New("the demands have changed")
		case table == problems.Terminals && differ(solved.TerminalsFingerprint, in.TerminalsFingerprint()):
			return errors.New("the terminals have changed")
		}
	}
	return nil
}

func otherGraph(solved model.Graph, in *model.Input) error {
	switch {
	case in.Err != nil:
		return fmt.Errorf("the graph has changed, and is now refused: %w", in.Err)
	case in.Fingerprint != solved.Fingerprint && (in.IDs.Len() != solved.Nodes || len(in.Edges) != solved.Edges):
		return fmt.Errorf("the graph has changed: it had %s and %s, and has %s and %s",
			words.Count(solved.Nodes, "node"), words.Count(solved.Edges, "edge"), words.Count(in.IDs.Len(), "node"), words.Count(len(in.Edges), "edge"))
	case in.Fingerprint != solved.Fingerprint:
		return errors.New("the graph has changed: its ids, edges, capacities or weights differ")
	}
	return nil
}

// reloader reads runs' input again, and only once for neighbours that share it.
type reloader struct {
	db      *sqlx.DB
	sources string
	inputs  map[string]*model.Input
	err     error
}

// load returns a run's options, and its graphs by name.
func (r *reloader) load(ctx context.Context, run model.Run) (option.Set, map[string]*model.Input, error) {
	s, err := reloadOptions(ctx, r.db, run)
	if err != nil {
		return s, nil, err
	}
	if sources := fmt.Sprintf("%#v %t", s.Sources(), run.RowCounts == nil); sources != r.sources {
		var inputs []model.Input
		r.sources, r.inputs = sources, map[string]*model.Input{}
		inputs, r.err = load(ctx, r.db, run, s)
		for i := range inputs {
			r.inputs[inputs[i].Name] = &inputs[i]
		}
	}
	return s, r.inputs, r.err
}

// storedGraph is a row of cut_graphs with its rows of cut_results.
type storedGraph struct {
	model.Graph
	cuts []model.Cut
}

// storedGraphs also returns the cuts whose graph has no row.
func storedGraphs(ctx context.Context, db *sqlx.DB, runID int64) (graphs []storedGraph, strays []model.Cut, err error) {
	rows, err := storage.Graphs(ctx, db, runID)
	if err != nil {
		return nil, nil, err
	}
	index := make(map[string]int, len(rows))
	for i, row := range rows {
		graphs, index[row.Name] = append(graphs, storedGraph{Graph: row}), i
	}
	cuts, err := storage.Cuts(ctx, db, runID)
	for _, cut := range cuts {
		if i, ok := index[cut.Graph]; ok {
			graphs[i].cuts = append(graphs[i].cuts, cut)
		} else {
			strays = append(strays, cut)
		}
	}
	return graphs, strays, err
}
