package problems

import (
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

func statePartition(in *model.Input, o option.Set) algorithms.Problem {
	c := &algorithms.Constraints{
		Sizes: option.PartSizes.In(o), MoreWeights: in.MoreWeights, Connected: option.Connected.In(o),
		Fixed: in.Fixed, Start: in.Start, MaxMoved: option.MaxMoved.In(o), NodeName: nodeNamer(in), WeightNames: in.WeightNames,
	}
	return algorithms.Partition{Parts: partsOf(in, o), Imbalance: option.Imbalance.In(o), Constraints: c}
}

// partsOf is --parts or, without it, as many as the other constraints name.
func partsOf(in *model.Input, o option.Set) int {
	parts := option.Parts.In(o)
	switch sizes := option.PartSizes.In(o); {
	case o.Has(option.Parts.Spec):
	case sizes != nil:
		parts = len(sizes)
	case in.Start != nil || in.Fixed != nil:
		parts = max(parts, 1+int(slices.Max(slices.Concat(in.Start, in.Fixed))))
	}
	return parts
}

func nodeNamer(in *model.Input) func(int32) string {
	return func(v int32) string { return rows.Quote(in.IDs.Text(v)) }
}

// compareWithStart fills in what a partition has changed.
func compareWithStart(in *model.Input, c *model.Cut) {
	if in.Start == nil {
		return
	}
	var before, listed, moved float64
	for _, e := range in.Edges {
		if a, b := in.Start[e.Src], in.Start[e.Dst]; a != b && min(a, b) >= 0 {
			before += e.Capacity
		}
	}
	c.Evidence.Moves = nil
	for v, from := range in.Start {
		move := model.Move{Node: int32(v), From: from, To: c.Part[v], Weight: in.WeightOf(int32(v))}
		if from != move.To {
			c.Evidence.Moves = append(c.Evidence.Moves, move)
		}
		if from >= 0 {
			listed += move.Weight
		}
		if from >= 0 && from != move.To {
			moved += move.Weight
		}
	}
	if c.StartCapacity, c.Moved = &before, &moved; listed > 0 {
		moved /= listed
	}
}

func partitionVerdict(c *model.Cut) string {
	if c.Parts == 1 {
		return "All nodes are in the one part."
	}
	verdict := fmt.Sprintf("%s makes %d parts, the lightest with %s%% of the weight.", cutting(c), c.Parts, words.Number(100*c.Balance))
	if c.StartCapacity == nil || c.Moved == nil {
		return verdict
	}
	return verdict + fmt.Sprintf(" The start cut a capacity of %s, and %s%% of its weight changes part.", words.Number(*c.StartCapacity), words.Number(100**c.Moved))
}

func stateSeparator(in *model.Input, o option.Set) algorithms.Problem {
	return algorithms.Separator{Balance: option.Balance.In(o), Terminals: in.Terminals, NodeName: nodeNamer(in)}
}

func separatorVerdict(c *model.Cut) string {
	var sizes [3]int
	for _, part := range c.Part {
		sizes[min(part, 2)]++
	}
	sides := fmt.Sprintf("%s from %s", words.Count(sizes[1], "node"), words.Count(sizes[0], "other"))
	switch {
	case sizes[2] == 0:
		return "The graph is apart already: no capacity leads to " + sides + "."
	case min(sizes[0], sizes[1]) == 0:
		return fmt.Sprintf("No split was found: removing %s (weight %s) only leaves few enough for one side.", words.Count(sizes[2], "node"), words.Number(c.Objective))
	}
	return fmt.Sprintf("Removing %s (weight %s) separates %s.", words.Count(sizes[2], "node"), words.Number(c.Objective), sides)
}
