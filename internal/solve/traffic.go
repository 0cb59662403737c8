package solve

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/words"
)

// addTraffic gives the cuts of a demand their rates, and the first of them its
// routing and plan. It fails if a plan was asked for and there is none.
func (t Task) addTraffic(result *algorithms.Result, cuts []model.Cut) error {
	in, traffic := t.Input, result.Traffic
	for i := range cuts {
		if cuts[i].RateAtLeast, cuts[i].RateAtMost = rates(traffic.Rates); in.Matrices != nil {
			cuts[i].Scenario = &in.Matrices[traffic.Matrix].Name
		}
	}
	best, e := &cuts[0], &cuts[0].Evidence
	e.Routing = algorithms.Routing{Load: onAllLinks(in, traffic, traffic.Routing.Load, 0), Flows: traffic.Routing.Flows}
	e.Lengths, e.Unroutable = onAllLinks(in, traffic, traffic.Lengths, math.Inf(1)), traffic.Unroutable
	if e.Unroutable != nil {
		in.Notes = append(in.Notes, "there is no route for "+nameDemands(in, e.Unroutable))
	}
	switch plan := result.Upgrade; {
	case plan == nil:
	case plan.Unroutable != nil:
		return fmt.Errorf("no capacity on the links that exist gives a route to %s; add links for them, of capacity 0 if need be", nameDemands(in, plan.Unroutable))
	case plan.Added == nil:
		return errors.New("there are too many demands to plan an upgrade at this effort; try --effort strong, or merge nearby nodes")
	default:
		best.UpgradeTo, best.UpgradeCost, best.UpgradeAtLeast = new(option.UpgradeTo.In(t.Options)), &plan.Cost, &plan.AtLeast
		e.Added, e.Prices, e.Upgraded = plan.Added, plan.Prices, plan.Routing // every link had a cost, and so is listed
		if plan.Cost > 0 && option.CostCol.In(t.Options) == "" {
			in.Notes = append(in.Notes, "the plan assumes that a unit of capacity costs 1 on every link; --cost-col names a column of costs")
		}
	}
	return nil
}

func rates(r algorithms.Rates) (atLeast, atMost *float64) {
	if r.Routed {
		atLeast = &r.AtLeast
	}
	if !math.IsInf(r.AtMost, 1) {
		atMost = &r.AtMost
	}
	return atLeast, atMost
}

// onAllLinks adds a value for each link without capacity, which the solver leaves out.
func onAllLinks(in *model.Input, traffic *algorithms.Traffic, values []float64, idle float64) []float64 {
	if values == nil {
		return nil
	}
	all, next := slices.Repeat([]float64{idle}, len(in.Links())), 0
	for e, l := range in.Links() {
		if next < len(values) && traffic.Links[next] == l {
			all[e], next = values[next], next+1
		}
	}
	return all
}

func nameDemands(in *model.Input, demands []algorithms.Edge) string {
	var names []string
	for _, d := range demands[:min(len(demands), 5)] {
		names = append(names, problems.Pair(in.IDs, d.Src, d.Dst, in.Direction.OneWay()))
	}
	return words.Count(len(demands), "demand") + ": " + words.List(names, len(demands))
}

// scenarios returns the rows of cut_scenarios, for cuts that start at this place in the solution.
func (t Task) scenarios(found []algorithms.Scenario, firstCut int) (rows []model.Scenario) {
	failures, unrouted := problems.Failures(t.Input, t.Options), 0
	for _, s := range found {
		row, stored := problems.Scenario(t.Input, failures, s.Matrix, s.Failure)
		if !stored {
			continue
		}
		if s.Cut >= 0 {
			row.AtLeast, row.AtMost = rates(s.Rates)
			if row.Cut = firstCut + s.Cut; !s.Routed {
				unrouted++
			}
		}
		rows = append(rows, row)
	}
	if unrouted > 0 && option.TimeLimit.In(t.Options) > 0 {
		t.Input.Notes = append(t.Input.Notes, fmt.Sprintf("%s had no routing within the time limit; a failure among them may cut a demand off, and not be listed",
			words.Count(unrouted, "scenario")))
	}
	return rows
}
