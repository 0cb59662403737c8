package job

import (
	"cmp"
	"context"
	"fmt"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/storage"
)

// reusedRun is a stored run whose j-trees serve a new one.
type reusedRun struct {
	db       *sqlx.DB
	id       int64
	settings settings
	graphs   map[string]model.Graph
}

func openReused(ctx context.Context, db *sqlx.DB, id int64) (*reusedRun, error) {
	runs, err := Runs(ctx, db, id)
	if err != nil {
		return nil, fmt.Errorf("reuse run %d: %w", id, err)
	}
	r := &reusedRun{db: db, id: id, graphs: map[string]model.Graph{}}
	if r.settings, err = settingsOf(ctx, db, runs[0]); err != nil {
		return nil, err
	}
	graphs, err := storage.Graphs(ctx, db, id)
	for _, g := range graphs {
		r.graphs[g.Name] = g
	}
	return r, err
}

// complete gives a request the reused run's sources where it names none, except
// standard input. The names of columns go with their source.
func (r *reusedRun) complete(request Request) Request {
	s, old := &request.Sources, r.settings
	for _, place := range old.places() {
		if *place == standardInput {
			*place = ""
		}
	}
	if s.Edges == "" && s.EdgesSQL == "" {
		s.Edges, s.EdgesSQL = old.Edges, old.EdgesSQL
	}
	if s.Edges == old.Edges && s.EdgesSQL == old.EdgesSQL {
		s.SrcCol, s.DstCol = cmp.Or(s.SrcCol, old.SrcCol), cmp.Or(s.DstCol, old.DstCol)
		s.CapacityCol, s.GraphCol = cmp.Or(s.CapacityCol, old.CapacityCol), cmp.Or(s.GraphCol, old.GraphCol)
	}
	if s.Demands == "" && s.DemandsSQL == "" {
		s.Demands, s.DemandsSQL, s.DemandCol = old.Demands, old.DemandsSQL, cmp.Or(s.DemandCol, old.DemandCol)
	}
	s.Nodes, s.Terminals = cmp.Or(s.Nodes, old.Nodes), cmp.Or(s.Terminals, old.Terminals)
	if len(s.Graphs) == 0 {
		s.Graphs = old.Graphs
	}
	return request.completed(old.Options)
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
