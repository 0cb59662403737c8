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
		lines = append(lines, "Demands without a route: "+listPairs(in, e.Unroutable, oneWay, shownItems, ""))
	}
	if e.Lengths != nil {
		var priced []algorithms.Edge
		for i, l := range in.Links() {
			if e.Routing.Load[i] > 0.99*l.Capacity {
				priced = append(priced, l)
			}
		}
		if priced != nil {
			lines = append(lines, "Links that the routing fills: "+listPairs(in, priced, oneWay, shownItems, ""))
		}
	}
	if cut.UpgradeCost != nil {
		added := problems.Added(in.Links(), e.Added)
		if lines = append(lines, problems.Upgrade(cut, added)); added != nil {
			lines = append(lines, "Add: "+listPairs(in, added, oneWay, shownItems, "+"))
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
	fmt.Fprintln(out, "  The worst in which every demand has a route, with the multiple of the demands that fits:")
	for _, c := range d.Worst[:min(len(d.Worst), shownItems)] {
		atLeast := 0.0
		if c.AtLeast != nil {
			atLeast = *c.AtLeast
		}
		fmt.Fprintf(out, "    %s: %s (cut %d)\n", problems.ScenarioName(in.IDs, c), problems.Bracket(atLeast, *c.AtMost), s.Cuts[c.Cut].ID)
	}
	if d.Open > 0 && d.AtLeast > 0 {
		fmt.Fprintf(out, "  In %s the two rates are over 1%% apart, and the network carries at least %s.\n", words.Number(float64(d.Open)), words.Floor(d.AtLeast))
	} else if d.Open > 0 {
		fmt.Fprintln(out, "  Not all were routed, so some may be worse than their cuts show.")
	}
	fmt.Fprintf(out, "  Links most often in the tightest cut (times): %s\n", listPairs(in, d.Limiting, in.Direction.OneWay(), shownItems, ""))
}
