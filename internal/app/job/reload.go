package job

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/solve"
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
	s, err := reloadSettings(ctx, db, run)
	if err != nil {
		return nil, err
	}
	if len(graphs) > 0 {
		s.Graphs = graphs
	}
	return storage.Load(ctx, db, s.sources())
}

// reloadSettings leaves out a demands or terminals table that came after the run.
func reloadSettings(ctx context.Context, db *sqlx.DB, run model.Run) (settings, error) {
	s, err := settingsOf(ctx, db, run)
	if err != nil {
		return s, err
	}
	if slices.ContainsFunc(s.places(), func(place *string) bool { return *place == standardInput }) {
		return s, fmt.Errorf("run %d read standard input, which cannot be read again", run.ID)
	}
	graphs, err := storage.Graphs(ctx, db, run.ID)
	if s.DemandsSQL == "" && !slices.ContainsFunc(graphs, func(g model.Graph) bool { return g.DemandsFingerprint != nil }) {
		s.Demands = noSource
	}
	if !slices.ContainsFunc(graphs, func(g model.Graph) bool { return g.TerminalsFingerprint != nil }) {
		s.Terminals = noSource
	}
	return s, err
}

// Changed says how a graph, which may be nil, differs from the one that was
// solved, in what matters to any of the problems. It returns nil if it does not.
func Changed(solved model.Graph, in *model.Input, problems ...string) error {
	switch {
	case in == nil:
		return errors.New("the graph is no longer in the input")
	case in.Err != nil:
		return fmt.Errorf("the graph has changed, and is now refused: %w", in.Err)
	case in.Fingerprint != solved.Fingerprint && (in.IDs.Len() != solved.Nodes || len(in.Edges) != solved.Edges):
		return fmt.Errorf("the graph has changed: it had %s and %s, and has %s and %s",
			words.Count(solved.Nodes, "node"), words.Count(solved.Edges, "edge"), words.Count(in.IDs.Len(), "node"), words.Count(len(in.Edges), "edge"))
	case in.Fingerprint != solved.Fingerprint:
		return errors.New("the graph has changed: its ids, edges, capacities or weights differ")
	}
	differ := func(a, b *string) bool { return (a == nil) != (b == nil) || a != nil && *a != *b }
	for _, problem := range problems {
		switch {
		case (problem == solve.Demand || problem == solve.Multicut) && differ(solved.DemandsFingerprint, model.Describe(in, 0).DemandsFingerprint):
			return errors.New("the demands have changed")
		case problem == solve.Multiway && differ(solved.TerminalsFingerprint, model.Describe(in, 0).TerminalsFingerprint):
			return errors.New("the terminals have changed")
		}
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
func (r *reloader) load(ctx context.Context, run model.Run) (solve.Options, map[string]*model.Input, error) {
	s, err := reloadSettings(ctx, r.db, run)
	if err != nil {
		return s.Options, nil, err
	}
	if sources := fmt.Sprintf("%#v", s.sources()); sources != r.sources {
		var inputs []model.Input
		r.sources, r.inputs = sources, map[string]*model.Input{}
		inputs, r.err = storage.Load(ctx, r.db, s.sources())
		for i := range inputs {
			r.inputs[inputs[i].Name] = &inputs[i]
		}
	}
	return s.Options, r.inputs, r.err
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
