// Package stcut finds the least capacity whose loss stops all traffic from one set
// of nodes to another, in a network with one-way arcs or closed nodes. One maximum
// flow solves it exactly.
package stcut

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/digraph"
	"github.com/cutsql/cutsql/algorithms/internal/expand"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/multiway"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Problem minimises the capacity from part 0, which holds the sources, to part 1.
type Problem struct {
	*multiway.Problem
	usable  *digraph.Graph
	sources []graph.Node
	sinks   []graph.Node
}

// New takes the sources and the sinks. closed marks the nodes that traffic may not
// pass through, and may be nil.
func New(g *digraph.Graph, closed []bool, sources, sinks []graph.Node) (*Problem, error) {
	labelled, err := multiway.New(g.Graph, [][]int32{sources, sinks})
	if err != nil {
		return nil, err
	}
	return &Problem{labelled, g.Usable(closed, among(sources, g.Nodes()), among(sinks, g.Nodes())), sources, sinks}, nil
}

func among(nodes []graph.Node, n int) func(graph.Node) bool {
	has := make([]bool, n)
	for _, v := range nodes {
		has[v] = true
	}
	return func(v graph.Node) bool { return has[v] }
}

// Evaluate implements [problem.Rules], in O(n + m).
func (p *Problem) Evaluate(part []int32) search.Value {
	capacity := p.usable.Cut(part)
	if !p.Problem.Evaluate(part).Feasible() {
		return search.Forbidden(capacity)
	}
	return search.Value{Capacity: capacity, Objective: capacity}
}

// Enumerate declines, since a flow is exact and leaves a proof.
func (p *Problem) Enumerate(*search.Task) (problem.Bound, bool) { return problem.Bound{}, false }

// Solve ranks the minimum cuts next to the sources and next to the sinks.
func (p *Problem) Solve(t *search.Task) problem.Bound {
	var flow maxflow.Network
	flow.LoadDirected(p.usable.Graph, p.usable.Out)
	for _, v := range p.sources {
		flow.AddSource(v, math.Inf(1))
	}
	for _, v := range p.sinks {
		flow.AddSink(v, math.Inf(1))
	}
	solved := flow.Solve(t.Pool)
	if solved && t.KeepProof {
		t.Certificate = multiway.FlowCertificate(p.usable.Graph, &flow)
	}
	nearSources := flow.Cut(maxflow.Source)
	for v := range nearSources {
		nearSources[v] ^= 1
	}
	return problem.Bound{Lower: expand.FromFlow(t, nearSources, solved, func() {
		t.Found.AddUnrefined(t.Judge(flow.Cut(maxflow.Sink), "exact"))
	})}
}
