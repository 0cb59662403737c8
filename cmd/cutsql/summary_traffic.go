package main

import (
	"fmt"
	"io"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/words"
)

// describeTraffic gives the lines that follow a demand's best cut.
func describeTraffic(in *model.Input, cut *model.Cut) (lines []string) {
	oneWay, e := in.Direction.OneWay(), cut.Evidence
	if e.Unroutable != nil {
		lines = append(lines, "Demands without a route: "+listPairs(in, e.Unroutable, oneWay, shownItems, words.Number))
	}
	if e.Lengths != nil {
		var priced []algorithms.Edge
		for i, l := range in.Links() {
			if e.Routing.Load[i] > 0.99*l.Capacity {
				priced = append(priced, l)
			}
		}
		if priced != nil {
			lines = append(lines, "Links that the routing fills: "+listPairs(in, priced, oneWay, shownItems, words.Number))
		}
	}
	if cut.UpgradeCost != nil {
		added := problems.Added(in.Links(), e.Added)
		if lines = append(lines, problems.Upgrade(cut, added)); added != nil {
			lines = append(lines, "Add: "+listPairs(in, added, oneWay, shownItems, func(x float64) string { return "+" + problems.Enough(x) }))
		}
	}
	return lines
}

func printScenarios(out io.Writer, s *model.Solution) {
	in := s.Input
	d := problems.DigestOf(s.Scenarios, in.Failures, func(cut int) []algorithms.Edge { return s.Cuts[cut].Links })
	fmt.Fprintf(out, "\n%s\n", words.Count(len(s.Scenarios), "scenario"))
	if len(d.CutOff) > 0 {
		var names []string
		for _, c := range d.CutOff[:min(len(d.CutOff), shownItems)] {
			names = append(names, problems.ScenarioName(in.IDs, c))
		}
		fmt.Fprintf(out, "  In %s, some demand has no route: %s\n", words.Number(float64(len(d.CutOff))), words.List(names, len(d.CutOff)))
	}
	if len(d.Worst) == 0 {
		return
	}
	fmt.Fprintf(out, "  %s, with the multiple of the demands that fits:\n", d.WorstTitle())
	for _, c := range d.Worst[:min(len(d.Worst), shownItems)] {
		atLeast := 0.0
		if c.AtLeast != nil {
			atLeast = *c.AtLeast
		}
		fmt.Fprintf(out, "    %s: %s (cut %d)\n", problems.ScenarioName(in.IDs, c), problems.Bracket(atLeast, *c.AtMost), s.Cuts[c.Cut].ID)
	}
	if caveat := d.Caveat(); caveat != "" {
		fmt.Fprintf(out, "  %s\n", caveat)
	}
	fmt.Fprintf(out, "  Links most often in the tightest cut (times): %s\n", listPairs(in, d.Limiting, in.Direction.OneWay(), shownItems, words.Number))
}
