package algorithms

import (
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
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

// Edge joins two nodes, which are numbered from 0, in both directions. In a
// list of demands, Capacity is the amount to be carried.
type Edge struct {
	Src, Dst int32
	Capacity float64
}

// Graph is an undirected graph with capacities and node weights. It never
// changes, and is safe for concurrent use.
type Graph struct{ arrays *graph.Graph }

// NewGraph builds a graph of at least two nodes. Parallel edges are summed, and
// loops are ignored. weights has one entry for each node, or is nil for all 1.
// Capacities and weights are 0, or between 1e-60 and 1e60. The graph keeps
// neither slice. Edges sorted by (Src, Dst), with Src < Dst, build fastest.
func NewGraph(nodes int, edges []Edge, weights []float64) (*Graph, error) {
	switch {
	case nodes < 2:
		return nil, fmt.Errorf("a cut needs at least two nodes, and the graph has %d", nodes)
	case nodes > maxNodes:
		return nil, fmt.Errorf("the graph has %d nodes, and the limit is %d", nodes, maxNodes)
	case weights != nil && len(weights) != nodes:
		return nil, fmt.Errorf("there are %d weights for %d nodes", len(weights), nodes)
	}
	if err := checkEdges(nodes, edges, "edge"); err != nil {
		return nil, err
	}
	for v, w := range weights {
		if !isQuantity(w) {
			return nil, quantityError("node", v, w)
		}
	}
	return &Graph{graph.Build(nodes, edges, slices.Clone(weights))}, nil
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
	for i, e := range edges {
		if min(e.Src, e.Dst) < 0 || int(max(e.Src, e.Dst)) >= nodes {
			return fmt.Errorf("%s %d joins nodes %d and %d, but nodes run from 0 to %d", noun, i, e.Src, e.Dst, nodes-1)
		}
		if !isQuantity(e.Capacity) {
			return quantityError(noun, i, e.Capacity)
		}
	}
	return nil
}

func isQuantity(x float64) bool { return x >= minQuantity && x <= maxQuantity || x == 0 }

func quantityError(noun string, index int, x float64) error {
	return fmt.Errorf("%s %d has the value %g, which must be 0 or between %g and %g", noun, index, x, minQuantity, maxQuantity)
}
