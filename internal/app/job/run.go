// Package job loads, solves and stores: the one path that every front end takes.
// It also reads stored runs back, to reuse, verify and export them.
package job

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/solve"
	"github.com/cutsql/cutsql/internal/version"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage"
)

// Request is one run to be made.
type Request struct {
	// Sources.DB names the database, unless the caller holds one. The two switches
	// of Sources are taken from Options.
	Sources model.Sources

	// An empty Component or Duplicates means that of the reused run, or the default.
	Options solve.Options

	// Out is a folder for the results as Parquet. With it, a database that holds
	// the edges is only read.
	Out string

	// Reuse is the run whose j-trees are solved on, or 0. Sources left empty are that run's.
	Reuse int64

	Progress func(step string) // may be nil; is called from many goroutines
}

// Check refuses a request that is wrong whatever the data.
func (r Request) Check() error {
	switch s := r.Sources; {
	case s.Edges != "" && s.EdgesSQL != "":
		return errors.New("give --edges or --edges-sql, not both")
	case s.Demands != "" && s.DemandsSQL != "":
		return errors.New("give --demands or --demands-sql, not both")
	case r.Reuse < 0:
		return fmt.Errorf("reuse is %d, and must be the id of a run", r.Reuse)
	case r.Reuse > 0 && (r.Options.Levels != 0 || r.Options.Samples != 0 || r.Options.CoreSize != 0):
		return errors.New("--levels, --samples and --core-size shape new j-trees, and --reuse makes none")
	}
	return r.completed(solve.Defaults()).Options.Check()
}

// completed fills the options that may be left empty.
func (r Request) completed(from solve.Options) Request {
	r.Options.Component = cmp.Or(r.Options.Component, from.Component)
	r.Options.Duplicates = cmp.Or(r.Options.Duplicates, from.Duplicates)
	return r
}

func (r Request) announce(step string) {
	if r.Progress != nil {
		r.Progress(step)
	}
}

// Run makes a run on db or, if that is nil, on the database that the request
// names, if any. It stores the graphs that were solved, whole or not at all.
//
// The outcome is nil if nothing was stored. If some graphs or problems failed,
// the error names them, and the outcome holds the others.
func Run(ctx context.Context, db *sqlx.DB, request Request) (*model.Outcome, error) {
	start := time.Now()
	if err := request.Check(); err != nil {
		return nil, err
	}
	target, err := openTarget(ctx, db, request)
	if err != nil {
		return nil, err
	}
	defer target.close()
	request.announce("reading")
	tasks, used, err := prepare(ctx, target, request)
	if err != nil {
		return nil, err
	}
	outcome := &model.Outcome{Solutions: solveAll(ctx, tasks, request)}
	failure := failures(outcome.Solutions)
	if ctx.Err() != nil || !anySolved(outcome.Solutions) {
		return nil, cmp.Or(ctx.Err(), failure)
	}
	options, err := json.Marshal(used)
	if err != nil {
		return nil, err
	}
	outcome.Run = model.Run{
		StartedAt: start.UTC().Format(model.StartedAtLayout), Seconds: time.Since(start).Seconds(),
		Version: version.String(), Options: string(options),
	}
	request.announce("writing")
	if err := target.store(ctx, outcome); err != nil {
		if !outcome.InDatabase {
			outcome = nil
		}
		return outcome, errors.Join(err, failure)
	}
	return outcome, failure
}

// prepare loads the graphs, with their j-trees if a run is reused.
func prepare(ctx context.Context, target *target, request Request) ([]solve.Task, settings, error) {
	var reused *reusedRun
	if request.Reuse > 0 {
		var err error
		if reused, err = openReused(ctx, target.db, request.Reuse); err != nil {
			return nil, settings{}, err
		}
		request = reused.complete(request)
	}
	request = request.completed(solve.Defaults())
	used := newSettings(request)
	inputs, err := storage.Load(ctx, target.db, used.sources())
	if err != nil {
		return nil, used, target.explain(err)
	}
	tasks := make([]solve.Task, len(inputs))
	for i := range inputs {
		in := &inputs[i]
		tasks[i] = solve.Task{Input: in, Options: request.Options}
		if reused != nil && in.Err == nil {
			tasks[i].Reuse, in.Err = reused.jtrees(ctx, in)
		}
	}
	return tasks, used, used.anchor(ctx, target.db)
}

func anySolved(solutions []model.Solution) bool {
	for _, s := range solutions {
		if len(s.Cuts) > 0 {
			return true
		}
	}
	return false
}

// failures names each graph and problem that was not solved, a line each.
func failures(solutions []model.Solution) error {
	var all []error
	for _, s := range solutions {
		for _, err := range s.Failures {
			all = append(all, fmt.Errorf("graph %s: %w", words.Printable(s.Input.Name), err))
		}
	}
	return errors.Join(all...)
}
