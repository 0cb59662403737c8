package problems

import (
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/words"
)

// demandVerdict rests on two facts: no routing carries more than a cut allows,
// and a bound that comes from a routing is a rate that can be carried. The bound
// of the exact method compares cuts alone, and the best routing may carry less,
// unless cuts decide.
func demandVerdict(c *model.Cut) string {
	most := words.Number(c.Objective)
	switch {
	case c.Capacity == 0:
		return "The network cannot carry these demands: no capacity joins the two sides, and some demand has to cross."
	case c.Rank > 1:
		return fmt.Sprintf("These links carry at most %s times the demands that cross them.", most)
	}
	carries := "at most " + most
	if c.LowerBound != nil && *c.LowerBound > 0 && (c.Method != "exact" || c.CutsDecide) {
		carries = fmt.Sprintf("at least %s and at most %s", words.Floor(*c.LowerBound), most)
	}
	verdict := fmt.Sprintf("The network carries %s times these demands, and these links are the limit.", carries)
	if c.Objective < 1 {
		verdict += fmt.Sprintf(" They need a capacity of %s, and have %s.", words.Number(c.Capacity/c.Objective), words.Number(c.Capacity))
	}
	return verdict
}

// CutsDecide reports whether two nodes touch all the demands. Then whatever no
// cut forbids can be routed, on any graph (Papernov's theorem).
func CutsDecide(demands []algorithms.Edge) bool { return touchAll(demands, nil) }

// touchAll reports whether the chosen nodes can be made up to two that touch every demand.
func touchAll(demands []algorithms.Edge, chosen []int32) bool {
	for _, d := range demands {
		if d.Capacity > 0 && !slices.Contains(chosen, d.Src) && !slices.Contains(chosen, d.Dst) {
			return len(chosen) < 2 && (touchAll(demands, append(chosen, d.Src)) || touchAll(demands, append(chosen, d.Dst)))
		}
	}
	return true
}
