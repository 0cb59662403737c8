package resultdb

import (
	"context"
	"fmt"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/storage/internal/resultset"
)

// parent returns the table through which a table's rows belong to a run, or "" if
// they name the run themselves.
func parent(table resultset.Table) string {
	above := map[string]string{"cut_id": "cut_results", "jtree_id": "jtrees"}[table.Fields[0].Name]
	if above == table.Name {
		return ""
	}
	return above
}

// Census counts the rows of each run in each table of a version. Rows that belong
// to no run count for run 0.
func Census(ctx context.Context, conn *sqlx.Conn, version int) (map[int64]map[string]int, error) {
	census := map[int64]map[string]int{}
	for _, table := range Shapes(version)[1:] {
		owner, join := "run_id", ""
		if above := parent(table); above != "" {
			owner = table.Fields[0].Name
			join = fmt.Sprintf("LEFT JOIN main.%s USING (%s)", above, owner)
		}
		var counts []struct{ Run, Rows int64 }
		query := fmt.Sprintf(`SELECT coalesce(r.run_id, 0) AS run, sum(n) AS "rows"
			FROM (SELECT %s, count(*) AS n FROM main.%s GROUP BY 1) %s LEFT JOIN main.cut_runs AS r USING (run_id) GROUP BY 1`, owner, table.Name, join)
		if err := conn.SelectContext(ctx, &counts, query); err != nil {
			return nil, fmt.Errorf("count the rows of %s: %w", table.Name, err)
		}
		for _, c := range counts {
			if census[c.Run] == nil {
				census[c.Run] = map[string]int{}
			}
			census[c.Run][table.Name] = int(c.Rows)
		}
	}
	return census, nil
}
