package sqlext

import (
	"context"
	"errors"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/option"
)

//go:generate go run ./internal/generate

// Run reads graphs, solves them and stores the results in db, in one
// transaction. It returns the run_id of the new rows, or 0 if nothing was stored.
// If only some graphs or problems fail, it stores the others, and returns both
// the id and an error that names the failures.
//
// db is opened with go-sqlite3, under any driver name, and one connection is
// enough. A database in memory must be limited to one, as for any other use.
func Run(ctx context.Context, db *sqlx.DB, options Options) (runID int64, err error) {
	if db == nil {
		return 0, errors.New("sqlext.Run needs a database")
	}
	outcome, err := job.Run(ctx, db, job.Request{Options: options.given(), Dialect: option.Go})
	if outcome == nil {
		return 0, err
	}
	return outcome.Run.ID, err
}
