package rows

import "fmt"

// Kind says what rows describe. Sources are read in the order of the kinds.
type Kind int

// The kinds of rows.
const (
	Edges Kind = iota
	Nodes
	Demands
	Terminals
	Failures
	Fixed
	Start
	Kinds // how many there are
)

var kindNames = [Kinds]string{"edges", "nodes", "demands", "terminals", "failures", "fixed", "start"}

// KindList names the kinds in a message.
const KindList = "edges, demands, nodes, terminals, failures, fixed or start"

// String is the name of the kind's table and flag.
func (k Kind) String() string { return kindNames[k] }

// ParseKind returns the kind of that name.
func ParseKind(name string) (Kind, bool) {
	for kind := range Kinds {
		if kind.String() == name {
			return kind, true
		}
	}
	return 0, false
}

// Paired reports whether a row names two nodes.
func (k Kind) Paired() bool { return k == Edges || k == Demands || k == Failures }

// Implied reports whether the table of the kind's name is read without being asked for.
func (k Kind) Implied() bool { return k <= Terminals }

// Role says what a column holds.
type Role int

// The roles of columns.
const (
	Graph Role = iota
	Src        // or the node, where a row names only one
	Dst
	Amount // a capacity, a demand or a node's weight
	X
	Y
	Label
	Part
	Scenario
	Directed    // see [Batch.Way]
	Reverse     // the capacity from Dst to Src
	Cost        // of a unit of added capacity
	Lanes       // a factor of the capacity, which is applied before a sink sees the rows
	Transit     // false where a node only sends and receives
	Zone        // a node's zone; among demands, 1 where the ends are zones
	FromEdges   // 1 where an import took a node's row from a file of edges, without a weight
	ExtraWeight // the first of a node's further weights; the others follow

	Roles = ExtraWeight + MaxWeights - 1 // how many there are
	Node  = Src
)

// WeightRole returns the role of a node's weight i, from 0.
func WeightRole(i int) Role {
	if i == 0 {
		return Amount
	}
	return ExtraWeight + Role(i-1)
}

// IsNumber reports whether the role's cells are measures, and not names.
func (r Role) IsNumber() bool {
	return r == Amount || r == X || r == Y || r == Reverse || r == Cost || r == Lanes || r >= ExtraWeight
}

var columnNames = func() [Kinds][Roles]string {
	names := [Kinds][Roles]string{
		Edges:     {Graph: "graph", Src: "src", Dst: "dst", Amount: "capacity", Directed: "directed", Reverse: "reverse_capacity", Cost: "cost"},
		Nodes:     {Graph: "graph", Node: "node", Amount: "weight", X: "x", Y: "y", Transit: "transit", Zone: "zone_id", FromEdges: "from_edges"},
		Demands:   {Graph: "graph", Src: "src", Dst: "dst", Amount: "demand", Scenario: "scenario", Zone: "by_zone"},
		Terminals: {Graph: "graph", Node: "node", Label: "label"},
		Failures:  {Graph: "graph", Src: "src", Dst: "dst", Scenario: "scenario"},
		Fixed:     {Graph: "graph", Node: "node", Part: "part"},
		Start:     {Graph: "graph", Node: "node", Part: "part"},
	}
	for i := 1; i < MaxWeights; i++ {
		names[Nodes][WeightRole(i)] = fmt.Sprint("extra_weight_", i)
	}
	return names
}()

// Columns returns the usual name of each role's column; "" where the kind has none.
func (k Kind) Columns() [Roles]string { return columnNames[k] }
