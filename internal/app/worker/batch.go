package worker

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/storage"
)

// sampleGraph names the rows of the first file in each table's folder. They are the first rows
// of the whole table, so every task that must guess a column from its values guesses alike.
const sampleGraph = "\x00"

// load reads the folder's tables as a run does.
func (w *worker) load(ctx context.Context) ([]model.Input, error) {
	options := option.GraphCol.With(w.Options, w.GraphColumn).Without(option.Graphs.Spec)
	for _, place := range option.Places() {
		path := filepath.Join(w.Folder, place.Name)
		if _, err := os.Stat(path); err == nil {
			options = place.With(options, path)
		} else if w.Options.Has(place.Spec) {
			options = place.With(options, option.None)
		}
	}
	inputs, err := storage.Load(ctx, nil, options.Sources())
	inputs = slices.DeleteFunc(inputs, func(in model.Input) bool { return in.Name == sampleGraph })
	files := w.files()
	for i := range inputs {
		inputs[i].Err = w.inUsersTerms(inputs[i].Err)
		for j, note := range inputs[i].Notes {
			inputs[i].Notes[j] = files.ReplaceAllString(note, "$1")
		}
	}
	return inputs, w.inUsersTerms(err)
}

// files matches the task's own files, and the numbers of rows in them, which would tell a user nothing.
func (w *worker) files() *regexp.Regexp {
	return regexp.MustCompile(regexp.QuoteMeta(w.Folder) + `[/\\]([a-z]+)(?:[/\\]\d)?(?:, row \d+)?`)
}

func (w *worker) inUsersTerms(err error) error {
	if err == nil {
		return nil
	}
	return errors.New(w.files().ReplaceAllString(err.Error(), "$1"))
}

// batch solves whole graphs, and writes their tables into the folder out, numbered from 1.
func (w *worker) batch(ctx context.Context) error {
	var answer struct {
		Error    string    `json:"error"` // that ends the run
		Failures []failure `json:"failures"`
		TextIDs  bool      `json:"text_ids"`
	}
	inputs, err := w.load(ctx)
	if err != nil {
		answer.Error = err.Error()
	}
	outcome := &model.Outcome{Solutions: job.Solve(ctx, inputs, w.Options)}
	if err := ctx.Err(); err != nil {
		return err
	}
	for _, s := range outcome.Solutions {
		answer.TextIDs = answer.TextIDs || len(s.Cuts) > 0 && len(s.Input.IDs.Texts) > 0
		for _, err := range s.Failures {
			answer.Failures = append(answer.Failures, failure{s.Input.Name, err.Error()})
		}
	}
	outcome.Number(1, 1, 1)
	if err := storage.StoreFolder(ctx, filepath.Join(w.Folder, "out"), outcome); err != nil {
		return err
	}
	return reply(w, answer)
}
