package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/app/stored"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/solve"
	"github.com/cutsql/cutsql/storage"
)

// checkCut holds a cut's rows against each other, which needs no input, and
// then against the input if that is unchanged.
func (v *verifier) checkCut(ctx context.Context, cut, previous model.Cut) error {
	problem, err := problems.Named(cut.Problem)
	if err != nil {
		return err
	}
	ids, parts, err := storage.Members(ctx, v.db, cut.ID)
	if err != nil {
		return err
	}
	if cut.Part = parts; ids.Len() != v.stored.Nodes {
		return fmt.Errorf("cut_members has %d rows for %d nodes", ids.Len(), v.stored.Nodes)
	}
	edges, err := storage.CutEdges(ctx, v.db, cut.ID, ids)
	if err != nil {
		return fmt.Errorf("cut_edges: %w", err)
	}
	if err := cmp.Or(checkRow(problem, cut, previous), checkEdges(cut, edges)); err != nil || v.input == nil {
		return err
	}
	if cut.Moved != nil && v.input.Start == nil {
		if err := v.recoverStart(ctx, cut, ids); err != nil {
			return err
		}
	}
	if err := v.changed(problem); err != nil {
		v.find(Outdated, err)
		return nil
	}
	cut.Links, cut.Direction = edges, cmp.Or(cut.Direction, model.Undirected)
	if !sameNodes(ids, v.input.IDs) {
		return errors.New("cut_members has other nodes than the graph")
	}
	stated, err := problem.On(v.input, v.options)
	if err != nil {
		return err
	}
	if err := v.recompute(problem, stated, cut); err != nil || !stored.Current(v.stored.Graph) {
		return err
	}
	return v.checkEvidence(ctx, problem, stated, &cut, ids)
}

// changed says how the tables that a problem uses differ from what was solved.
func (v *verifier) changed(problem *problems.Problem) error {
	if _, known := v.changes[problem]; !known {
		v.changes[problem] = Changed(v.stored.Graph, v.input, problem.Needs, problem.Reads)
	}
	return v.changes[problem]
}

func checkRow(problem *problems.Problem, cut, previous model.Cut) error {
	var sparsity, gap *float64
	if problem.Ratio {
		sparsity = &cut.Objective
	}
	if cut.LowerBound != nil {
		gap = solve.Gap(cut.Objective, *cut.LowerBound)
	}
	if previous.Problem != cut.Problem {
		previous = model.Cut{}
	}
	switch {
	case cut.Rank != previous.Rank+1 || cut.Objective < previous.Objective:
		return fmt.Errorf("its rank, %d, is out of order", cut.Rank)
	case cut.Rank > 1 && !reflect.DeepEqual(shared(cut), shared(previous)):
		return errors.New("its lower bound or its rates differ from those of the rank before")
	case cut.LowerBound != nil && *cut.LowerBound > cut.Objective:
		return fmt.Errorf("lower_bound is %g, above the objective of %g", *cut.LowerBound, cut.Objective)
	}
	return cmp.Or(compareNullable("sparsity", cut.Sparsity, sparsity), compareNullable("gap", cut.Gap, gap))
}

// shared returns the columns that are the same for every rank.
func shared(c model.Cut) [3]*float64 { return [3]*float64{c.LowerBound, c.RateAtLeast, c.RateAtMost} }

func checkEdges(cut model.Cut, edges []algorithms.Edge) error {
	if len(cut.Crossing(edges)) != len(edges) {
		return errors.New("cut_members puts both ends of an edge of cut_edges in one part")
	}
	total := 0.0
	for _, e := range edges {
		total += e.Capacity
	}
	return compare("capacity", cut.Capacity, total)
}

func (v *verifier) recompute(problem *problems.Problem, stated algorithms.Problem, cut model.Cut) error {
	scored, err := algorithms.Score(v.graph, stated, cut.Part)
	if err != nil {
		return err
	}
	if !slices.Equal(cut.Links, problem.Links(v.input, &cut)) {
		return errors.New("cut_edges does not hold the edges that cross between the parts of cut_members")
	}
	return cmp.Or(
		compare("capacity", cut.Capacity, scored.Capacity), compare("objective", cut.Objective, scored.Objective),
		compare("balance", cut.Balance, scored.Balance), compare("parts", float64(cut.Parts), float64(scored.Parts)),
	)
}

// sameNodes takes 7 and '7' for the same, as the fingerprint does.
func sameNodes(a, b model.IDs) bool {
	if len(a.Ints) == len(b.Ints) {
		return slices.Equal(a.Ints, b.Ints) && slices.Equal(a.Texts, b.Texts)
	}
	for v := range int32(min(a.Len(), b.Len())) {
		if a.Text(v) != b.Text(v) {
			return false
		}
	}
	return a.Len() == b.Len()
}

// compare allows for sums taken in another order.
func compare(column string, stored, recomputed float64) error {
	if math.Abs(stored-recomputed) <= 1e-9*math.Abs(recomputed) {
		return nil
	}
	return fmt.Errorf("%s is stored as %g, and recomputed as %g", column, stored, recomputed)
}

func compareNullable(column string, stored, recomputed *float64) error {
	switch {
	case stored != nil && recomputed != nil:
		return compare(column, *stored, *recomputed)
	case stored != nil:
		return fmt.Errorf("%s is stored as %g, and should be NULL", column, *stored)
	case recomputed != nil:
		return fmt.Errorf("%s is NULL, and recomputed as %g", column, *recomputed)
	}
	return nil
}
