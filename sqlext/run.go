package sqlext

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/solve"
)

// Options are the flags of `cutsql run`, under the same names. A field that is
// left zero has the flag's default. The struct may gain fields.
type Options struct {
	// Each source is a table, a view, a file, a folder or a glob; by default the
	// table of that name, if there is one.
	Edges, Demands, Nodes, Terminals string
	EdgesSQL, DemandsSQL             string // a SELECT in place of Edges or Demands

	SrcCol, DstCol, CapacityCol, DemandCol, GraphCol string

	Graphs     []string // by default all
	Component  string   // "all" or "largest"
	Duplicates string   // "sum" or "max"

	Problems  []string // by default sparsest, balanced and, with demands, demand
	Balance   float64
	Parts     int
	Imbalance *float64 // nil for 0.03
	Top       int

	Effort     algorithms.Effort
	TimeLimit  time.Duration
	Seed       uint64 // 0 for 1
	Threads    int
	NoBound    bool
	KeepJTrees *int  // nil for 4, negative for all
	Reuse      int64 // the id of a run whose j-trees are used again
}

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
	if (options.Parts != 0 || options.Imbalance != nil) && !slices.Contains(options.Problems, solve.Partition) {
		return 0, errors.New(`the options Parts and Imbalance need "partition" among the Problems`)
	}
	outcome, err := job.Run(ctx, db, job.Request{Sources: options.sources(), Options: options.forSolving(), Reuse: options.Reuse})
	if outcome == nil {
		return 0, err
	}
	return outcome.Run.ID, err
}

func (o Options) sources() model.Sources {
	return model.Sources{
		Edges: o.Edges, Demands: o.Demands, Nodes: o.Nodes, Terminals: o.Terminals, EdgesSQL: o.EdgesSQL, DemandsSQL: o.DemandsSQL,
		SrcCol: o.SrcCol, DstCol: o.DstCol, CapacityCol: o.CapacityCol, DemandCol: o.DemandCol, GraphCol: o.GraphCol, Graphs: o.Graphs,
	}
}

func (o Options) forSolving() solve.Options {
	s := solve.Defaults()
	s.Problems, s.Component, s.Duplicates = o.Problems, o.Component, o.Duplicates
	s.Balance, s.Parts, s.Top = cmp.Or(o.Balance, s.Balance), cmp.Or(o.Parts, s.Parts), cmp.Or(o.Top, s.Top)
	s.Effort, s.Seed = cmp.Or(string(o.Effort), s.Effort), cmp.Or(o.Seed, s.Seed)
	s.TimeLimit, s.Threads, s.Bound = solve.Duration(o.TimeLimit), o.Threads, solve.Switch(!o.NoBound)
	if o.Imbalance != nil {
		s.Imbalance = *o.Imbalance
	}
	if o.KeepJTrees != nil {
		s.KeepJTrees = solve.Count(min(uint(*o.KeepJTrees), math.MaxInt32))
	}
	return s
}
