package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"

	"github.com/cutsql/cutsql/internal/app/job"
	"github.com/cutsql/cutsql/internal/app/stored"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/storage"
)

// The cuts of one graph that are drawn: the best ranks first.
const (
	maxDrawnRank = 10
	maxDrawnCuts = 16
)

// loader fills in subjects, and reads each run's input once for all of them.
type loader struct {
	db       *sqlx.DB
	subjects []subject

	runID  int64
	inputs []model.Input
	err    error // why there are no inputs
}

func (l *loader) load(ctx context.Context, s *subject) error {
	byRank := slices.Clone(s.cuts)
	slices.SortStableFunc(byRank, func(a, b model.Cut) int { return cmp.Compare(a.Rank, b.Rank) })
	for _, row := range byRank[:min(len(byRank), maxDrawnCuts)] {
		if row.Rank > maxDrawnRank {
			break
		}
		if err := l.loadCut(ctx, s, row); err != nil {
			return fmt.Errorf("cut %d: %w; see cutsql verify", row.ID, err)
		}
	}
	if err := l.loadEvidence(ctx, s); err != nil {
		return fmt.Errorf("%w; see cutsql verify", err)
	}
	s.takeInput(l.input(ctx, s))
	if s.input != nil && s.ids.Len() <= maxWholeNodes {
		return nil
	}
	trees, err := storage.JTrees(ctx, l.db, s.run.ID, s.graph.Name, s.ids, 1)
	if len(trees) > 0 {
		s.tree = &trees[0]
	}
	return err
}

func (l *loader) loadCut(ctx context.Context, s *subject, row model.Cut) (err error) {
	c := &cut{Cut: row}
	if c.problem, err = problems.Named(row.Problem); err != nil {
		return err
	}
	if s.ids, c.Part, err = storage.Members(ctx, l.db, row.ID); err != nil {
		return err
	}
	if len(c.Part) != s.graph.Nodes || len(c.Part) < max(2, c.Parts) || slices.Min(c.Part) < 0 || int(slices.Max(c.Part)) >= c.numbered() {
		return fmt.Errorf("cut_members does not put %d nodes in %d parts", s.graph.Nodes, c.Parts)
	}
	links, err := storage.CutEdges(ctx, l.db, row.ID, s.ids)
	if !c.problem.OfNodes { // a separator's links are not what is cut
		c.Links = largestFirst(links)
	}
	s.drawn = append(s.drawn, c)
	return err
}

// input returns a subject's graph as it is now, or nil if its source lacks it.
func (l *loader) input(ctx context.Context, s *subject) (*model.Input, error) {
	if l.runID != s.run.ID {
		var names []string
		for _, other := range l.subjects {
			if other.run.ID == s.run.ID {
				names = append(names, other.graph.Name)
			}
		}
		l.runID = s.run.ID
		if l.inputs, l.err = job.Reload(ctx, l.db, s.run, names...); l.err != nil && len(names) > 1 {
			l.inputs, l.err = job.Reload(ctx, l.db, s.run) // one graph that has gone must not hide the others
		}
	}
	if i := slices.IndexFunc(l.inputs, func(in model.Input) bool { return in.Name == s.graph.Name }); i >= 0 {
		return &l.inputs[i], nil
	}
	return nil, l.err
}

// takeInput keeps as much of the input as is what was solved.
func (s *subject) takeInput(in *model.Input, err error) {
	if err == nil {
		err = job.Changed(s.graph, in)
	}
	if err != nil {
		s.warning = "The input has changed or gone, so the graph is drawn from the stored results alone, without demands or positions."
		s.cause = " (" + err.Error() + ")"
		return
	}
	s.input = in
	if job.Changed(s.graph, in, problems.Terminals) == nil {
		s.labels = in.Labels
	}
	switch {
	case job.Changed(s.graph, in, problems.Demands) == nil:
		s.demanded = in
	case stored.Current(s.graph) && *s.graph.DirectionFingerprint != *in.DirectionFingerprint():
		s.warning = "The directions, the costs or the nodes without transit have changed since this run, so no demands are shown."
	case in.Failures != nil:
		s.warning = "The demands or the failures have changed since this run, so no demands are shown."
	default:
		s.warning = "The demands have changed since this run, and are not shown."
	}
}
