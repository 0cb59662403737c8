package algorithms

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/digraph"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/internal/par"
)

// Indices have 32 bits, and an edge takes two.
const (
	maxNodes = 1_000_000_000
	maxEdges = 1_000_000_000
)

// Quantities lie in this range, or are 0, so that their sums, and the products
// and ratios of a few of those, neither overflow nor vanish.
const (
	minQuantity = 1e-60
	maxQuantity = 1e60
)

// Edge joins two nodes, which are numbered from 0: in both directions, or in a
// directed graph from Src to Dst. In a list of demands, Capacity is the amount to be carried.
type Edge struct {
	Src, Dst int32
	Capacity float64
}

// Graph is a graph with capacities and node weights. It never changes, and is safe
// for concurrent use.
type Graph struct {
	arrays *graph.Graph // both directions together

	// Only [Demand], and [Multiway] with two labels, take these into account.
	directed *digraph.Graph // nil without direction
	closed   *[]bool        // nil if traffic may pass through every node
}

func (g *Graph) traffic() (links *digraph.Graph, closed []bool) {
	if links = g.directed; links == nil {
		links = digraph.Undirected(g.arrays)
	}
	if g.closed != nil {
		closed = *g.closed
	}
	return links, closed
}

// NewGraph builds an undirected graph of at least two nodes. Parallel edges are summed, and
// loops are ignored. weights has one entry for each node, or is nil for all 1.
// Capacities and weights are 0, or between 1e-60 and 1e60. The graph keeps
// neither slice. Edges sorted by (Src, Dst), with Src < Dst, build fastest.
func NewGraph(nodes int, edges []Edge, weights []float64) (*Graph, error) {
	if err := checkGraph(nodes, edges, weights); err != nil {
		return nil, err
	}
	return &Graph{arrays: graph.Build(nodes, edges, slices.Clone(weights))}, nil
}

// NewDirectedGraph is NewGraph for arcs that lead from Src to Dst only. Direction
// bears on [Demand], and on [Multiway] with two labels. The other problems, and the
// j-trees, see the sum of the two directions of each edge.
func NewDirectedGraph(nodes int, arcs []Edge, weights []float64) (*Graph, error) {
	if err := checkGraph(nodes, arcs, weights); err != nil {
		return nil, err
	}
	links := digraph.Build(nodes, digraph.Merge(arcs, true), slices.Clone(weights), true)
	return &Graph{arrays: links.Graph, directed: links}, nil
}

// WithoutTransit returns a graph in which these nodes, and no others, only send and
// receive. That bears on the same problems as direction does.
func (g *Graph) WithoutTransit(nodes []int32) (*Graph, error) {
	if g == nil || g.arrays == nil {
		return nil, errors.New("a graph from NewGraph is needed")
	}
	if err := g.checkNodes(nodes...); err != nil {
		return nil, err
	}
	other := &Graph{arrays: g.arrays, directed: g.directed}
	if len(nodes) > 0 {
		other.closed = new(make([]bool, g.arrays.Nodes()))
	}
	for _, v := range nodes {
		(*other.closed)[v] = true
	}
	return other, nil
}

// Edges returns the undirected edges of capacity above 0, merged and sorted by (Src, Dst),
// with Src < Dst.
func (g *Graph) Edges() []Edge {
	if g == nil || g.arrays == nil {
		return nil
	}
	return graph.EdgesOf[Edge](g.arrays)
}

func (g *Graph) checkNodes(nodes ...int32) error {
	for _, v := range nodes {
		if v < 0 || int(v) >= g.arrays.Nodes() {
			return fmt.Errorf("there is no node %d: nodes run from 0 to %d", v, g.arrays.Nodes()-1)
		}
	}
	return nil
}

func checkGraph(nodes int, edges []Edge, weights []float64) error {
	switch {
	case nodes < 2:
		return fmt.Errorf("a cut needs at least two nodes, and the graph has %d", nodes)
	case nodes > maxNodes:
		return fmt.Errorf("the graph has %d nodes, and the limit is %d", nodes, maxNodes)
	case weights != nil && len(weights) != nodes:
		return fmt.Errorf("there are %d weights for %d nodes", len(weights), nodes)
	}
	if err := checkEdges(nodes, edges, "edge"); err != nil {
		return err
	}
	for v, w := range weights {
		if !isQuantity(w) {
			return quantityError("node", v, w)
		}
	}
	return nil
}

// demands checks a list of demands, and returns it as a graph on the same nodes.
func (g *Graph) demands(list []Edge) (*graph.Graph, error) {
	if err := checkEdges(g.arrays.Nodes(), list, "demand"); err != nil {
		return nil, err
	}
	return graph.Build(g.arrays.Nodes(), list, g.arrays.Weight), nil
}

func checkEdges(nodes int, edges []Edge, noun string) error {
	if len(edges) > maxEdges {
		return fmt.Errorf("there are %d %ss, and the limit is %d", len(edges), noun, maxEdges)
	}
	return cmp.Or(par.Map(par.For(len(edges)), len(edges), par.Grain, func(from, to int) error {
		for i := from; i < to; i++ {
			if e := edges[i]; min(e.Src, e.Dst) < 0 || int(max(e.Src, e.Dst)) >= nodes {
				return fmt.Errorf("%s %d joins nodes %d and %d, but nodes run from 0 to %d", noun, i, e.Src, e.Dst, nodes-1)
			} else if !isQuantity(e.Capacity) {
				return quantityError(noun, i, e.Capacity)
			}
		}
		return nil
	})...)
}

func isQuantity(x float64) bool { return x >= minQuantity && x <= maxQuantity || x == 0 }

func quantityError(noun string, index int, x float64) error {
	return fmt.Errorf("%s %d has the value %g, which must be 0 or between %g and %g", noun, index, x, minQuantity, maxQuantity)
}
