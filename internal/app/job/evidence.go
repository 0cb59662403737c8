package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/app/stored"
	"github.com/cutsql/cutsql/internal/checker"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/routecheck"
)

// checkEvidence holds what schema version 2 stores of a cut against the unchanged input.
func (v *verifier) checkEvidence(ctx context.Context, problem *problems.Problem, stated algorithms.Problem, cut *model.Cut, ids model.IDs) (err error) {
	if cut.Direction != v.input.Direction {
		return fmt.Errorf("direction is stored as %q, and the graph is %s", cut.Direction, v.input.Direction)
	}
	reader := stored.Reader{DB: v.db, IDs: ids}
	if cut.Evidence, err = reader.Evidence(ctx, cut.ID, v.input.Links()); err != nil {
		return err
	}
	demand, routed := stated.(algorithms.Demand)
	if routed != (cut.RateAtMost != nil) || !routed && (cut.RateAtLeast != nil || cut.UpgradeCost != nil) {
		return errors.New("a demand has rate_at_most, and no other problem has rates or an upgrade")
	}
	if err := checkMoves(problem, v.input, cut); err != nil {
		return err
	}
	if err := v.checkBound(problem, stated, cut); err != nil || !routed {
		return err
	}
	if err := v.checkScenarios(ctx, reader, problem, cut); err != nil || cut.Rank > 1 {
		return err
	}
	return cmp.Or(
		checkLinks(ctx, reader, cut, "link_loads", "capacity", "capacities", v.input.Links()), checkLinks(ctx, reader, cut, "upgrade_loads", "cost", "costs", demand.Costs),
		routecheck.Cut(v.input, cut, option.KeepProof.In(v.options)),
	)
}

// checkLinks compares a column that repeats the input, if the cut has rows in its table.
func checkLinks(ctx context.Context, reader stored.Reader, cut *model.Cut, table, column, plural string, right []algorithms.Edge) error {
	links, err := reader.Column(ctx, table, column, cut.ID)
	if err == nil && links != nil && !slices.Equal(links, right) {
		return fmt.Errorf("%s does not list the graph's links with their %s", table, plural)
	}
	return err
}

// recoverStart undoes a cut's moves. The fingerprint then tells if that is the start.
func (v *verifier) recoverStart(ctx context.Context, cut model.Cut, ids model.IDs) error {
	evidence, err := stored.Reader{DB: v.db, IDs: ids}.Evidence(ctx, cut.ID, v.input.Links())
	v.input = new(*v.input) // other runs share it
	v.input.Start = slices.Clone(cut.Part)
	for _, m := range evidence.Moves {
		v.input.Start[m.Node] = m.From
	}
	return err
}

// checkBound proves the bound of a run with --keep-proof again. A demand's is the rate
// of its routing, which whole numbers may have raised in the eighth digit.
func (v *verifier) checkBound(problem *problems.Problem, stated algorithms.Problem, cut *model.Cut) error {
	routed := cut.RateAtLeast != nil && cut.LowerBound != nil && *cut.LowerBound <= *cut.RateAtLeast*(1+2e-8)
	if !option.KeepProof.In(v.options) || cut.Rank > 1 || cut.LowerBound == nil {
		return nil
	}
	if v.proofs++; routed {
		return nil
	}
	claim := problem.Claim(v.input, v.options, cut)
	claim.Allowed = func(part []int32) bool {
		_, err := algorithms.Score(v.graph, stated, part)
		return err == nil
	}
	if err := checker.Check(claim, cut.Evidence.Certificate, *cut.LowerBound); err != nil {
		return fmt.Errorf("the proof of lower_bound: %w", err)
	}
	return nil
}

func checkMoves(problem *problems.Problem, in *model.Input, cut *model.Cut) error {
	right := model.Cut{Part: cut.Part}
	if problem.Annotate != nil {
		problem.Annotate(in, &right)
	}
	if !slices.Equal(cut.Evidence.Moves, right.Evidence.Moves) {
		return errors.New("cut_moves does not hold the nodes whose parts differ from the start")
	}
	return cmp.Or(compareNullable("start_capacity", cut.StartCapacity, right.StartCapacity), compareNullable("moved", cut.Moved, right.Moved))
}
