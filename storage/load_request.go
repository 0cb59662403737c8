package storage

import (
	"context"
	"fmt"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
	"github.com/cutsql/cutsql/storage/internal/sqlitedb"
)

func newRequest(kind rows.Kind, s model.Sources, sink rows.Sink) feed.Request {
	request := feed.Request{Kind: kind, Sink: sink, Direction: s.Direction, Layout: s.Layout, Weights: s.WeightCols, Samples: map[string][][]string{}}
	named := &request.Named
	named[rows.Graph] = s.GraphCol
	if kind.Paired() {
		named[rows.Src], named[rows.Dst] = s.SrcCol, s.DstCol
	}
	switch kind {
	case rows.Edges:
		named[rows.Amount], named[rows.Cost] = s.CapacityCol, s.CostCol
	case rows.Demands:
		named[rows.Amount], named[rows.Scenario] = s.DemandCol, s.ScenarioCol
	}
	return request
}

// startOfRun returns the origin of the best partition of each of a run's graphs.
func (l *loader) startOfRun(ctx context.Context, run int64) (origin, error) {
	if l.db == nil {
		return origin{}, fmt.Errorf("--start %d names a run, and there is no database; pass --db, or write ./%[1]d for a file", run)
	}
	best := fmt.Sprintf("r.run_id = %d AND r.problem = 'partition' AND r.rank = 1", run)
	found := false
	if findTable(l.tables, "cut_results") != "" {
		err := sqlitedb.Read(ctx, l.db, func(conn *sqlx.Conn) error {
			return conn.GetContext(ctx, &found, "SELECT count(*) > 0 FROM main.cut_results AS r WHERE "+best)
		})
		if err != nil {
			return origin{}, fmt.Errorf("read run %d: %w", run, err)
		}
	}
	if !found {
		return origin{}, fmt.Errorf("--start %d: the database holds no partition of such a run; name a run of --problem partition, a table or a file", run)
	}
	query := "SELECT r.graph, m.node, m.part FROM main.cut_results AS r JOIN main.cut_members AS m USING (cut_id) WHERE " + best
	return origin{kind: rows.Start, query: query, run: run}, nil
}

// checkDemandColumns refuses the name of a column of demands that were forgotten.
func checkDemandColumns(s model.Sources, origins []origin) error {
	flag := "--demand-col"
	switch {
	case s.Demands == feed.None || hasKind(origins, rows.Demands):
		return nil
	case s.ScenarioCol != "" && s.ScenarioCol != feed.None:
		flag = "--scenario-col"
	case s.DemandCol == "" || s.DemandCol == feed.None:
		return nil
	}
	return fmt.Errorf("%s names a column of the demands, and there are none; give them with --demands", flag)
}
