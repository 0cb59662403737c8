package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage"
)

// choose returns the requested graphs, newest run first, each with the cuts of
// the problems that no newer run has solved on it.
func choose(ctx context.Context, db *sqlx.DB, request Request) ([]subject, error) {
	runs, err := job.Runs(ctx, db, request.Run)
	if err != nil {
		return nil, err
	}
	var subjects []subject
	var names []string
	newest := map[[2]string]int64{} // the run of each graph and problem
	for _, run := range slices.Backward(runs) {
		graphs, graphsErr := storage.Graphs(ctx, db, run.ID)
		cuts, cutsErr := storage.Cuts(ctx, db, run.ID)
		if err := cmp.Or(graphsErr, cutsErr); err != nil {
			return nil, err
		}
		byGraph := map[string][]model.Cut{}
		for _, c := range cuts {
			key := [2]string{c.Graph, c.Problem}
			if newest[key] = max(newest[key], run.ID); newest[key] == run.ID {
				byGraph[c.Graph] = append(byGraph[c.Graph], c)
			}
		}
		slices.SortFunc(graphs, func(a, b model.Graph) int { return rows.CompareTexts(a.Name, b.Name) })
		for _, g := range graphs {
			if byGraph[g.Name] == nil {
				continue
			}
			if names = append(names, g.Name); len(request.Graphs) == 0 || slices.Contains(request.Graphs, g.Name) {
				subjects = append(subjects, subject{run: run, graph: g, cuts: byGraph[g.Name]})
			}
		}
	}
	return subjects, checkNames(request.Graphs, names)
}

func checkNames(wanted, stored []string) error {
	if len(stored) == 0 {
		return errors.New("the database holds no cuts; make some with cutsql run")
	}
	for _, name := range wanted {
		if !slices.Contains(stored, name) {
			return fmt.Errorf("there are no results for the graph %q%s", name, words.Suggest(name, stored))
		}
	}
	return nil
}
