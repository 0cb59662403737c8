package worker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/version"
	"github.com/cutsql/cutsql/storage"
)

// leastTaskEdges keeps a mistyped number from making a task of each edge.
const leastTaskEdges = 100

// plan checks the flags, and tells the driver those that it must act on.
func (w *worker) plan(context.Context) error {
	if err := w.check(); err != nil {
		return err
	}
	return reply(w, struct {
		Sources   map[string]string `json:"sources"`
		Graphs    []string          `json:"graphs"`
		Out       string            `json:"out"`
		TaskEdges int               `json:"task_edges"`
		Run       row               `json:"run"`
	}{w.sources(), option.Graphs.In(w.Options), option.Out.In(w.Options), w.TaskEdges, rowOf(model.Run{
		ID: 1, StartedAt: time.Now().UTC().Format(model.StartedAtLayout), Version: version.String(), Options: w.Options.Stored(),
	})})
}

func (w *worker) check() error {
	for _, o := range []*option.Spec{option.DB.Spec, option.EdgesSQL.Spec, option.DemandsSQL.Spec, option.Reuse.Spec, option.Layout.Spec} {
		if w.Options.Has(o) {
			return fmt.Errorf("--%s does not work on Spark, which reads Parquet and DataFrames; use cutsql run", o.Name)
		}
	}
	switch _, ofRun := w.Options.Sources().StartRun(); {
	case ofRun:
		return errors.New("--start names a run, and Spark has no database; give a table of node and part")
	case option.TimeLimit.In(w.Options) > 0:
		return errors.New("--time-limit does not work on Spark, where a task that is run again must give the same rows; choose an --effort")
	case w.TaskEdges < leastTaskEdges:
		return fmt.Errorf("--task-edges is %d, and must be at least %d", w.TaskEdges, leastTaskEdges)
	case w.sources()[option.Edges.Name] == "":
		return errors.New("a run needs a graph: give --edges")
	}
	return problems.Check(w.Options, option.Flags)
}

// sources returns the tables that were given, by the names of their flags.
func (w *worker) sources() map[string]string {
	given := map[string]string{}
	for _, place := range option.Places() {
		if source := place.In(w.Options); source != "" && source != option.None {
			given[place.Name] = source
		}
	}
	return given
}

// columns finds, from its first rows, the columns by which Spark must deal out each table.
func (w *worker) columns(ctx context.Context) error {
	all := map[string]map[string]string{}
	for table := range w.sources() {
		// The names of the edges' ends and graph hold for other tables only where they exist.
		named, ways := w.Options.Sources(), make([]model.Sources, 4)
		for i := range ways {
			if ways[i] = named; i&1 == 1 {
				ways[i].SrcCol, ways[i].DstCol = "", ""
			}
			if i&2 == 2 && named.GraphCol != option.None {
				ways[i].GraphCol = ""
			}
		}
		all[table] = map[string]string{}
		for i := 0; i < len(ways) && len(all[table]) == 0; i++ {
			ways[i].Graphs = nil
			seen, err := storage.Inspect(ctx, nil, ways[i], filepath.Join(w.Folder, table), table)
			for _, column := range seen.Columns {
				all[table][column[0]] = column[1]
			}
			if len(seen.Columns) == 0 && (table == option.Edges.Name || err != nil && i == len(ways)-1) {
				return w.inUsersTerms(cmp.Or(err, errors.New("the edges have no rows, so there is no graph to cut")))
			}
		}
	}
	return reply(w, all)
}

// shapes writes a result folder with a token cut, from which the driver learns the tables' columns.
func (w *worker) shapes(ctx context.Context) error {
	token := &model.Input{}
	if w.TextIDs {
		token.IDs.Texts = []string{""}
	}
	outcome := &model.Outcome{Solutions: []model.Solution{{Input: token, Cuts: make([]model.Cut, 1)}}}
	if err := storage.StoreFolder(ctx, w.Folder, outcome); err != nil {
		return err
	}
	return reply(w, struct{}{})
}
