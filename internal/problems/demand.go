package problems

import (
	"fmt"
	"math"
	"strconv"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/words"
)

func stateDemand(in *model.Input, o option.Set) algorithms.Problem {
	p := algorithms.Demand{UpgradeTo: option.UpgradeTo.In(o)}
	for _, m := range in.Matrices {
		p.Matrices = append(p.Matrices, m.Demands)
	}
	if p.Matrices == nil {
		p.Demands = in.Traffic()
	}
	for _, f := range Failures(in, o) {
		p.Failures = append(p.Failures, f.Failure)
	}
	for e := 0; e < len(in.Links()) && p.UpgradeTo > 0; e++ {
		l := in.Links()[e]
		p.Costs = append(p.Costs, algorithms.Edge{Src: l.Src, Dst: l.Dst, Capacity: in.CostOf(e)})
	}
	return p
}

func demandEnds(in *model.Input) (senders, receivers []int32) {
	for _, d := range in.Traffic() {
		if d.Capacity > 0 {
			senders, receivers = append(senders, d.Src), append(receivers, d.Dst)
		}
	}
	return senders, receivers
}

// tight is how far above the rate of a routing a cut may be and still count as its limit.
const tight = 1.005

// rates returns a cut's two rates; 0 for a first one that is not known. The first
// release stored none, and its bound was a routing's unless it had tried every cut.
func rates(c *model.Cut) (atLeast, atMost float64) {
	switch {
	case c.RateAtMost == nil && c.LowerBound != nil && c.Method != "exact":
		return *c.LowerBound, c.Objective
	case c.RateAtMost == nil:
		return 0, c.Objective
	case c.RateAtLeast == nil:
		return 0, *c.RateAtMost
	}
	return *c.RateAtLeast, *c.RateAtMost
}

// Bracket words two rates, rounded outwards beyond what rounding has cost them.
func Bracket(atLeast, atMost float64) string {
	if atLeast == 0 {
		return "at most " + words.Ceiling(atMost*(1-1e-9))
	}
	return fmt.Sprintf("at least %s and at most %s", words.Floor(atLeast*(1+1e-9)), words.Ceiling(atMost*(1-1e-9)))
}

func demandVerdict(c *model.Cut) string {
	atLeast, atMost := rates(c)
	switch {
	case c.Rank > 1 && c.Capacity == 0:
		return "No capacity leads across this cut, and some demand has to cross."
	case c.Rank > 1:
		return fmt.Sprintf("These links carry at most %s times the demands that cross them.", words.Ceiling(c.Objective))
	case atMost == 0:
		return "The network cannot carry these demands: some of them have no route."
	}
	demands := "these demands"
	if c.Scenario != nil {
		demands = fmt.Sprintf("the demands of its worst matrix, %s", words.Printable(*c.Scenario))
	}
	verdict := fmt.Sprintf("The network carries %s times %s", Bracket(atLeast, atMost), demands)
	switch {
	case c.Objective <= tight*atLeast:
		verdict += ", and these links are the limit."
	case atMost < c.Objective:
		verdict += fmt.Sprintf(". Of those found, no single cut is the limit: these links allow %s.", words.Number(c.Objective))
	default:
		verdict += ", and these links allow no more."
	}
	if c.Objective < 1 {
		verdict += fmt.Sprintf(" They need a capacity of %s, and have %s.", words.Number(c.Capacity/c.Objective), words.Number(c.Capacity))
	}
	return verdict + assumptions(c, atLeast)
}

func assumptions(c *model.Cut, atLeast float64) string {
	const shared = "both directions of a link share its capacity; if each has its own, pass --direction directed or duplex."
	switch {
	case atLeast > 0 && c.Direction.OneWay():
		return " This assumes that traffic may split over any paths."
	case atLeast > 0:
		return " This assumes that traffic may split over any paths, and that " + shared
	case c.Direction.OneWay():
		return ""
	}
	return " This assumes that " + shared
}

// Upgrade says what a cut's plan achieves and how good it is, given the capacity
// that it adds to each link. It is empty if there is no plan.
func Upgrade(c *model.Cut, added []algorithms.Edge) string {
	if c.UpgradeCost == nil {
		return ""
	}
	rate, cost, least := strconv.FormatFloat(*c.UpgradeTo, 'g', -1, 64), *c.UpgradeCost, *c.UpgradeAtLeast
	if len(added) == 0 {
		return fmt.Sprintf("The network carries %s times these demands as it is.", rate)
	}
	total := 0.0
	for _, e := range added {
		total += e.Capacity
	}
	sentence := fmt.Sprintf("To carry %s times these demands, add a capacity of %s to %s", rate, Enough(total), words.Count(len(added), "link"))
	if c.Direction.OneWay() {
		sentence += ", each direction on its own"
	}
	if math.Abs(total-cost) > 1e-9*cost {
		sentence += ", at a cost of " + Enough(cost)
	}
	switch {
	case cost <= least*(1+1e-9):
		return sentence + ". No plan is cheaper."
	case least == 0:
		return sentence + ". No bound on the least cost was proven."
	}
	return fmt.Sprintf("%s. No plan costs less than %s.", sentence, words.Floor(least))
}

// Enough words an amount that a plan needs, which rounding must not lower.
func Enough(amount float64) string {
	if amount == 0 {
		return "0"
	}
	return words.Ceiling(amount * (1 - 1e-9))
}

// Added lists the links that get capacity, with how much.
func Added(links []algorithms.Edge, added []float64) (list []algorithms.Edge) {
	for e, x := range added {
		if x > 0 {
			list = append(list, algorithms.Edge{Src: links[e].Src, Dst: links[e].Dst, Capacity: x})
		}
	}
	return list
}
