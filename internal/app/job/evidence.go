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
func (v *verifier) checkEvidence(ctx context.Context, problem *problems.Problem, cut *model.Cut, ids model.IDs) (err error) {
	if cut.Direction != v.input.Direction {
		return fmt.Errorf("direction is stored as %q, and the graph is %s", cut.Direction, v.input.Direction)
	}
	reader := stored.Reader{DB: v.db, IDs: ids}
	if cut.Evidence, err = reader.Evidence(ctx, cut.ID, v.input.Links()); err != nil {
		return err
	}
	if err := cmp.Or(checkMoves(problem, v.input, cut), v.checkBound(problem, cut)); err != nil || cut.RateAtMost == nil {
		return err
	}
	if err := v.checkScenarios(ctx, reader, problem, cut); err != nil || cut.Rank > 1 {
		return err
	}
	links, err := reader.Column(ctx, "link_loads", "capacity", cut.ID)
	if err == nil && links != nil && !slices.Equal(links, v.input.Links()) {
		err = errors.New("link_loads does not list the graph's links with their capacities")
	}
	return cmp.Or(err, routecheck.Cut(v.input, cut, option.KeepProof.In(v.options)))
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
func (v *verifier) checkBound(problem *problems.Problem, cut *model.Cut) error {
	routed := cut.RateAtLeast != nil && cut.LowerBound != nil && *cut.LowerBound <= *cut.RateAtLeast*(1+2e-8)
	if !option.KeepProof.In(v.options) || cut.Rank > 1 || cut.LowerBound == nil {
		return nil
	}
	if v.proofs++; routed {
		return nil
	}
	stated, err := problem.On(v.input, v.options)
	if err != nil {
		return err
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

// checkScenarios holds the rows of cut_scenarios that name a cut against its members.
func (v *verifier) checkScenarios(ctx context.Context, reader stored.Reader, problem *problems.Problem, cut *model.Cut) error {
	if v.scenarios == nil {
		all, err := reader.Scenarios(ctx, v.stored.Graph, v.stored.cuts)
		if err != nil {
			return err
		}
		v.scenarios = map[int64][]model.Scenario{}
		for _, s := range all {
			if s.Cut >= 0 {
				id := v.stored.cuts[s.Cut].ID
				v.scenarios[id] = append(v.scenarios[id], s)
			}
		}
	}
	for _, s := range v.scenarios[cut.ID] {
		capacity, demand := crossingIn(v.input, s, cut, problem.OneWay(cut))
		if name := problems.ScenarioName(v.input.IDs, s); s.AtLeast != nil && *s.AtLeast > *s.AtMost {
			return fmt.Errorf("in the scenario %s, rate_at_least is above rate_at_most", name)
		} else if !(*s.AtMost <= capacity/demand*(1+1e-9)) {
			return fmt.Errorf("in the scenario %s, rate_at_most is %g, and the cut allows %g", name, *s.AtMost, capacity/demand)
		}
	}
	return nil
}

// crossingIn sums the capacity and the demand that cross a cut in a scenario.
func crossingIn(in *model.Input, s model.Scenario, cut *model.Cut, oneWay bool) (capacity, demand float64) {
	matrix, lost := in.Traffic(), [][2]int32(nil)
	if i := slices.IndexFunc(in.Matrices, func(m model.Matrix) bool { return s.Name != nil && m.Name == *s.Name }); i >= 0 {
		matrix = in.Matrices[i].Demands
	}
	if i := slices.IndexFunc(in.Failures, func(f model.Failure) bool { return s.Failure != nil && f.Name == *s.Failure }); i >= 0 {
		lost = in.Failures[i].Links
	}
	for _, e := range cut.Links {
		if !problems.HasFailed(s, lost, e) {
			capacity += e.Capacity
		}
	}
	for _, d := range matrix {
		atLostNode := s.Dst < 0 && (d.Src == s.Src || d.Dst == s.Src)
		if from, to := cut.Part[d.Src], cut.Part[d.Dst]; (from < to || from > to && !oneWay) && !atLostNode {
			demand += d.Capacity
		}
	}
	return capacity, demand
}
