// Package mincut finds a minimum cut of the whole graph, exactly.
//
// It keeps the best cut seen, and contracts edges that no better cut needs to
// cross (contract.go). Where few such edges show, as in a torus, short flows
// finish the job (flows.go). Neither step subtracts large capacities from each
// other, so rounding is relative to the minimum cut.
package mincut

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
	"github.com/cutsql/cutsql/internal/par"
)

// solve adds cuts to t.Found, and returns a lower bound.
func solve(t *search.Task) (lower float64) {
	part, proven := minimum(t.Graph, t.Pool)
	if !proven {
		t.Found.AddUnrefined(t.Judge(part, "contraction"))
		return 0
	}
	least := t.Judge(part, "exact")
	t.Found.AddUnrefined(least)
	if t.KeepProof && least.Objective > 0 {
		t.Certificate = certify(t.Graph, least.Objective)
	}
	if t.Found.Top() > 1 {
		addSubtrees(t, tree.NewForest(graph.Filled[graph.Node](t.Graph.Nodes(), graph.None)))
		for i, count := 0, t.JTrees(); i < count && !t.Pool.Stopped(); i++ {
			addSubtrees(t, t.Forest(i))
		}
	}
	return least.Objective
}

func addSubtrees(t *search.Task, f *tree.Forest) {
	load := f.Loads(t.Graph)
	if top := f.Order[0]; int(f.Size[top]) == len(load) {
		load[top] = math.Inf(1)
	}
	for _, v := range search.BestSubtrees(f, load, t.Found.Bar(), 2*t.Found.Top()) {
		if load[v] < t.Found.Bar() && !t.Pool.Stopped() {
			t.Found.AddUnrefined(t.Judge(f.Side(v), "tree"))
		}
	}
}

// shrinking is a contracted graph that holds a minimum cut, unless best is one.
type shrinking struct {
	g       *graph.Graph
	cluster []graph.Node // for each input node, its node of g
	best    []int32      // on the input nodes
	bound   float64      // the capacity of best
	pool    *par.Pool
}

// minimum returns the best cut found, and whether it is proven minimum.
func minimum(g *graph.Graph, pool *par.Pool) (part []int32, proven bool) {
	s := shrinking{g: g, cluster: graph.NewSets(g.Nodes()), bound: math.Inf(1), pool: pool}
	if component, count := g.Components(nil); count > 1 {
		size := graph.PartWeights(g.Weight, component, count)
		s.cluster = component
		s.record([]graph.Node{graph.Node(slices.Index(size, slices.Min(size)))}, 0)
		return s.best, true
	}
	for before := math.MaxInt; s.g.Nodes() > 1 && s.g.Nodes() < before-before/8; {
		before = s.g.Nodes()
		if !s.contract() {
			return s.best, false
		}
	}
	proven = s.g.Nodes() == 1 || s.finishByFlows()
	return s.best, proven
}

// record makes the cut around these nodes of g the best.
func (s *shrinking) record(side []graph.Node, capacity float64) {
	inside := make([]int32, s.g.Nodes())
	for _, v := range side {
		inside[v] = 1
	}
	s.best, s.bound = make([]int32, len(s.cluster)), capacity
	for v, c := range s.cluster {
		s.best[v] = inside[c]
	}
}

// try records the cut around these nodes of g if it is better than the best.
func (s *shrinking) try(side []graph.Node) {
	part := make([]int32, s.g.Nodes())
	for _, v := range side {
		part[v] = 1
	}
	if capacity := s.g.Cut(part); capacity < s.bound {
		s.record(side, capacity)
	}
}
