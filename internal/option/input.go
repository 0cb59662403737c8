package option

import (
	"fmt"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
)

// Places that are neither a table nor a file.
const (
	StandardInput = "-"
	None          = "none"
)

// The options that say where the input is, and how to read it.
var (
	DB = input(Spec{
		Name: "db", Scope: CommandOnly, Help: "the SQLite `FILE` with the input tables, for the results, or both",
	}, func(s *model.Sources, path string) { s.DB = path })

	Edges = input(Spec{
		Name: "edges", Place: true, Shown: "the table edges",
		Help: "`SOURCE` of the edges: a table, a view, a file, a folder, a glob, or - for standard input",
	}, func(s *model.Sources, place string) { s.Edges = place })

	Demands = input(Spec{
		Name: "demands", Place: true, Help: "`SOURCE` of the demands, or none", Shown: "the table demands, if any",
	}, func(s *model.Sources, place string) { s.Demands = place })

	Nodes = input(Spec{
		Name: "nodes", Place: true, Help: "`SOURCE` of node weights and positions, or none", Shown: "the table nodes, if any",
	}, func(s *model.Sources, place string) { s.Nodes = place })

	Terminals = input(Spec{
		Name: "terminals", Place: true, Help: "`SOURCE` of the terminals for multiway, or none", Shown: "the table terminals, if any",
	}, func(s *model.Sources, place string) { s.Terminals = place })

	Failures = input(Spec{
		Name: "failures", Place: true, Asks: true, Help: "`SOURCE` of links that fail together: scenario, src, dst",
	}, func(s *model.Sources, place string) { s.Failures = place })

	Fixed = input(Spec{
		Name: "fixed", Place: true, Asks: true, Help: "`SOURCE` of the nodes that may not move: node, part",
	}, func(s *model.Sources, place string) { s.Fixed = place })

	// Start is no path where [model.Sources.StartRun] finds the id of a run in it.
	Start = input(Spec{
		Name: "start", Place: true, Asks: true, Help: "`SOURCE|RUN_ID` of the assignment to improve: node, part",
	}, func(s *model.Sources, place string) { s.Start = place })

	EdgesSQL = input(Spec{
		Name: "edges-sql", Field: "EdgesSQL", Replaces: Edges.Spec, Needs: []*Spec{DB.Spec}, Help: "a `SELECT` on the database that gives the edges",
	}, func(s *model.Sources, query string) { s.EdgesSQL = query })

	DemandsSQL = input(Spec{
		Name: "demands-sql", Field: "DemandsSQL", Replaces: Demands.Spec, Needs: []*Spec{DB.Spec}, Help: "a `SELECT` on the database that gives the demands",
	}, func(s *model.Sources, query string) { s.DemandsSQL = query })

	SrcCol = input(Spec{
		Name: "src-col", Import: true, Describes: []*Spec{Edges.Spec, Demands.Spec, Failures.Spec}, Help: "the `COLUMN` of one end",
	}, func(s *model.Sources, name string) { s.SrcCol = name })

	DstCol = input(Spec{
		Name: "dst-col", Import: true, Describes: []*Spec{Edges.Spec, Demands.Spec, Failures.Spec}, Help: "the `COLUMN` of the other end",
	}, func(s *model.Sources, name string) { s.DstCol = name })

	CapacityCol = input(Spec{
		Name: "capacity-col", Import: true, Describes: []*Spec{Edges.Spec}, Help: "the `COLUMN` of capacities, or none for all 1",
	}, func(s *model.Sources, name string) { s.CapacityCol = name })

	DemandCol = input(Spec{
		Name: "demand-col", Import: true, Describes: []*Spec{Demands.Spec}, Help: "the `COLUMN` of amounts in the demands, or none for all 1",
	}, func(s *model.Sources, name string) { s.DemandCol = name })

	GraphCol = input(Spec{
		Name: "graph-col", Import: true, Describes: []*Spec{Edges.Spec, Demands.Spec, Nodes.Spec, Terminals.Spec, Failures.Spec, Fixed.Spec, Start.Spec},
		Help: "the `COLUMN` that tells graphs apart, or none",
	}, func(s *model.Sources, name string) { s.GraphCol = name })

	CostCol = input(Spec{
		Name: "cost-col", Import: true, Needs: []*Spec{UpgradeTo.Spec}, Describes: []*Spec{Edges.Spec}, Help: "the `COLUMN` of edges with the cost of a unit of added capacity",
	}, func(s *model.Sources, name string) { s.CostCol = name })

	ScenarioCol = input(Spec{
		Name: "scenario-col", Import: true, Describes: []*Spec{Demands.Spec}, Help: "the `COLUMN` of demands that tells matrices apart",
	}, func(s *model.Sources, name string) { s.ScenarioCol = name })

	WeightCols = declare(Spec{
		Name: "weight-col", Field: "WeightCols", Group: InputGroup, Scope: WholeRuns, Import: true, Describes: []*Spec{Nodes.Spec, Edges.Spec},
		Help: "a `COLUMN` of nodes to balance, or none",
	}, Option[[]string]{
		Type: texts(), Source: func(s *model.Sources, names []string) { s.WeightCols = names },
		Check: must(fmt.Sprint("at most ", rows.MaxWeights, " columns"), func(names []string) bool { return len(names) <= rows.MaxWeights }),
	})

	Direction = declare(Spec{
		Name: "direction", Group: InputGroup, Import: true, Describes: []*Spec{Edges.Spec},
		Help: "read each row as `undirected|directed|duplex`", Shown: "what the edges declare, or undirected",
	}, Option[string]{
		Type: text(), Check: oneOf(string(model.Undirected), string(model.Directed), string(model.Duplex)),
		Source: func(s *model.Sources, direction string) { s.Direction = model.Direction(direction) },
	})

	Layout = declare(Spec{
		Name: "layout", Group: InputGroup, Scope: WholeRuns, Import: true, Describes: []*Spec{Edges.Spec, Demands.Spec},
		Help: "read delimited text as a `list|matrix|adjacency`", Shown: "what the file shows",
	}, Option[string]{
		Type: text(), Check: oneOf(string(model.List), string(model.Square), string(model.Adjacency)),
		Source: func(s *model.Sources, layout string) { s.Layout = model.Layout(layout) },
	})

	Graphs = declare(Spec{
		Name: "graph", Field: "Graphs", Group: InputGroup, Scope: WholeRuns, Help: "solve only the graph `NAME`", Shown: "all",
	}, Option[[]string]{Type: texts(), Source: func(s *model.Sources, names []string) { s.Graphs = names }})
)

// input declares a text that steers the reading of tables and files.
func input(spec Spec, apply func(*model.Sources, string)) *Option[string] {
	spec.Group, spec.Scope = InputGroup, max(spec.Scope, WholeRuns)
	return declare(spec, Option[string]{Type: text(), Source: apply})
}
