package job

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/storage"
)

var errDamaged = errors.New("damaged")

// isFile reports whether a source is a file, a folder, a glob or standard input.
func isFile(ctx context.Context, db *sqlx.DB, source string) (bool, error) {
	if named := source != "" && source != option.None; !named || db == nil {
		return named, nil
	}
	isTable, err := storage.HasTable(ctx, db, source)
	return !isTable, err
}

// anchor makes every path absolute.
func anchor(ctx context.Context, db *sqlx.DB, options option.Set) (_ option.Set, err error) {
	for _, place := range option.Places() {
		path := place.In(options)
		file, err := isFile(ctx, db, path)
		if _, isRun := options.Sources().StartRun(); isRun && place == option.Start {
			continue
		}
		if err == nil && file && path != option.StandardInput {
			path, err = filepath.Abs(path)
			options = place.With(options, path)
		}
		if err != nil {
			return options, err
		}
	}
	path := option.DB.In(options)
	if path != "" {
		path, err = filepath.Abs(path)
	} else if db != nil {
		path, err = storage.PathOf(ctx, db)
	}
	return option.DB.With(options, path), err
}

// optionsOf reads a run's options. If the database has moved since, a file that
// moved with it is taken in place of the original.
func optionsOf(ctx context.Context, db *sqlx.DB, run model.Run) (option.Set, error) {
	options, err := option.FromStored(run.Options)
	if err != nil {
		return options, fmt.Errorf("the options of run %d are %w: %w", run.ID, errDamaged, err)
	}
	then := option.DB.In(options)
	now, err := storage.PathOf(ctx, db)
	if err != nil || now == "" || sameFile(then, now) {
		return options, err
	}
	for _, place := range option.Places() {
		path := place.In(options)
		relative, err := filepath.Rel(filepath.Dir(then), path)
		if moved := filepath.Join(filepath.Dir(now), relative); err == nil && filepath.IsAbs(path) && matchesFile(moved) {
			options = place.With(options, moved)
		}
	}
	return option.DB.With(options, now), nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

func matchesFile(pattern string) bool {
	if exists(pattern) {
		return true
	}
	matches, _ := filepath.Glob(pattern) // a bad pattern matches nothing
	return len(matches) > 0
}
