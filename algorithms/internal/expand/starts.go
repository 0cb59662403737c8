package expand

import (
	"cmp"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// OnSamples is section 4.4 of the paper: it solves the problem on a tree of each
// j-tree of the index, one at least, and judges the cuts on the graph. If t.Refine,
// makeMinimal then rids them of needless edges. It adds the cuts to t.Found, and
// returns them.
func OnSamples(t *search.Task, solve func(*tree.Forest) []int32, makeMinimal func(part []int32) []int32) []search.Candidate {
	count := t.JTrees()
	cuts, unrefined := make([]search.Candidate, count), make([]float64, count)
	t.Pool.Each(len(cuts), func(i int) {
		if i > 0 && t.Pool.Stopped() {
			return
		}
		cuts[i] = t.Judge(solve(t.Forest(i)), "tree")
		// Where nothing will improve the cut, the other forests are worth their time.
		if !t.Refine && !t.Pool.Stopped() {
			for _, f := range t.Forests(i)[1:] {
				if other := t.Judge(solve(f), "tree"); other.Objective < cuts[i].Objective {
					cuts[i] = other
				}
			}
		}
		if unrefined[i] = cuts[i].Objective; t.Refine {
			cuts[i] = t.Judge(makeMinimal(cuts[i].Part), "tree")
		}
	})
	for i, c := range cuts {
		if c.Part != nil {
			t.Found.SawUnrefined(unrefined[i])
			t.Found.Add(c)
		}
	}
	return slices.DeleteFunc(cuts, func(c search.Candidate) bool { return c.Part == nil })
}

// FromFlow adds the cut of a flow, which is optimal if that was solved, and calls
// others if more cuts are wanted. It returns the lower bound.
func FromFlow(t *search.Task, part []int32, solved bool, others func()) float64 {
	if !solved {
		t.Found.AddUnrefined(t.Judge(part, "flow"))
		return 0
	}
	minimum := t.Judge(part, "exact")
	t.Found.AddUnrefined(minimum)
	if t.Found.Top() > 1 {
		others()
	}
	return minimum.Objective
}

// BestFirst sorts cuts by objective, and keeps the order of equals.
func BestFirst(cuts []search.Candidate) {
	slices.SortStableFunc(cuts, func(a, b search.Candidate) int { return cmp.Compare(a.Objective, b.Objective) })
}
