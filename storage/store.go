package storage

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/storage/internal/encode"
	"github.com/cutsql/cutsql/storage/internal/outdir"
	"github.com/cutsql/cutsql/storage/internal/resultdb"
	"github.com/cutsql/cutsql/storage/internal/resultset"
	"github.com/cutsql/cutsql/storage/internal/sqlitedb"
)

// CheckSchema refuses a database with results of a newer version, or in which
// something of the user's has the name of a result table.
func CheckSchema(ctx context.Context, db *sqlx.DB) error {
	return sqlitedb.Read(ctx, db, func(conn *sqlx.Conn) error { return resultdb.Ready(ctx, conn) })
}

// CheckWritable refuses a path at which a database could not be written or made.
func CheckWritable(path string) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		if err := outdir.MayWrite(path); err != nil {
			return err
		}
		path = target // the journal goes beside it
	}
	if _, err := os.Stat(filepath.Dir(path)); errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("the folder of the database %s does not exist", path)
	}
	return outdir.Writable(filepath.Dir(path))
}

// Store numbers an outcome and adds it to a database, in one transaction.
func Store(ctx context.Context, db *sqlx.DB, outcome *model.Outcome) error {
	return sqlitedb.Write(ctx, db, func(conn *sqlx.Conn) error {
		if err := resultdb.Migrate(ctx, conn); err != nil {
			return err
		}
		return resultdb.Add(ctx, conn, outcome)
	})
}

// Prune removes all but the newest runs, and returns how many it removed.
func Prune(ctx context.Context, db *sqlx.DB, keep int) (removed int, err error) {
	err = sqlitedb.Write(ctx, db, func(conn *sqlx.Conn) error {
		version, err := resultdb.Check(ctx, conn)
		if err == nil && version > 0 {
			removed, err = resultdb.Prune(ctx, conn, version, keep)
		}
		return err
	})
	return removed, err
}

// CheckFolder refuses a folder that [StoreFolder] could not write to.
func CheckFolder(ctx context.Context, path string) error {
	return outdir.Folder{Path: path}.Check(ctx, tableFiles(resultdb.Shapes(resultdb.Version), resultdb.Version, "parquet", encode.Parquet))
}

// StoreFolder writes a numbered outcome as Parquet files, in place of the last.
func StoreFolder(ctx context.Context, path string, outcome *model.Outcome) error {
	files := tableFiles(resultset.Of(outcome), resultdb.Version, "parquet", encode.Parquet)
	return outdir.Folder{Path: path, Writers: len(files)}.Replace(ctx, files)
}

func tableFiles(tables []resultset.Table, version int, extension string, write func(io.Writer, resultset.Table) error) []outdir.File {
	var files []outdir.File
	for _, table := range append(tables, resultset.Meta(version)) {
		files = append(files, outdir.File{Name: table.Name + "." + extension, Write: func(w io.Writer) error { return write(w, table) }})
	}
	return files
}
