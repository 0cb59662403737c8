// Package model holds the values that pass between storage and the job.
package model

import (
	"strconv"

	"github.com/cutsql/cutsql/algorithms"
)

// Sources says where the input is and how to read it. Each of Edges, Demands,
// Nodes and Terminals is a table, a view, a file, a folder, a glob or "-"; left
// empty, it means the table of that name in DB, if there is one. All but Edges
// may be "none", which leaves that table out. Failures, Fixed and Start are
// read only if they are named.
type Sources struct {
	DB                               string
	Edges, Demands, Nodes, Terminals string
	EdgesSQL, DemandsSQL             string
	Failures, Fixed, Start           string // Start may also be the id of a run

	SrcCol, DstCol, CapacityCol, DemandCol, GraphCol string
	CostCol, ScenarioCol                             string
	WeightCols                                       []string

	Direction Direction // "" for what the edges declare
	Layout    Layout    // "" for what a text file shows

	Graphs           []string // the graphs to read; empty for all
	LargestComponent bool
	MaxOfDuplicates  bool // keep the largest of the rows for one pair, not their sum
}

// Layout says how delimited text holds its pairs.
type Layout string

// The layouts.
const (
	List      Layout = "list"      // a row for each pair
	Square    Layout = "matrix"    // a row and a column for each node
	Adjacency Layout = "adjacency" // a row for each node, with its neighbours
)

// StartRun returns the run whose partitions are the start, if Start is the id of
// one. It is then no path, and no table.
func (s Sources) StartRun() (id int64, ok bool) {
	run, err := strconv.ParseUint(s.Start, 10, 63)
	return int64(run), err == nil
}

// Input is one graph as it is solved: numbered, checked and merged.
type Input struct {
	Name string
	Err  error // why this graph cannot be solved; other graphs still can

	IDs     IDs
	Edges   []algorithms.Edge // sorted, Src < Dst, one for each pair
	Demands []algorithms.Edge // likewise; nil if the graph has no demand rows
	Weights []float64         // nil for all 1
	X, Y    []float64         // nil if not given; NaN where a node has none

	Terminals [][]int32 // the nodes of each label, in the order of Labels
	Labels    []string

	// Unless Direction is Undirected, Edges and Demands hold the sums of both
	// directions, and these hold each direction, sorted by Src and Dst.
	Direction     Direction
	Arcs          []algorithms.Edge
	OneWayDemands []algorithms.Edge

	Costs     []float64 // of a unit of added capacity, for each of Links; nil for all 1
	NoTransit []int32   // the nodes that only send and receive, ascending

	// With a scenario column, Demands holds the sum of the matrices.
	Matrices []Matrix  // by name
	Failures []Failure // by name

	Fixed, Start []int32     // a part for each node, or -1; nil without that table
	WeightNames  []string    // of --weight-col, or of several weights that a source has; the first gives Weights
	MoreWeights  [][]float64 // from the others

	// Reading says what was read, where a guess decided the graph; a line each.
	// Notes starts with the same lines.
	Reading []string

	Components  int
	Fingerprint string // changes when the nodes, edges or weights do
	Notes       []string
}

// Direction says how a row's capacity serves the two directions of its link.
type Direction string

// The directions.
const (
	Undirected Direction = "undirected" // they share it
	Directed   Direction = "directed"   // it is all for the way from src to dst
	Duplex     Direction = "duplex"     // each has all of it
)

// OneWay reports whether capacities and demands have a direction.
func (d Direction) OneWay() bool { return d == Directed || d == Duplex }

// Links returns what carries traffic: Arcs, or Edges if there is no direction.
func (in *Input) Links() []algorithms.Edge {
	if in.Direction.OneWay() {
		return in.Arcs
	}
	return in.Edges
}

// Traffic returns the demands in the same form as Links.
func (in *Input) Traffic() []algorithms.Edge {
	if in.Direction.OneWay() {
		return in.OneWayDemands
	}
	return in.Demands
}

// Matrix is the demands of one scenario, in the same form as [Input.Traffic].
type Matrix struct {
	Name    string
	Demands []algorithms.Edge
}

// Failure is links that fail together, in both directions.
type Failure struct {
	Name  string
	Links [][2]int32 // the ends of some of Edges, sorted like them
}

// IDs maps node numbers back to the user's ids: Ints first, then Texts. Whole
// numbers are in the order of their values, even where they came as text and so
// stand at the start of Texts; other texts follow in the order of their bytes.
type IDs struct {
	Ints  []int64
	Texts []string
}

// Len is the number of nodes.
func (ids IDs) Len() int { return len(ids.Ints) + len(ids.Texts) }

// Text returns the id of node v as text. No two nodes have the same.
func (ids IDs) Text(v int32) string {
	if int(v) < len(ids.Ints) {
		return strconv.FormatInt(ids.Ints[v], 10)
	}
	return ids.Texts[int(v)-len(ids.Ints)]
}

// Import says which files to copy into the input tables of Sources.DB. Of
// Sources, only DB, the names of columns, the direction and the layout count.
type Import struct {
	Sources Sources
	Files   []string // each a file, a folder, a glob or "-"
	As      string   // the name of a rows.Kind
	Graph   string   // the graph of the rows; "" for the files' own, or the default
	Replace bool     // remove the rows that the tables hold of the same graphs
}

// Imported is what an import did.
type Imported struct {
	Tables []ImportedTable
	Notes  []string
}

// ImportedTable counts what an import did to one table.
type ImportedTable struct {
	Name           string
	Graphs         []string
	Added, Removed int
}

// Inspection is what a source holds, as it would be read.
type Inspection struct {
	Source  string
	Columns [][2]string // each role that is filled, and the source's column for it
	Rows    int
	First   [][]string // a few rows, with a cell for each of Columns

	Graphs         []Input  // of a source of edges
	Reading, Notes []string // of any other; Notes does not repeat Reading
}
