package job

import (
	"context"
	"fmt"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/storage"
)

// reusedRun is a stored run whose j-trees serve a new one.
type reusedRun struct {
	db      *sqlx.DB
	id      int64
	options option.Set
	graphs  map[string]model.Graph
}

func openReused(ctx context.Context, db *sqlx.DB, id int64) (*reusedRun, error) {
	runs, err := Runs(ctx, db, id)
	if err != nil {
		return nil, fmt.Errorf("reuse run %d: %w", id, err)
	}
	r := &reusedRun{db: db, id: id, graphs: map[string]model.Graph{}}
	if r.options, err = optionsOf(ctx, db, runs[0]); err != nil {
		return nil, err
	}
	graphs, err := storage.Graphs(ctx, db, id)
	for _, g := range graphs {
		r.graphs[g.Name] = g
	}
	return r, err
}

// complete adds the reused run's sources where the options name none, except
// standard input.
func (r *reusedRun) complete(options option.Set) option.Set {
	old := r.options
	for _, place := range option.Places() {
		if place.In(old) == option.StandardInput {
			old = old.Without(place.Spec)
		}
	}
	return options.Inherit(old)
}

// jtrees returns a graph's stored j-trees, or why there are none to reuse.
func (r *reusedRun) jtrees(ctx context.Context, in *model.Input) ([]algorithms.JTree, error) {
	solved, ok := r.graphs[in.Name]
	if !ok {
		return nil, fmt.Errorf("run %d did not solve this graph; choose graphs with --graph, or run without --reuse", r.id)
	}
	if err := Changed(solved, in); err != nil {
		return nil, fmt.Errorf("since run %d, %w; run without --reuse", r.id, err)
	}
	trees, err := storage.JTrees(ctx, r.db, r.id, in.Name, in.IDs, -1)
	if err == nil && len(trees) == 0 {
		return nil, fmt.Errorf("run %d kept no j-trees; make a run with --keep-jtrees above 0, and reuse that", r.id)
	}
	return trees, err
}
