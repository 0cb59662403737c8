package job

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/storage"
)

// target is where a run reads tables and stores results.
type target struct {
	db      *sqlx.DB // nil if there is no database, or none yet
	path    string   // of a database that the job itself opens
	writeDB bool
	folder  string
}

// openTarget refuses, before any work is done, a target that could not take the
// results. It creates nothing.
func openTarget(ctx context.Context, held *sqlx.DB, options option.Set) (*target, error) {
	t := &target{db: held, folder: option.Out.In(options)}
	if held == nil {
		t.path = option.DB.In(options)
	}
	if err := t.open(ctx, options); err != nil {
		t.close()
		return nil, err
	}
	return t, nil
}

func (t *target) open(ctx context.Context, options option.Set) (err error) {
	sources := options.Sources()
	needsTables := sources.Edges == "" || sources.DemandsSQL != "" || options.Has(option.Reuse.Spec)
	if t.path != "" && (needsTables || exists(t.path)) {
		if t.db, err = storage.Open(ctx, model.Database{Path: t.path, Write: true}); err != nil {
			return err
		}
	}
	t.writeDB = t.db != nil || t.path != ""
	if t.folder != "" {
		fromFile, err := isFile(ctx, t.db, sources.Edges)
		if err != nil {
			return err
		}
		t.writeDB = t.writeDB && fromFile
		if err := storage.CheckFolder(ctx, t.folder); err != nil || !t.writeDB {
			return err
		}
	}
	if t.path != "" {
		if err := storage.CheckWritable(t.path); err != nil {
			return err
		}
	}
	if t.db == nil {
		return nil
	}
	return storage.CheckSchema(ctx, t.db)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// explain adds the likely cause to the error for a source that was not found.
func (t *target) explain(err error) error {
	if t.db == nil && t.path != "" && errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w (%s does not exist)", err, t.path)
	}
	return err
}

func (t *target) store(ctx context.Context, outcome *model.Outcome) (err error) {
	outcome.Number(1, 1, 1)
	if t.writeDB {
		if t.db == nil {
			if t.db, err = storage.Open(ctx, model.Database{Path: t.path, Create: true}); err != nil {
				return err
			}
		}
		if err := storage.Store(ctx, t.db, outcome); err != nil {
			return fmt.Errorf("the run was not stored, and the database is as it was: %w", err)
		}
		outcome.InDatabase = true
	}
	if t.folder != "" {
		return storage.StoreFolder(ctx, t.folder, outcome)
	}
	return nil
}

func (t *target) close() {
	if t.path != "" && t.db != nil {
		t.db.Close()
	}
}
