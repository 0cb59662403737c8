package job

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/app/stored"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/solve"
	"github.com/cutsql/cutsql/storage"
)

// Status is what [Verify] makes of a graph's results in a run.
type Status string

// The statuses.
const (
	Sound      Status = "ok"
	Outdated   Status = "changed"    // the input is not what was solved
	Unreadable Status = "unreadable" // the input cannot be read
	Damaged    Status = "damaged"    // the stored rows disagree with each other, or with the unchanged input
)

// Finding is one thing found about one graph of one run.
type Finding struct {
	RunID  int64  `json:"run_id"`
	Graph  string `json:"graph"`
	Cuts   int    `json:"cuts"`   // stored for the graph
	Proofs int    `json:"proofs"` // the lower bounds that were proven again
	Status Status `json:"status"`
	Cause  string `json:"cause,omitempty"`
}

// Verify recomputes the stored results of a run, or of every run if id is 0.
// It has one finding for each sound graph, and at least one for each other.
func Verify(ctx context.Context, db *sqlx.DB, id int64) ([]Finding, error) {
	runs, err := Runs(ctx, db, id)
	if err != nil {
		return nil, err
	}
	var counted census
	if counted, err = storage.CountRows(ctx, db); err != nil {
		return nil, err
	}
	var findings []Finding
	inputs := reloader{db: db}
	for _, run := range runs {
		findings = append(findings, verifyRun(ctx, &inputs, run)...)
		if !slices.ContainsFunc(findings, func(f Finding) bool { return f.RunID == run.ID && f.Status == Damaged }) {
			findings = append(findings, counted.check(run)...)
		}
	}
	if id == 0 {
		findings = append(findings, counted.orphans()...)
	}
	return findings, ctx.Err()
}

func verifyRun(ctx context.Context, inputs *reloader, run model.Run) []Finding {
	graphs, strays, err := storedGraphs(ctx, inputs.db, run.ID)
	if err == nil && len(strays) > 0 {
		err = fmt.Errorf("cut %d is of the graph %q, which has no row in cut_graphs", strays[0].ID, strays[0].Graph)
	} else if err == nil && len(graphs) == 0 {
		err = errors.New("the run has no rows in cut_graphs")
	}
	if err != nil {
		return []Finding{{RunID: run.ID, Status: Damaged, Cause: err.Error()}}
	}
	options, byName, unreadable := inputs.load(ctx, run)
	var findings []Finding
	for _, g := range graphs {
		v := verifier{db: inputs.db, stored: g, options: options, changes: map[*problems.Problem]error{}}
		switch {
		case stored.Current(g.Graph) != (run.RowCounts != nil):
			v.find(Damaged, errors.New("only one of row_counts and direction_fingerprint is NULL"))
		case errors.Is(unreadable, errDamaged):
			v.find(Damaged, unreadable)
		case unreadable != nil:
			v.find(Unreadable, unreadable)
		default:
			v.compareInput(byName[g.Name])
		}
		findings = append(findings, v.verify(ctx)...)
	}
	return findings
}

// verifier checks one graph of one run.
type verifier struct {
	db       *sqlx.DB
	stored   storedGraph
	options  option.Set
	input    *model.Input      // nil unless the graph is unchanged
	graph    *algorithms.Graph // likewise
	findings []Finding
	proofs   int

	changes   map[*problems.Problem]error
	scenarios map[int64][]scenario // by cut; nil until they are read
}

// find records an error, unless it is nil or a repeat of the last.
func (v *verifier) find(status Status, err error) {
	if err == nil || len(v.findings) > 0 && v.findings[len(v.findings)-1].Cause == err.Error() {
		return
	}
	v.findings = append(v.findings, Finding{RunID: v.stored.RunID, Graph: v.stored.Name, Cuts: len(v.stored.cuts), Status: status, Cause: err.Error()})
}

func (v *verifier) compareInput(in *model.Input) {
	err := Changed(v.stored.Graph, in)
	if err == nil {
		v.graph, err = solve.NewGraph(in)
	}
	if err != nil {
		v.find(Outdated, err)
		return
	}
	v.input = in
	if v.stored.Nodes != in.IDs.Len() || v.stored.Edges != len(in.Edges) || v.stored.Components != in.Components {
		v.find(Damaged, errors.New("the counts in cut_graphs are not those of the graph"))
	}
}

func (v *verifier) verify(ctx context.Context) []Finding {
	if len(v.stored.cuts) == 0 {
		v.find(Damaged, errors.New("the graph has no rows in cut_results"))
	}
	var previous model.Cut
	for _, cut := range v.stored.cuts {
		if err := v.checkCut(ctx, cut, previous); err != nil {
			v.find(Damaged, fmt.Errorf("cut %d (%s): %w", cut.ID, cut.Problem, err))
		}
		previous = cut
	}
	if v.input != nil {
		v.find(Damaged, v.checkTrees(ctx))
	}
	if len(v.findings) == 0 {
		return []Finding{{RunID: v.stored.RunID, Graph: v.stored.Name, Cuts: len(v.stored.cuts), Proofs: v.proofs, Status: Sound}}
	}
	return v.findings
}
