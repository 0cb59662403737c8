package assemble

import (
	"context"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
)

// Single assembles one graph row by row: all edges first, then any nodes and transit
// flags, then the rest. Values are copied. After an error, every call returns
// that error again.
type Single struct {
	builder builder
	origin  func(rows.Kind) string
	batches [rows.Kinds]*rows.Batch
}

// NewSingle returns an empty graph. Errors name the origin of each kind of row.
func NewSingle(origin func(rows.Kind) string, options Options) *Single {
	return &Single{builder: builder{name: rows.DefaultGraph, options: &options}, origin: origin}
}

// Edge adds an edge.
func (s *Single) Edge(src, dst, capacity rows.Value) error {
	return s.add(rows.Edges, []rows.Role{rows.Src, rows.Dst, rows.Amount}, src, dst, capacity)
}

// Node adds a node, or gives one its weight.
func (s *Single) Node(node, weight rows.Value) error {
	return s.add(rows.Nodes, []rows.Role{rows.Node, rows.Amount}, node, weight)
}

// Demand adds a demand.
func (s *Single) Demand(src, dst, demand rows.Value) error {
	return s.add(rows.Demands, []rows.Role{rows.Src, rows.Dst, rows.Amount}, src, dst, demand)
}

// Terminal adds a terminal.
func (s *Single) Terminal(node, label rows.Value) error {
	return s.add(rows.Terminals, []rows.Role{rows.Node, rows.Label}, node, label)
}

// Transit says whether traffic may pass through a node, which it adds if need be.
func (s *Single) Transit(node, transit rows.Value) error {
	// As a declared row, it does not repeat the row that gave the node's weight.
	s.batch(rows.Nodes).Declared = true
	defer func() { s.batch(rows.Nodes).Declared = false }()
	return s.add(rows.Nodes, []rows.Role{rows.Node, rows.Transit}, node, transit)
}

// ScenarioDemand adds a demand to a scenario's matrix. It does not go with Demand.
func (s *Single) ScenarioDemand(scenario, src, dst, demand rows.Value) error {
	return s.add(rows.Demands, []rows.Role{rows.Scenario, rows.Src, rows.Dst, rows.Amount}, scenario, src, dst, demand)
}

// Failure adds a link to those that fail in a scenario.
func (s *Single) Failure(scenario, src, dst rows.Value) error {
	return s.add(rows.Failures, []rows.Role{rows.Scenario, rows.Src, rows.Dst}, scenario, src, dst)
}

// Fixed pins a node to a part.
func (s *Single) Fixed(node, part rows.Value) error {
	return s.add(rows.Fixed, []rows.Role{rows.Node, rows.Part}, node, part)
}

// Start gives the part that a node starts in.
func (s *Single) Start(node, part rows.Value) error {
	return s.add(rows.Start, []rows.Role{rows.Node, rows.Part}, node, part)
}

func (s *Single) batch(kind rows.Kind) *rows.Batch {
	if s.batches[kind] == nil {
		s.batches[kind] = &rows.Batch{Kind: kind, Source: s.origin(kind)}
		for role, name := range kind.Columns() {
			s.batches[kind].Columns[role].Name = name
		}
	}
	return s.batches[kind]
}

func (s *Single) add(kind rows.Kind, roles []rows.Role, values ...rows.Value) error {
	batch := s.batch(kind)
	for i, role := range roles {
		batch.Columns[role].Append(values[i])
	}
	s.builder.add(batch, 0, 1)
	batch.Next()
	return s.builder.err
}

// Finish returns the graph, or in its Err why there is none, and uses up s.
func (s *Single) Finish(ctx context.Context) model.Input { return s.builder.finish(ctx, nil, nil) }
