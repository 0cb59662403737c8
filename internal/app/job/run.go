// Package job loads, solves and stores: the one path that every front end takes.
// It also reads stored runs back, to reuse, verify and export them.
package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/solve"
	"github.com/cutsql/cutsql/internal/version"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage"
)

// Request is one run to be made.
type Request struct {
	Options option.Set
	Dialect option.Dialect // in which errors name the options

	Progress func(step string) // may be nil; is called from many goroutines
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
	if err := problems.Check(request.Options, request.Dialect); err != nil {
		return nil, err
	}
	target, err := openTarget(ctx, db, request.Options)
	if err != nil {
		return nil, err
	}
	defer target.close()
	request.announce("reading")
	tasks, used, err := prepare(ctx, target, request.Options)
	if err != nil {
		return nil, err
	}
	outcome := &model.Outcome{Solutions: solveAll(ctx, tasks, request)}
	failure := failures(outcome.Solutions)
	if ctx.Err() != nil || !anySolved(outcome.Solutions) {
		return nil, cmp.Or(ctx.Err(), failure)
	}
	outcome.Run = model.Run{
		StartedAt: start.UTC().Format(model.StartedAtLayout), Seconds: time.Since(start).Seconds(),
		Version: version.String(), Options: used.Stored(),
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

// prepare loads the graphs, with their j-trees if a run is reused. It returns
// the options as they are to be stored.
func prepare(ctx context.Context, target *target, options option.Set) (_ []solve.Task, _ option.Set, err error) {
	var reused *reusedRun
	if id := option.Reuse.In(options); id > 0 {
		if reused, err = openReused(ctx, target.db, id); err != nil {
			return nil, options, err
		}
		options = reused.complete(options)
	}
	inputs, err := storage.Load(ctx, target.db, options.Sources())
	if err != nil {
		return nil, options, target.explain(err)
	}
	tasks := make([]solve.Task, len(inputs))
	for i := range inputs {
		in := &inputs[i]
		tasks[i] = solve.Task{Input: in, Options: options}
		if reused != nil && in.Err == nil {
			tasks[i].Reuse, in.Err = reused.jtrees(ctx, in)
		}
	}
	options, err = anchor(ctx, target.db, options)
	return tasks, options, err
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
