package problems

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/words"
)

// Failure is a failure with what names it in cut_scenarios.
type Failure struct {
	algorithms.Failure
	Group    *string
	Src, Dst int32 // -1 where they do not apply
}

// Failures lists those of --fail, and then the groups of --failures.
func Failures(in *model.Input, o option.Set) (all []Failure) {
	switch option.Fail.In(o) {
	case "links":
		for _, e := range in.Edges {
			all = append(all, Failure{Failure: algorithms.Failure{Links: [][2]int32{{e.Src, e.Dst}}}, Src: e.Src, Dst: e.Dst})
		}
	case "nodes":
		for v := range int32(in.IDs.Len()) {
			all = append(all, Failure{Failure: algorithms.Failure{Nodes: []int32{v}}, Src: v, Dst: -1})
		}
	}
	for _, group := range in.Failures {
		f := Failure{Failure: algorithms.Failure{Links: group.Links}, Group: &group.Name, Src: -1, Dst: -1}
		if len(group.Links) == 1 {
			f.Src, f.Dst = group.Links[0][0], group.Links[0][1]
		}
		all = append(all, f)
	}
	return all
}

// ScenarioName names a row of cut_scenarios, as in "monday without a – b".
func ScenarioName(ids model.IDs, s model.Scenario) string {
	var names []string
	if s.Name != nil && (s.Failure == nil || *s.Name != *s.Failure) {
		names = append(names, words.Printable(*s.Name))
	}
	switch {
	case s.Failure != nil:
		names = append(names, "without", words.Printable(*s.Failure))
	case s.Dst >= 0:
		names = append(names, "without", Pair(ids, s.Src, s.Dst, false))
	case s.Src >= 0:
		names = append(names, "without", words.Printable(ids.Text(s.Src)))
	}
	return strings.Join(names, " ")
}

// Digest is what stands out among a graph's scenarios.
type Digest struct {
	CutOff   []model.Scenario  // in which a demand has no route
	Worst    []model.Scenario  // the others that have a demand, by AtMost
	Limiting []algorithms.Edge // the links of their tightest cuts, by Capacity, which counts the scenarios

	Unknown int     // of Worst, those whose group is not among the failures, and which count no link
	Open    int     // of Worst, those whose rates are over 1% apart
	AtLeast float64 // the least rate that is proven for those
}

// DigestOf takes the groups that fail together, and the links of each cut by the
// number that Scenario.Cut gives it. It counts no link in a scenario in which it has failed.
func DigestOf(scenarios []model.Scenario, failures []model.Failure, links func(cut int) []algorithms.Edge) (d Digest) {
	groups := map[string][][2]int32{}
	for _, f := range failures {
		groups[f.Name] = f.Links
	}
	times := map[[2]int32]float64{}
	for _, s := range scenarios {
		if s.AtMost == nil {
			continue
		}
		if *s.AtMost == 0 {
			d.CutOff = append(d.CutOff, s)
			continue
		}
		d.Worst = append(d.Worst, s)
		if proven := *cmp.Or(s.AtLeast, new(0.0)); *s.AtMost > 1.01*proven {
			if d.Open++; d.Open == 1 || proven < d.AtLeast {
				d.AtLeast = proven
			}
		}
		if s.Failure != nil && s.Src < 0 && groups[*s.Failure] == nil {
			d.Unknown++
			continue
		}
		for _, e := range links(s.Cut) {
			if !HasFailed(s, groups[*cmp.Or(s.Failure, new(""))], e) {
				times[[2]int32{e.Src, e.Dst}]++
			}
		}
	}
	slices.SortStableFunc(d.Worst, func(a, b model.Scenario) int { return cmp.Compare(*a.AtMost, *b.AtMost) })
	for ends, count := range times {
		d.Limiting = append(d.Limiting, algorithms.Edge{Src: ends[0], Dst: ends[1], Capacity: count})
	}
	slices.SortFunc(d.Limiting, func(a, b algorithms.Edge) int {
		return cmp.Or(cmp.Compare(b.Capacity, a.Capacity), cmp.Compare(a.Src, b.Src), cmp.Compare(a.Dst, b.Dst))
	})
	return d
}

// allRouted is false if some of Worst have no proof that their demands have routes.
func (d Digest) allRouted() bool { return d.Open == 0 || d.AtLeast > 0 }

// WorstTitle heads a list of the first of Worst.
func (d Digest) WorstTitle() string {
	if d.allRouted() {
		return "The worst in which every demand has a route"
	}
	return "The worst in which no demand is known to lack a route"
}

// Caveat says what is left open about Worst; it is empty if nothing is.
func (d Digest) Caveat() string {
	switch {
	case !d.allRouted():
		return "Not all were routed, so some may be worse than their cuts show, or leave a demand without a route."
	case d.Open > 0:
		return fmt.Sprintf("In %s the two rates are over 1%% apart, and the network carries at least %s.", words.Count(d.Open, "scenario"), words.Floor(d.AtLeast))
	}
	return ""
}

// Scenario returns the row of cut_scenarios, without its results, for a matrix and one
// of the failures or -1. The intact network has a row only where there are matrices.
func Scenario(in *model.Input, failures []Failure, matrix, failure int) (row model.Scenario, stored bool) {
	row = model.Scenario{Src: -1, Dst: -1, Cut: -1}
	if failure >= 0 {
		f := failures[failure]
		row.Name, row.Failure, row.Src, row.Dst = f.Group, f.Group, f.Src, f.Dst
	}
	if in.Matrices != nil {
		row.Name = &in.Matrices[matrix].Name
	}
	return row, failure >= 0 || in.Matrices != nil
}

// HasFailed reports whether a scenario loses a link, given the links of its group, if any.
func HasFailed(s model.Scenario, group [][2]int32, link algorithms.Edge) bool {
	ends := [2]int32{min(link.Src, link.Dst), max(link.Src, link.Dst)}
	return s.Dst < 0 && slices.Contains(ends[:], s.Src) || ends == [2]int32{s.Src, s.Dst} || slices.Contains(group, ends)
}
