package storage

import (
	"context"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
)

// inspectedRows is how many rows an inspection shows.
const inspectedRows = 5

// Inspect reads one table or path as rows of a kind, and says what it holds. db
// is nil if there is no database. Of sources, only the ways of reading count.
func Inspect(ctx context.Context, db *sqlx.DB, sources model.Sources, source, as string) (model.Inspection, error) {
	kind, ok := rows.ParseKind(as)
	if !ok {
		return model.Inspection{}, fmt.Errorf("rows can be read as %s, not as %q", rows.KindList, as)
	}
	l := newLoader(db, sources)
	if err := l.findTables(ctx); err != nil {
		return model.Inspection{}, err
	}
	o := origin{kind: kind, table: findTable(l.tables, source)}
	if o.table == "" {
		o.path = source
	}
	seen := &inspector{Inspection: model.Inspection{Source: o.String()}, kind: kind}
	if kind == rows.Edges {
		seen.graphs = l.set
	}
	l.sink, l.origins, l.alone, l.ownTerminals = seen, []origin{o}, true, true
	err := l.readAll(ctx, l.origins)
	if err == nil && kind == rows.Edges {
		seen.Graphs, err = l.set.Finish(ctx)
	}
	return seen.Inspection, err
}

// inspector is a sink that keeps the first rows. It passes edges on, and checks the amounts of other kinds.
type inspector struct {
	model.Inspection
	kind   rows.Kind
	roles  []rows.Role
	graphs rows.Sink // nil unless the rows are edges
}

func (s *inspector) Add(batch *rows.Batch) error {
	if batch.Kind == s.kind {
		s.keep(batch)
	}
	if s.graphs != nil {
		return s.graphs.Add(batch)
	}
	for i := range batch.Len() {
		if _, err := batch.Amount(i); err != nil {
			return err
		}
	}
	return nil
}

func (s *inspector) keep(batch *rows.Batch) {
	for role := rows.Role(0); role < rows.Roles && s.Rows == 0; role++ {
		if column := &batch.Columns[role]; column.Present() {
			s.roles, s.Columns = append(s.roles, role), append(s.Columns, [2]string{s.kind.Columns()[role], column.Name})
		}
	}
	s.Rows += batch.Len()
	for i := 0; i < batch.Len() && len(s.First) < inspectedRows; i++ {
		cells := make([]string, len(s.roles))
		for at, role := range s.roles {
			if batch.Columns[role].Present() {
				cells[at] = string(batch.Columns[role].At(i).AppendName(nil))
			}
		}
		s.First = append(s.First, cells)
	}
}

func (s *inspector) Note(note string) {
	if s.graphs != nil {
		s.graphs.Note(note)
	} else if !slices.Contains(s.Notes, note) {
		s.Notes = append(s.Notes, note)
	}
}

func (s *inspector) Reading(line string) {
	if s.graphs != nil {
		s.graphs.Reading(line)
	} else if !slices.Contains(s.Inspection.Reading, line) {
		s.Inspection.Reading = append(s.Inspection.Reading, line)
	}
}
