package resultdb

import (
	"context"
	"fmt"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/storage/internal/resultset"
)

// counters are the ids that are never given out twice, in the order of [model.Outcome.Number].
var counters = [...]struct{ table, id string }{{"cut_runs", "run_id"}, {"cut_results", "cut_id"}, {"jtrees", "jtree_id"}}

// lastID is SQL for the highest id ever given out, counting removed rows.
func lastID(table, id string) string {
	return fmt.Sprintf(`max(
		coalesce((SELECT max(%[2]s) FROM main.%[1]s), 0),
		coalesce((SELECT value + 0 FROM main.cutsql_meta WHERE key = 'last_%[2]s'), 0))`, table, id)
}

// Add numbers an outcome, and inserts its rows.
func Add(ctx context.Context, conn *sqlx.Conn, outcome *model.Outcome) error {
	var next [len(counters)]int64
	for i, c := range counters {
		if err := conn.GetContext(ctx, &next[i], "SELECT 1 + "+lastID(c.table, c.id)); err != nil {
			return err
		}
	}
	outcome.Number(next[0], next[1], next[2])
	for _, table := range resultset.Of(outcome) {
		if err := insert(ctx, conn, table); err != nil {
			return err
		}
	}
	return nil
}

// inRuns is SQL that picks the rows of a table whose run lies between ?1 and ?2.
func inRuns(table resultset.Table) string {
	const between = "run_id BETWEEN ?1 AND ?2"
	if above := parent(table); above != "" {
		return fmt.Sprintf("%s IN (SELECT %[1]s FROM main.%s WHERE %s)", table.Fields[0].Name, above, between)
	}
	return between
}

// Prune removes all but the newest runs from the tables of a version, and returns how many it removed.
func Prune(ctx context.Context, conn *sqlx.Conn, version, keep int) (int, error) {
	var old []int64
	err := conn.SelectContext(ctx, &old, "SELECT run_id FROM main.cut_runs ORDER BY run_id DESC LIMIT -1 OFFSET ?", keep)
	if err != nil || len(old) == 0 {
		return 0, err
	}
	for _, c := range counters {
		if _, err := conn.ExecContext(ctx, "REPLACE INTO main.cutsql_meta (key, value) SELECT ?, "+lastID(c.table, c.id), "last_"+c.id); err != nil {
			return 0, err
		}
	}
	tables := Shapes(version)
	for i := range tables {
		table := tables[len(tables)-1-i]
		if _, err := conn.ExecContext(ctx, "DELETE FROM main."+table.Name+" WHERE "+inRuns(table), old[len(old)-1], old[0]); err != nil {
			return 0, fmt.Errorf("remove rows of %s: %w", table.Name, err)
		}
	}
	return len(old), nil
}
