package demand

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/digraph"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/traffic"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// screen prices the cuts of the index's trees for any matrix and any failure. The
// trees know neither, so a matrix takes one pass over its pairs for each tree, and
// a failure one over the nodes.
type screen struct {
	trees    []*tree.Forest
	capacity []digraph.Sides // on each tree
	usable   *digraph.Graph

	links []graph.Edge // traffic.Links, with the capacity that demands can use
	hops  []float64    // of those, for the search for routes
}

func newScreen(t *search.Task, w ways) *screen {
	s := &screen{trees: indexTrees(t), usable: w.usable, links: make([]graph.Edge, len(w.traffic.Links)), hops: traffic.Hops(w.traffic.Capacities())}
	s.capacity = make([]digraph.Sides, len(s.trees))
	t.Pool.Each(len(s.trees), func(i int) { s.capacity[i] = w.usable.AtSubtrees(s.trees[i]) })
	for e, capacity := range spread(make([]float64, len(s.links)), w.traffic.Links, w.usable.List()) {
		s.links[e] = graph.Edge{Src: w.traffic.Links[e].Src, Dst: w.traffic.Links[e].Dst, Capacity: capacity}
	}
	return s
}

// indexTrees returns a forest of each j-tree, and the forest of single nodes.
func indexTrees(t *search.Task) []*tree.Forest {
	trees := make([]*tree.Forest, t.JTrees())
	t.Pool.Each(len(trees), func(i int) { trees[i] = t.Forest(i) })
	return append(trees, tree.NewForest(graph.Filled[graph.Node](t.Graph.Nodes(), graph.None)))
}

// price returns a matrix's demands on each tree.
func (s *screen) price(matrix []graph.Edge) []digraph.Sides {
	demands := digraph.Build(s.usable.Nodes(), matrix, s.usable.Weight, s.usable.Directed)
	sides := make([]digraph.Sides, len(s.trees))
	for i, f := range s.trees {
		sides[i] = demands.AtSubtrees(f)
	}
	return sides
}

// best proposes the tightest cut of all the trees, once some links and some pairs are lost.
func (s *screen) best(demands []digraph.Sides, lostLinks, lostPairs []graph.Edge, scratch *[2]digraph.Sides) proposal {
	best := proposal{objective: math.Inf(1)}
	for i, f := range s.trees {
		capacity, demand := s.without(f, s.capacity[i], lostLinks, &scratch[0]), s.without(f, demands[i], lostPairs, &scratch[1])
		for v := range graph.Node(len(f.Parent)) {
			if objective, part := cheaperWayAt(capacity, demand, v); clearlyBelow(objective, best.objective) {
				best = proposal{side: f.Subtree(v), part: part, objective: objective}
			}
		}
	}
	return best
}

// without takes each lost edge from the subtrees that it leaves or enters, which
// are those on the tree's path between its ends.
func (s *screen) without(f *tree.Forest, whole digraph.Sides, lost []graph.Edge, rest *digraph.Sides) digraph.Sides {
	if len(lost) == 0 {
		return whole
	}
	rest.Out, rest.In = append(rest.Out[:0], whole.Out...), append(rest.In[:0], whole.In...)
	climb := func(from, to graph.Node, amount float64, left, all []float64) {
		for v := from; v != graph.None && !f.Below(to, v); v = f.Parent[v] {
			if left[v] -= amount; left[v] < 1e-10*all[v] {
				left[v] = 0
			}
		}
	}
	for _, e := range lost {
		climb(e.Src, e.Dst, e.Capacity, rest.Out, whole.Out)
		climb(e.Dst, e.Src, e.Capacity, rest.In, whole.In)
		if !s.usable.Directed {
			climb(e.Dst, e.Src, e.Capacity, rest.Out, whole.Out)
			climb(e.Src, e.Dst, e.Capacity, rest.In, whole.In)
		}
	}
	return *rest
}
