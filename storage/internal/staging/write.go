package staging

import (
	"context"
	"database/sql"
	"fmt"
	"strings"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage/internal/sqlitedb"
)

// Write adds the rows to their tables, within the caller's transaction. A graph
// that a table already holds is replaced if replace is set, and else refused.
func (a *Area) Write(ctx context.Context, conn *sqlx.Conn, replace bool) (imported model.Imported, err error) {
	if a.markDeclared(); replace {
		if err := a.removeDeclared(ctx, conn); err != nil {
			return imported, err
		}
	}
	for kind := range rows.Kinds {
		if len(a.batches[kind]) == 0 {
			continue
		}
		done, err := a.writeKind(ctx, conn, kind, replace)
		if err != nil {
			return imported, err
		}
		imported.Tables = append(imported.Tables, done)
	}
	switch nodes := a.batches[rows.Nodes]; {
	case len(a.batches[rows.Edges]) > 0:
		err = a.noteOlderRows(ctx, conn)
	case len(nodes) > 0 && nodes[0].Declared: // a graph without edges, which a run still looks for
		_, err = openTable(ctx, conn, rows.Edges)
	default:
		err = a.noteGraphsWithoutEdges(ctx, conn, imported.Tables)
	}
	imported.Notes = a.notes
	return imported, err
}

func (a *Area) writeKind(ctx context.Context, conn *sqlx.Conn, kind rows.Kind, replace bool) (done model.ImportedTable, err error) {
	done = model.ImportedTable{Name: kind.String(), Graphs: a.graphsOf(kind)}
	t, err := openTable(ctx, conn, kind)
	if err != nil {
		return done, err
	}
	if err := a.fit(ctx, t); err != nil {
		return done, err
	}
	if err := a.checkColumns(t); err != nil {
		return done, err
	}
	held, err := t.holds(ctx, a.graphs[kind])
	if err != nil {
		return done, err
	}
	if len(held) > 0 && !replace {
		return done, fmt.Errorf("%s already has rows of graph %s; pass --replace to replace them, or --graph with a new name", t, rows.List(held))
	}
	if done.Removed, err = t.remove(ctx, held); err != nil {
		return done, err
	}
	in := inserter{table: t}
	defer in.close()
	for _, batch := range a.batches[kind] {
		err := eachRun(batch, func(graph string, from, to int) error { return in.add(ctx, batch, from, to, a.graphs[kind][graph]) })
		if err != nil {
			return done, err
		}
		done.Added += batch.Len()
	}
	return done, in.flush(ctx)
}

// checkColumns refuses a table that has no place for something in the rows.
func (a *Area) checkColumns(t *table) error {
	graphs := a.graphs[t.kind]
	for _, batch := range a.batches[t.kind] {
		for role := range rows.Roles {
			needed := batch.Columns[role].Present() && (role != rows.Graph || len(graphs) > 1 || graphs[rows.DefaultGraph] == nil)
			if needed && !t.has(role) {
				return fmt.Errorf("%s has no column %q, which the rows of %s need; add it, or import into another database",
					t, t.kind.Columns()[role], batch.Source)
			}
		}
	}
	return nil
}

// noteOlderRows points out rows of other kinds that a run will read with the new edges.
func (a *Area) noteOlderRows(ctx context.Context, conn *sqlx.Conn) error {
	for kind := range rows.Kinds {
		if !kind.Implied() || len(a.batches[kind]) > 0 && !a.Has(kind, rows.FromEdges) {
			continue
		}
		t, _ := findTable(ctx, conn, kind) // a table that could take no rows is no obstacle to these
		if t == nil {
			continue
		}
		held, err := t.holds(ctx, a.graphs[rows.Edges])
		if err != nil {
			return err
		}
		if len(held) > 0 {
			a.Note(fmt.Sprintf("%s keeps its rows of graph %s, which a run reads with these edges", t, rows.List(held)))
		}
	}
	return ctx.Err()
}

// noteGraphsWithoutEdges points out a likely slip in --graph.
func (a *Area) noteGraphsWithoutEdges(ctx context.Context, conn *sqlx.Conn, written []model.ImportedTable) error {
	edges, _ := findTable(ctx, conn, rows.Edges) // the edges may well be elsewhere
	if edges == nil || len(written) == 0 {
		return ctx.Err()
	}
	kind, _ := rows.ParseKind(written[0].Name)
	held, err := edges.holds(ctx, a.graphs[kind])
	if lacking := len(a.graphs[kind]) - len(held); lacking > 0 {
		a.Note(fmt.Sprintf("%s has no rows yet for %s of these %s, among %s; --graph says which graph rows belong to",
			edges, words.Count(lacking, "graph"), kind, rows.List(written[0].Graphs)))
	}
	return err
}

// inserter writes many rows with each statement.
type inserter struct {
	*table
	args      []any
	statement *sql.Stmt // for a full list of rows
}

const rowsPerInsert = 200

func (in *inserter) add(ctx context.Context, batch *rows.Batch, from, to int, s *spelling) error {
	graph := cell(batch, from, rows.Graph, s)
	for i := from; i < to; i++ {
		for _, c := range in.columns {
			value := graph
			if c.role != rows.Graph {
				value = cell(batch, i, c.role, s)
			}
			if c.changes(value) {
				return fmt.Errorf("column %s of %s is declared %s, and would change the value %s of %s; declare it TEXT, or import into another database",
					rows.Quote(c.Name), in.table, c.Type, rows.FromDriver(value), batch.Source)
			}
			in.args = append(in.args, value)
		}
		if len(in.args) == rowsPerInsert*len(in.columns) {
			if err := in.flush(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// flush inserts the pending rows. OR FAIL overrides a table's ON CONFLICT
// clauses, which could drop new rows or replace old ones in silence.
func (in *inserter) flush(ctx context.Context) (err error) {
	count := len(in.args) / len(in.columns)
	if err := ctx.Err(); err != nil || count == 0 {
		return err
	}
	if in.statement == nil || count < rowsPerInsert {
		in.close()
		var names []string
		for _, c := range in.columns {
			names = append(names, sqlitedb.Quote(c.Name))
		}
		row := "(?" + strings.Repeat(",?", len(names)-1) + ")"
		in.statement, err = in.conn.PrepareContext(ctx, fmt.Sprintf("INSERT OR FAIL INTO main.%s (%s) VALUES %s",
			in.kind, strings.Join(names, ", "), row+strings.Repeat(","+row, count-1)))
	}
	if err == nil {
		_, err = in.statement.ExecContext(context.WithoutCancel(ctx), in.args...) // else the driver starts a goroutine each time
	}
	if in.args = in.args[:0]; err != nil {
		return fmt.Errorf("write %s: %w", in.table, err)
	}
	return nil
}

func (in *inserter) close() {
	if in.statement != nil {
		in.statement.Close()
	}
}
