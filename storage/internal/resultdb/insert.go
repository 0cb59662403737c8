package resultdb

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/par"
	"github.com/cutsql/cutsql/storage/internal/resultset"
)

// inserter fills one table, with a prepared statement for each shape of block.
type inserter struct {
	conn       *sqlx.Conn
	table      resultset.Table
	statements map[shape]*sql.Stmt
}

// call inserts some rows.
type call struct {
	shape
	args []any
}

// shape tells one statement from another. Its sets have a bit for each column.
type shape struct {
	rows     int // of a VALUES list; 0 for a packed block
	constant uint
	counting uint // of a packed block: rising by one from row to row
}

func insert(ctx context.Context, conn *sqlx.Conn, table resultset.Table) error {
	in := inserter{conn: conn, table: table, statements: map[shape]*sql.Stmt{}}
	defer func() {
		for _, statement := range in.statements {
			statement.Close()
		}
	}()
	if err := in.fill(ctx); err != nil {
		return fmt.Errorf("write %s: %w", table.Name, err)
	}
	return nil
}

// fill prepares each block while SQLite, which has one thread, takes the one before.
func (in *inserter) fill(ctx context.Context) error {
	next, stop := iter.Pull2(in.table.Blocks)
	defer stop()
	var calls, ahead []call
	var failed [2]error
	for pool, more := par.For(in.table.Rows), true; more && errors.Join(failed[:]...) == nil; calls = ahead {
		pool.Each(2, func(i int) {
			if i == 0 {
				failed[0] = in.exec(ctx, calls)
				return
			}
			var block resultset.Block
			if block, failed[1], more = next(); more && failed[1] == nil {
				ahead = callsFor(block)
			}
		})
	}
	return errors.Join(failed[:]...)
}

func callsFor(block resultset.Block) (calls []call) {
	if lanes, ok := layOut(block); ok {
		return []call{packed(block, lanes)}
	}
	done := 0
	for _, rows := range []int{64, 8, 1} {
		for ; block.Rows-done >= rows; done += rows {
			calls = append(calls, listed(block, done, rows))
		}
	}
	return calls
}

// listed inserts rows through a VALUES list, binding a constant only once.
func listed(block resultset.Block, first, rows int) call {
	c := call{shape{rows: rows}, make([]any, 0, rows*len(block.Columns))}
	for row := first; row < first+rows; row++ {
		for i := range block.Columns {
			if column := &block.Columns[i]; row == first || !column.Constant() {
				c.args = append(c.args, column.Value(row))
			} else {
				c.constant |= 1 << i
			}
		}
	}
	return c
}

// source returns the rows of a statement of this shape.
func (s shape) source(columns int) string {
	if s.rows == 0 {
		return unpacking(s, columns)
	}
	marks := make([]string, columns)
	for i := range marks {
		if marks[i] = "?"; s.constant>>i&1 == 1 {
			marks[i] = fmt.Sprint("?", i+1)
		}
	}
	return "VALUES (?" + strings.Repeat(",?", columns-1) + ")" + strings.Repeat(",("+strings.Join(marks, ",")+")", s.rows-1)
}

// exec makes calls. OR FAIL spares SQLite a journal for each statement; an error ends
// the whole transaction anyway.
func (in *inserter) exec(ctx context.Context, calls []call) (err error) {
	steady := context.WithoutCancel(ctx) // or the driver starts a goroutine for each call
	for _, c := range calls {
		if err := ctx.Err(); err != nil {
			return err
		}
		statement, ok := in.statements[c.shape]
		if !ok {
			names := in.table.Names()
			text := fmt.Sprintf("INSERT OR FAIL INTO main.%s (%s) %s", in.table.Name, strings.Join(names, ", "), c.source(len(names)))
			if statement, err = in.conn.PrepareContext(steady, text); err != nil {
				return err
			}
			in.statements[c.shape] = statement
		}
		if _, err := statement.ExecContext(steady, c.args...); err != nil {
			return err
		}
	}
	return nil
}
