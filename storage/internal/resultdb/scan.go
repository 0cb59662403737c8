package resultdb

import (
	"context"
	"database/sql"
	"fmt"
	"strings"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/storage/internal/resultset"
)

// Tables returns the stored rows of the runs from first to last. They are read
// on demand, one table at a time.
func Tables(ctx context.Context, conn *sqlx.Conn, version int, first, last int64) ([]resultset.Table, error) {
	var textIDs bool // text sorts after numbers, so a cut's last node tells
	err := conn.GetContext(ctx, &textIDs, `SELECT EXISTS (SELECT 1 FROM main.cut_results AS r WHERE run_id BETWEEN ? AND ?
		AND typeof((SELECT max(node) FROM main.cut_members WHERE cut_id = r.cut_id)) = 'text')`, first, last)
	tables := Shapes(version)
	for i := range tables {
		table := &tables[i]
		table.TextIDs = textIDs
		table.Blocks = func(yield func(resultset.Block, error) bool) {
			if err := scan(ctx, conn, *table, first, last, yield); err != nil {
				yield(resultset.Block{}, fmt.Errorf("read %s: %w", table.Name, err))
			}
		}
	}
	return tables, err
}

func scan(ctx context.Context, conn *sqlx.Conn, table resultset.Table, first, last int64, yield func(resultset.Block, error) bool) error {
	query := fmt.Sprintf("SELECT %s FROM main.%s WHERE %s ORDER BY %s", strings.Join(table.Names(), ", "), table.Name, inRuns(table), key(table))
	rows, err := conn.QueryContext(context.WithoutCancel(ctx), query, first, last)
	if err != nil {
		return err
	}
	defer rows.Close()
	for ctx.Err() == nil {
		block, err := scanBlock(rows, table)
		if err != nil || block.Rows == 0 || !yield(block, nil) {
			return err
		}
	}
	return ctx.Err()
}

// key lists the positions of the columns in a table's primary key.
func key(table resultset.Table) string {
	if table.Key == 0 {
		return "rowid"
	}
	return strings.Join([]string{"1", "2", "3", "4"}[:table.Key], ", ")
}

func scanBlock(rows *sql.Rows, table resultset.Table) (resultset.Block, error) {
	block := resultset.Block{Columns: make([]resultset.Column, len(table.Fields))}
	cells := make([]any, len(table.Fields))
	for i, field := range table.Fields {
		if field.Kind == resultset.Node {
			if field.Kind = resultset.Integer; table.TextIDs {
				field.Kind = resultset.Text
			}
		}
		cells[i] = cell{field, &block.Columns[i]}
	}
	for ; block.Rows < resultset.BlockRows && rows.Next(); block.Rows++ {
		if err := rows.Scan(cells...); err != nil {
			return block, err
		}
	}
	return block, rows.Err()
}

// cell adds each value scanned to a column.
type cell struct {
	field  resultset.Field
	column *resultset.Column
}

func (c cell) Scan(value any) error {
	if c.field.Nullable {
		c.column.Null = append(c.column.Null, value == nil)
	}
	switch c.field.Kind {
	case resultset.Real:
		return appendScanned(&c.column.Reals, value)
	case resultset.Blob:
		return appendScanned(&c.column.Blobs, value)
	case resultset.Text:
		return appendScanned(&c.column.Texts, value)
	}
	return appendScanned(&c.column.Ints, value)
}

func appendScanned[T int64 | float64 | string | []byte](values *[]T, value any) error {
	if typed, ok := value.(T); ok { // the driver copies a blob
		*values = append(*values, typed)
		return nil
	}
	var converted sql.Null[T]
	err := converted.Scan(value)
	*values = append(*values, converted.V)
	return err
}
