package problems

import (
	"fmt"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/checker"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/words"
)

const perWeight = "capacity ÷ weight of the lighter side"

// table has the usual problems in the order in which they are solved.
var table = []Problem{
	{
		Name: "demand", Needs: Demands, Usual: true,
		Options: []*option.Spec{option.UpgradeTo.Spec, option.CostCol.Spec, option.ScenarioCol.Spec, option.Fail.Spec, option.Failures.Spec},
		State:   stateDemand, Traffic: &Traffic{Applies: func(*model.Cut) bool { return true }, Ends: demandEnds},
		Checked: func(in *model.Input, _ option.Set) checker.Problem {
			return checker.Problem{Kind: checker.Demand, Demands: forChecker(in.Traffic())}
		},
		Question: "Which links limit the demands?", Objective: "capacity ÷ demand", Ratio: true,
		Verdict: demandVerdict, Query: "crossing_links",
	},
	{
		Name: "sparsest", Needs: EdgesOnly, Usual: true,
		State:    func(*model.Input, option.Set) algorithms.Problem { return algorithms.Sparsest{} },
		Checked:  checkedAs(checker.Sparsest),
		Question: "Which group is most weakly tied to the rest?", Objective: perWeight, Ratio: true,
		Verdict: separates, Query: "crossing_links",
	},
	{
		Name: "balanced", Needs: EdgesOnly, Usual: true, Options: []*option.Spec{option.Balance.Spec, option.Connected.Spec},
		State: func(_ *model.Input, o option.Set) algorithms.Problem {
			return algorithms.Balanced{Balance: option.Balance.In(o), Connected: option.Connected.In(o)}
		},
		Checked: func(_ *model.Input, o option.Set) checker.Problem {
			return checker.Problem{Kind: checker.Sparsest, Balance: option.Balance.In(o)}
		},
		Question: "Where does the graph split into two large sides?", Objective: perWeight, Ratio: true,
		Verdict: separates, Query: "crossing_links",
	},
	{
		Name: "conductance", Needs: EdgesOnly,
		State:    func(*model.Input, option.Set) algorithms.Problem { return algorithms.Conductance{} },
		Checked:  checkedAs(checker.Conductance),
		Question: "Which group keeps most to itself?", Objective: "capacity ÷ volume of the smaller side", Ratio: true,
		Verdict: func(c *model.Cut) string {
			return fmt.Sprintf("%s That is %s%% of the capacity at the nodes of one side.", separates(c), words.Number(100*c.Objective))
		},
		Query: "crossing_links",
	},
	{
		Name: "partition", Needs: EdgesOnly, Reads: Constraints,
		Options: []*option.Spec{
			option.Parts.Spec, option.Imbalance.Spec, option.PartSizes.Spec, option.Connected.Spec, option.Fixed.Spec, option.Start.Spec, option.MaxMoved.Spec,
		},
		State: statePartition, Annotate: compareWithStart,
		Checked:  checkedPartition,
		Question: "How does the graph divide into parts of the sizes asked for?", Objective: "capacity",
		Verdict: partitionVerdict, Query: "members --param part=0",
	},
	{
		Name: "separator", Needs: EdgesOnly, Reads: Terminals, Options: []*option.Spec{option.Balance.Spec},
		State: stateSeparator,
		Checked: func(in *model.Input, o option.Set) checker.Problem {
			return checker.Problem{Kind: checker.Separator, Balance: option.Balance.In(o), Terminals: in.Terminals}
		},
		Question: "Which few nodes split the graph?", Objective: "weight of the separator", OfNodes: true,
		Verdict: separatorVerdict, Query: "members --param part=2",
	},
	{
		Name: "multiway", Needs: Terminals,
		State: func(in *model.Input, _ option.Set) algorithms.Problem {
			return algorithms.Multiway{Terminals: in.Terminals}
		},
		Traffic: &Traffic{
			Applies: func(c *model.Cut) bool { return c.Parts == 2 },
			Ends:    func(in *model.Input) (senders, receivers []int32) { return in.Terminals[0], in.Terminals[1] },
		},
		Checked: func(in *model.Input, _ option.Set) checker.Problem {
			return checker.Problem{Kind: checker.Multiway, Terminals: in.Terminals}
		},
		Question: "What is the least that keeps the terminals apart?", Objective: "capacity",
		Verdict: func(c *model.Cut) string {
			switch {
			case c.Parts == 2 && c.Direction.OneWay() && len(c.Links) == 0:
				return "No way leads from the terminals of the first label to those of the second, so no link needs cutting."
			case c.Parts == 2 && c.Direction.OneWay():
				return cutting(c) + " leaves no way from the terminals of the first label to those of the second."
			case c.Parts == 2: // a path through a node without transit may remain
				return cutting(c) + " stops all traffic between the 2 groups of terminals."
			}
			return fmt.Sprintf("%s keeps the %d groups of terminals apart.", cutting(c), c.Parts)
		},
		Query: "crossing_links",
	},
	{
		Name: "multicut", Needs: Demands,
		State: func(in *model.Input, _ option.Set) algorithms.Problem {
			return algorithms.Multicut{Demands: in.Demands}
		},
		Checked: func(in *model.Input, _ option.Set) checker.Problem {
			return checker.Problem{Kind: checker.Multicut, Demands: forChecker(in.Demands)}
		},
		Question: "What is the least that separates every demand pair?", Objective: "capacity",
		Verdict: func(c *model.Cut) string {
			return fmt.Sprintf("%s separates every demand pair, and leaves %d parts.", cutting(c), c.Parts)
		},
		Query: "crossing_links",
	},
	{
		Name: "mincut", Needs: EdgesOnly,
		State:    func(*model.Input, option.Set) algorithms.Problem { return algorithms.MinCut{} },
		Checked:  checkedAs(checker.MinCut),
		Question: "What is the least whose loss disconnects the graph?", Objective: "capacity",
		Verdict: separates, Query: "crossing_links",
	},
}
