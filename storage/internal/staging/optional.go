package staging

import (
	"context"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/rows"
)

// optional reports whether a table gets a role's column only once rows need it.
func optional(kind rows.Kind, role rows.Role) bool {
	return role > rows.Scenario || role == rows.Scenario && kind == rows.Demands
}

// fit adds the optional columns that the rows need, and leaves the others to their defaults.
func (a *Area) fit(ctx context.Context, t *table) error {
	declares := t.has(rows.Directed) || t.has(rows.Reverse)
	needed := func(role rows.Role) bool { return a.Has(t.kind, role) || role == rows.Directed && declares }
	for role := range rows.Roles {
		if !optional(t.kind, role) || !needed(role) || t.has(role) {
			continue
		}
		name, declared := t.kind.Columns()[role], ""
		if role.IsNumber() {
			declared = "REAL"
		} else if t.strict {
			declared = "ANY"
		}
		if role == rows.Directed && !declares { // an empty cell would make arcs of the rows that are there
			declared += fmt.Sprintf(" DEFAULT '%s'", rows.Undeclared)
		}
		if _, err := t.conn.ExecContext(ctx, fmt.Sprintf("ALTER TABLE main.%s ADD COLUMN %s %s", t.kind, name, declared)); err != nil {
			return fmt.Errorf("add the column %s to %s: %w", name, t, err)
		}
		t.columns = append(t.columns, column{Name: name, role: role})
	}
	t.columns = slices.DeleteFunc(t.columns, func(c column) bool { return optional(t.kind, c.role) && !needed(c.role) })
	if t.has(rows.FromEdges) && len(a.batches[rows.Edges]) > 0 {
		t.scope = ofEdges
	}
	return nil
}

// ofEdges is the condition on the rows of nodes that belong to a graph's edges.
const ofEdges = "from_edges = 1"

// markDeclared marks the nodes that came with edges and without weights: those
// with a position, or closed to transit. Such rows come and go with the edges, so
// that a file of nodes can be imported before or after, and replaced, without touching them.
func (a *Area) markDeclared() {
	if len(a.batches[rows.Edges]) == 0 || a.Has(rows.Nodes, rows.Amount) || !a.Has(rows.Nodes, rows.Transit) && !a.Has(rows.Nodes, rows.X) {
		return
	}
	for _, batch := range a.batches[rows.Nodes] {
		mark := &batch.Columns[rows.FromEdges]
		*mark = rows.Column{}
		mark.Append(rows.Int(1))
		mark.Repeat(batch.Len() - 1)
	}
}

// removeDeclared removes the marked nodes of the graphs whose edges are replaced.
func (a *Area) removeDeclared(ctx context.Context, conn *sqlx.Conn) error {
	t, _ := findTable(ctx, conn, rows.Nodes) // a table that could take no rows has none of ours
	if t == nil || !t.has(rows.FromEdges) {
		return ctx.Err()
	}
	t.scope = ofEdges
	_, err := t.remove(ctx, a.graphsOf(rows.Edges))
	return err
}
