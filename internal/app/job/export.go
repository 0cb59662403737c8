package job

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/words"
	"github.com/cutsql/cutsql/storage"
)

// ExportTables writes the rows of a run, or of every run if id is 0, into a
// folder. It returns the names of the files.
func ExportTables(ctx context.Context, db *sqlx.DB, id int64, folder string, asCSV bool) ([]string, error) {
	runs, err := Runs(ctx, db, id)
	if err != nil {
		return nil, err
	}
	return storage.ExportTables(ctx, db, folder, asCSV, runs[0].ID, runs[len(runs)-1].ID)
}

// ExportMetis writes the graphs and cuts of a run in the formats of METIS. If id
// is 0, it takes each graph from its newest run, with the newest cuts of each
// problem on that graph; and if there is no run, the graphs of the edges table.
func ExportMetis(ctx context.Context, db *sqlx.DB, id int64, folder string) (names, notes []string, err error) {
	var solutions []model.Solution
	runs, err := Runs(ctx, db, id)
	if errors.Is(err, errNoRuns) && id == 0 {
		solutions, err = unsolved(ctx, db)
	} else if err == nil {
		solutions, err = newestSolutions(ctx, db, runs)
	}
	if err != nil {
		return nil, nil, err
	}
	return storage.ExportMetis(ctx, folder, solutions)
}

func unsolved(ctx context.Context, db *sqlx.DB) ([]model.Solution, error) {
	inputs, err := storage.Load(ctx, db, model.Sources{Demands: option.None, Terminals: option.None})
	if err != nil {
		return nil, err
	}
	solutions := make([]model.Solution, len(inputs))
	for i := range inputs {
		if solutions[i].Input = &inputs[i]; inputs[i].Err != nil {
			solutions[i].Failures = []error{inputs[i].Err}
		}
	}
	return solutions, failures(solutions)
}

func newestSolutions(ctx context.Context, db *sqlx.DB, runs []model.Run) ([]model.Solution, error) {
	var solutions []model.Solution
	index := map[string]int{}
	inputs := reloader{db: db}
	for _, run := range slices.Backward(runs) {
		graphs, _, err := storedGraphs(ctx, db, run.ID)
		if err != nil {
			return nil, err
		}
		for _, g := range graphs {
			if _, seen := index[g.Name]; !seen {
				_, byName, err := inputs.load(ctx, run)
				if err == nil {
					err = Changed(g.Graph, byName[g.Name])
				}
				if err != nil {
					return nil, fmt.Errorf("graph %s of run %d: %w; make a new run, or choose one with --run", words.Printable(g.Name), run.ID, err)
				}
				index[g.Name], solutions = len(solutions), append(solutions, model.Solution{Input: byName[g.Name]})
			}
			if err := addOlderCuts(ctx, db, &solutions[index[g.Name]], g); err != nil {
				return nil, err
			}
		}
	}
	return solutions, nil
}

// addOlderCuts adds, with their members, the cuts of the same graph whose
// problems the solution lacks.
func addOlderCuts(ctx context.Context, db *sqlx.DB, solution *model.Solution, older storedGraph) error {
	newer := solution.Cuts
	for _, cut := range older.cuts {
		if older.Fingerprint != solution.Input.Fingerprint || slices.ContainsFunc(newer, func(c model.Cut) bool { return c.Problem == cut.Problem }) {
			continue
		}
		ids, parts, err := storage.Members(ctx, db, cut.ID)
		if err != nil {
			return err
		}
		if cut.Part = parts; !sameNodes(ids, solution.Input.IDs) {
			return fmt.Errorf("the members of cut %d are damaged; see cutsql verify", cut.ID)
		}
		solution.Cuts = append(solution.Cuts, cut)
	}
	return nil
}
