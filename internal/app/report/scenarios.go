package report

import (
	"fmt"
	"strconv"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/words"
)

// scenarioView is what the page shows of a graph's matrices and failures.
type scenarioView struct {
	Count, Verdict, Assumption string
	Chart                      *chart
	Lists                      []list
}

func (s *subject) scenarioView(assumption string) *scenarioView {
	if len(s.scenarios) == 0 {
		return nil
	}
	d := s.digest()
	v := &scenarioView{Count: words.Count(len(s.scenarios), "scenario"), Verdict: s.scenarioVerdict(d), Assumption: assumption, Chart: newChart(s.scenarios)}
	if len(d.Worst) > 0 {
		v.Lists = append(v.Lists, s.worstList(d))
	}
	if len(d.Limiting) > 0 {
		v.Lists = append(v.Lists, s.limitingList(d))
	}
	if len(d.CutOff) > 0 {
		l := list{Title: "Some demand has no route", Head: "Scenario", Columns: []string{"Cut"}, Command: s.scenarioCommand("disconnecting_failures")}
		for _, c := range first(d.CutOff) {
			l.add("", s.scenarioName(c), s.cutID(c))
		}
		l.rest(len(d.CutOff))
		v.Lists = append(v.Lists, l)
	}
	return v
}

// digest knows the links of a group of several only from the input.
func (s *subject) digest() problems.Digest {
	var groups []model.Failure
	if s.demanded != nil {
		groups = s.demanded.Failures
	}
	return problems.DigestOf(s.scenarios, groups, func(cut int) []algorithms.Edge { return s.tightest[cut] })
}

// scenarioVerdict brackets the lowest rate, which need not be that of the scenario with the lowest bound.
func (s *subject) scenarioVerdict(d problems.Digest) string {
	verdict, worst := "", "At worst"
	if len(d.CutOff) > 0 {
		verdict, worst = fmt.Sprintf("In %s, some demand has no route. ", words.Count(len(d.CutOff), "scenario")), "In the worst of the others"
	}
	if len(d.Worst) == 0 {
		return verdict
	}
	lowest := rateOf(d.Worst[0])
	for _, c := range d.Worst {
		lowest = lowest.worst(rateOf(c))
	}
	return fmt.Sprintf("%s%s, the network carries %s times the demands.", verdict, worst, problems.Bracket(lowest.low, lowest.high))
}

func (s *subject) worstList(d problems.Digest) list {
	l := list{
		Title: d.WorstTitle(), Head: "Scenario", Columns: []string{"Rate at least", "At most", "Cut"},
		Note: d.Caveat(), Command: s.scenarioCommand("worst_scenarios"),
	}
	for _, c := range first(d.Worst) {
		l.add("", s.scenarioName(c), atLeast(c.AtLeast), atMost(*c.AtMost), s.cutID(c))
	}
	return l
}

func (s *subject) limitingList(d problems.Digest) list {
	l := list{
		Title: "Links most often in the tightest cut found", Head: "Link", Columns: []string{"Scenarios", "Share"},
		Note: "Of the scenarios in which no demand is known to lack a route. A link does not count where it has failed.", Command: s.scenarioCommand("limiting_links"),
	}
	for _, e := range first(d.Limiting) {
		l.add("", s.pair(s.cuts[0].Direction.OneWay(), e), words.Number(e.Capacity), percent(e.Capacity/float64(len(d.Worst)-d.Unknown)))
	}
	if d.Unknown > 0 {
		l.Note += fmt.Sprintf(" Without the input, the links that fail in %s are not known, and none counts there.", words.Count(d.Unknown, "scenario"))
	}
	l.rest(len(d.Limiting))
	return l
}

func (s *subject) scenarioName(c model.Scenario) string {
	return clip(problems.ScenarioName(s.ids, c), 100)
}

func (s *subject) cutID(c model.Scenario) string { return strconv.FormatInt(s.cuts[c.Cut].ID, 10) }

func (s *subject) scenarioCommand(name string) string {
	command := fmt.Sprintf("%s %s --param run=%d", s.query, name, s.run.ID)
	if s.named() && len(s.graph.Name) <= 80 {
		command += " --param " + words.Shell("graph="+s.graph.Name)
	}
	return command
}
