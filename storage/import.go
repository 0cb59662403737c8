package storage

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/assemble"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/filein"
	"github.com/cutsql/cutsql/storage/internal/resultdb"
	"github.com/cutsql/cutsql/storage/internal/sqlitedb"
	"github.com/cutsql/cutsql/storage/internal/staging"
)

// Import copies the rows of files, unmerged, into a database's input tables:
// all of them or none. It reads and checks them first, so bad input neither
// locks the database nor creates it.
func Import(ctx context.Context, request model.Import) (imported model.Imported, err error) {
	kind, ok := rows.ParseKind(request.As)
	if !ok {
		return imported, fmt.Errorf("rows can be imported as %s, not as %q", rows.KindList, request.As)
	}
	if err := CheckWritable(request.Sources.DB); err != nil {
		return imported, err
	}
	area := staging.New(request.Graph, request.Sources.Direction)
	files := newRequest(kind, request.Sources, area)
	files.Terminals, files.Alone = true, true
	for _, path := range request.Files {
		before := area.Rows()
		if err := filein.Read(ctx, path, files); errors.Is(err, filein.ErrNoFile) {
			return imported, fmt.Errorf("%q: the %w", path, fs.ErrNotExist)
		} else if err != nil {
			return imported, err
		}
		if area.Rows() == before {
			return imported, fmt.Errorf("%s has no rows to import", origin{path: path})
		}
	}
	for i, name := range assemble.OptionsOf(request.Sources).WeightCols {
		if !area.Has(rows.Nodes, rows.WeightRole(i)) {
			return imported, fmt.Errorf("no node has a value for --weight-col %s; import nodes with such a column", rows.Quote(name))
		}
	}
	db, err := sqlitedb.Open(ctx, request.Sources.DB, sqlitedb.Create)
	if err != nil {
		return imported, err
	}
	defer db.Close()
	err = sqlitedb.Write(ctx, db, func(conn *sqlx.Conn) (err error) {
		if _, err = resultdb.Check(ctx, conn); err == nil {
			imported, err = area.Write(ctx, conn, request.Replace)
		}
		return err
	})
	if err != nil {
		return model.Imported{}, fmt.Errorf("nothing was imported: %w", err)
	}
	return imported, nil
}
