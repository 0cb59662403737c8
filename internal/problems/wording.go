package problems

import (
	"fmt"
	"math"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/words"
)

// Verdict says in plain words what a cut means, from its row, members and links.
func Verdict(c *model.Cut) string {
	p, err := Named(c.Problem)
	if err != nil {
		return fmt.Sprintf("This version of cutsql does not know the problem %q.", c.Problem)
	}
	if c.Direction.OneWay() && !p.OneWay(c) {
		return p.Verdict(c) + " The capacities of both directions of each link are summed."
	}
	return p.Verdict(c)
}

// cutting starts a sentence, as in "Cutting 3 links (capacity 150)".
func cutting(c *model.Cut) string {
	if len(c.Links) == 0 {
		return "Cutting no link"
	}
	return fmt.Sprintf("Cutting %s (capacity %s)", words.Count(len(c.Links), "link"), words.Number(c.Capacity))
}

// separates describes a cut with two sides.
func separates(c *model.Cut) string {
	side := 0
	for _, part := range c.Part {
		side += int(part)
	}
	nodes := fmt.Sprintf("%s of %s", words.Number(float64(side)), words.Count(len(c.Part), "node"))
	if c.Capacity == 0 {
		return "The graph is apart already: no capacity joins " + nodes + " to the rest."
	}
	return cutting(c) + " separates " + nodes + "."
}

// weakGap is the gap above which a bound says little of a cut.
const weakGap = 3

// Proof says in plain words how far from the best a cut can be.
func Proof(c *model.Cut) string {
	switch {
	case c.LowerBound == nil:
		return "No lower bound was computed."
	case c.Gap == nil:
		return "The lower bound is 0, which proves nothing. That does not mean that the cut is poor."
	case *c.Gap == 1:
		return "Proven optimal."
	case *c.Gap < 1.0001:
		return "Proven within 0.01% of optimal."
	case *c.Gap > weakGap:
		return fmt.Sprintf("The bound is too weak to tell much: no cut is below %s, which is %s times less. That does not mean that the cut is poor.",
			words.Floor(*c.LowerBound), words.Ceiling(*c.Gap))
	case *c.Gap < 2:
		return fmt.Sprintf("Proven within %s%% of optimal: no cut is below %s.",
			words.Number(math.Ceil((*c.Gap-1)*1e4)/100), words.Floor(*c.LowerBound))
	}
	return fmt.Sprintf("Proven within %s times the optimum: no cut is below %s.",
		words.Number(math.Ceil(*c.Gap*100)/100), words.Floor(*c.LowerBound))
}
