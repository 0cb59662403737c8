package model

import (
	"database/sql"
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/rows"
)

// Evidence is what a cut stores beside its members and links. Each list of numbers
// follows [Input.Links], and is nil if it is not stored.
type Evidence struct {
	Routing algorithms.Routing // link_loads and cut_flows
	Lengths []float64          // +Inf for a link without a row

	Added, Prices []float64
	Upgraded      algorithms.Routing

	Moves       []Move
	Certificate []byte

	Unroutable []algorithms.Edge // demands without a route; only a note stores them
}

// Move is a row of cut_moves.
type Move struct {
	Node, From, To int32 // From is -1 for a new node
	Weight         float64
}

// Scenario is a row of cut_scenarios, in which nil and -1 stand for NULL.
type Scenario struct {
	Name, Failure   *string
	Src, Dst        int32
	AtLeast, AtMost *float64
	Cut             int // in Solution.Cuts
}

// CostOf is the cost of a unit of capacity on one of Links.
func (in *Input) CostOf(link int) float64 {
	if in.Costs == nil {
		return 1
	}
	return in.Costs[link]
}

// WeightOf is the weight of a node.
func (in *Input) WeightOf(v int32) float64 {
	if in.Weights == nil {
		return 1
	}
	return in.Weights[v]
}

// Scanner returns what scans a stored id into its number, or NULL into -1.
func (ids IDs) Scanner(number *int32) sql.Scanner { return storedNode{ids, number} }

type storedNode struct {
	ids    IDs
	number *int32
}

func (s storedNode) Scan(value any) error {
	var index int
	var found bool
	switch id := value.(type) {
	case nil:
		index, found = -1, true
	case int64:
		index, found = slices.BinarySearch(s.ids.Ints, id)
	case string:
		index, found = slices.BinarySearchFunc(s.ids.Texts, id, rows.CompareTexts)
		index += len(s.ids.Ints)
	}
	if !found {
		return fmt.Errorf("the graph has no node %v", value)
	}
	*s.number = int32(index)
	return nil
}
