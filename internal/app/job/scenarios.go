package job

import (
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
	"github.com/cutsql/cutsql/internal/routecheck"
)

// scenario is a row of cut_scenarios, with its matrix and the links of its group, if any.
type scenario struct {
	model.Scenario
	matrix []algorithms.Edge
	group  [][2]int32
}

// demands leaves out those of a node that fails.
func (s scenario) demands(yield func(algorithms.Edge) bool) {
	for _, d := range s.matrix {
		if atLostNode := s.Dst < 0 && (d.Src == s.Src || d.Dst == s.Src); d.Capacity > 0 && !atLostNode && !yield(d) {
			return
		}
	}
}

// readScenarios sorts the rows by cut, once they are those that the run was asked for.
func (v *verifier) readScenarios(ctx context.Context, reader stored.Reader) error {
	v.scenarios = map[int64][]scenario{}
	rows, err := reader.Scenarios(ctx, v.stored.Graph, v.stored.cuts)
	if err != nil {
		return err
	}
	in, failures := v.input, problems.Failures(v.input, v.options)
	for i := range max(1, len(in.Matrices)) * (1 + len(failures)) {
		matrix, failure := i/(1+len(failures)), i%(1+len(failures))-1
		want, isStored := problems.Scenario(in, failures, matrix, failure)
		if !isStored {
			continue
		}
		if len(rows) == 0 || !reflect.DeepEqual(want, model.Scenario{Name: rows[0].Name, Failure: rows[0].Failure, Src: rows[0].Src, Dst: rows[0].Dst, Cut: -1}) {
			return fmt.Errorf("cut_scenarios lacks the scenario %s, or has it out of order", problems.ScenarioName(in.IDs, want))
		}
		s := scenario{Scenario: rows[0], matrix: in.Traffic()}
		if rows = rows[1:]; in.Matrices != nil {
			s.matrix = in.Matrices[matrix].Demands
		}
		if failure >= 0 {
			s.group = failures[failure].Links
		}
		if s.Cut >= 0 {
			id := v.stored.cuts[s.Cut].ID
			v.scenarios[id] = append(v.scenarios[id], s)
		} else if slices.Collect(s.demands) != nil {
			return fmt.Errorf("the scenario %s has demands, and no rate", problems.ScenarioName(in.IDs, want))
		}
	}
	if len(rows) > 0 {
		return errors.New("cut_scenarios has more rows than the run has scenarios")
	}
	return nil
}

// checkScenarios holds the rows of cut_scenarios that name a cut against its members.
func (v *verifier) checkScenarios(ctx context.Context, reader stored.Reader, problem *problems.Problem, cut *model.Cut) error {
	if v.scenarios == nil {
		if err := v.readScenarios(ctx, reader); err != nil {
			return err
		}
	}
	for _, s := range v.scenarios[cut.ID] {
		name, allowed := problems.ScenarioName(v.input.IDs, s.Scenario), s.allowedBy(cut, problem.OneWay(cut))
		switch {
		case s.AtLeast != nil && *s.AtLeast > *s.AtMost:
			return fmt.Errorf("in the scenario %s, rate_at_least is above rate_at_most", name)
		case !(*s.AtMost <= allowed*(1+1e-9)):
			return fmt.Errorf("in the scenario %s, rate_at_most is %g, and the cut allows %g", name, *s.AtMost, allowed)
		case *s.AtMost == 0 && allowed > 0 && !s.lacksARoute(v.input):
			return fmt.Errorf("in the scenario %s, rate_at_most is 0, and every demand has a route", name)
		}
	}
	return nil
}

// allowedBy is the capacity that crosses a cut, over the demand.
func (s scenario) allowedBy(cut *model.Cut, oneWay bool) float64 {
	var capacity, demand float64
	for _, e := range cut.Links {
		if !problems.HasFailed(s.Scenario, s.group, e) {
			capacity += e.Capacity
		}
	}
	for d := range s.demands {
		if from, to := cut.Part[d.Src], cut.Part[d.Dst]; from < to || from > to && !oneWay {
			demand += d.Capacity
		}
	}
	return capacity / demand
}

func (s scenario) lacksARoute(in *model.Input) bool {
	length := make([]float64, len(in.Links()))
	for e, l := range in.Links() {
		if l.Capacity == 0 || problems.HasFailed(s.Scenario, s.group, l) {
			length[e] = math.Inf(1)
		}
	}
	_, cost := routecheck.Network{Input: in, Matrix: slices.Collect(s.demands)}.Sums(length)
	return math.IsInf(cost, 1)
}
