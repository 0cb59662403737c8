package cutmatch

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// trimming is the range of capacities that matter to the problem.
type trimming struct{ floor, ceiling float64 }

// apply returns 0 for a capacity below the range, and the ceiling for one above.
func (t trimming) apply(capacity float64) float64 {
	if capacity < t.floor {
		return 0
	}
	return min(capacity, t.ceiling)
}

// newTrimming is the preprocessing of Theorem 4.8, for any measure. Every feasible
// cut has at least the capacity bottleneck, and one has the given objective, which
// may be +Inf. So all edges below the floor add at most 1/n to a cut, and a cut
// with an edge at the ceiling is worse than the known one.
func newTrimming(p *instance, bottleneck, objective float64) trimming {
	t := trimming{floor: bottleneck / float64(p.Graph.Nodes()) / float64(p.Graph.Edges()+1), ceiling: math.Inf(1)}
	if objective > 0 {
		t.ceiling = objective * graph.Total(p.Measure)
	}
	return t
}

// roughCut is Lemma 4.7. It joins nodes along the widest edges first, until one
// piece is so large that every feasible cut must split it. It returns the edge
// that did so, or 0 if none did, and an order of the nodes in which each piece
// that existed on the way is a run.
//
// The lemma's cut is the larger of the two pieces that this edge joined. That piece
// comes first in the order, so the best prefix is at least as good, and unlike the
// lemma's cut it has the balance that was asked for. It takes O(m log m).
func roughCut(p *instance) (order []graph.Node, bottleneck float64) {
	n := p.Graph.Nodes()
	edges := p.Graph.EdgeList()
	slices.SortFunc(edges, func(a, b graph.Edge) int { return cmp.Compare(b.Capacity, a.Capacity) })
	s := newPieces(p.Measure)
	total, positive := graph.Total(p.Measure), 0
	for _, count := range s.positive {
		positive += int(count)
	}
	for _, e := range edges {
		a, b := s.sets.Find(e.Src), s.sets.Find(e.Dst)
		if a == b {
			continue
		}
		if head := s.join(a, b); int(s.positive[head]) == positive || p.MinSide > 0 && total-s.measure[head] < p.MinSide {
			bottleneck = e.Capacity
			break
		}
	}
	var heads []graph.Node
	for v := range graph.Node(n) {
		if s.sets[v] == v {
			heads = append(heads, v)
		}
	}
	slices.SortStableFunc(heads, func(a, b graph.Node) int { return cmp.Compare(s.measure[b], s.measure[a]) })
	order = make([]graph.Node, 0, n)
	for _, head := range heads {
		for v := head; v != graph.None; v = s.next[v] {
			order = append(order, v)
		}
	}
	return order, bottleneck
}

// pieces are sets of nodes, each a list that starts at the node that stands for it.
type pieces struct {
	sets       graph.Sets
	next, last []graph.Node
	measure    []float64
	positive   []int32 // how many nodes have some measure
}

func newPieces(measure []float64) pieces {
	n := len(measure)
	s := pieces{graph.NewSets(n), graph.Filled[graph.Node](n, graph.None), graph.NewSets(n), slices.Clone(measure), make([]int32, n)}
	for v, m := range measure {
		if m > 0 {
			s.positive[v] = 1
		}
	}
	return s
}

// join appends the lighter piece to the heavier, and returns the result.
func (s pieces) join(a, b graph.Node) graph.Node {
	if s.measure[a] < s.measure[b] {
		a, b = b, a
	}
	s.sets[b], s.next[s.last[a]], s.last[a] = a, b, s.last[b]
	s.measure[a] += s.measure[b]
	s.positive[a] += s.positive[b]
	return a
}
