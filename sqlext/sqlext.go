// Package sqlext brings cutsql to Go programs that use go-sqlite3: the SQL
// aggregate graph_cut, and [Run] for the whole job.
//
//	graph_cut(src, dst, capacity [, options_json])
//
// solves a cut problem on the rows of each group, and returns JSON with the
// objective, its proven lower bound, the crossing edges and each node's part.
// docs/sql.md lists the options and the fields.
//
// Importing the package also gives every go-sqlite3 connection SQLite's math
// functions, such as sqrt and ln, for which the driver otherwise needs a build tag.
package sqlext

import (
	"context"
	"database/sql"

	"github.com/jmoiron/sqlx"
	"github.com/mattn/go-sqlite3"

	"github.com/cutsql/cutsql/internal/aggregate"
)

// DriverName names a database/sql driver that is go-sqlite3 with graph_cut on
// every connection. Importing this package registers it.
const DriverName = "sqlite3_cutsql"

func init() {
	sql.Register(DriverName, &sqlite3.SQLiteDriver{ConnectHook: Register})
	sqlx.BindDriver(DriverName, sqlx.QUESTION)
}

// Register adds graph_cut to one connection, for a driver of your own: use it
// as, or in, its ConnectHook. A query's context does not end a solve that has
// begun; the option time_limit bounds it.
func Register(conn *sqlite3.SQLiteConn) error {
	return aggregate.Register(context.Background(), conn)
}
