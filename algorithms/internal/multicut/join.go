package multicut

import (
	"cmp"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// joiner merges nodes into parts, but never the two ends of a pair. Whatever the
// order of the edges offered to it, it ends with a multicut that needs each edge
// that it refused.
type joiner struct {
	pairs *graph.Graph
	sets  graph.Sets
	ends  []int32      // for each set, how many ends of pairs it holds
	next  []graph.Node // a ring through the nodes of each set that have pairs
	apart map[[2]graph.Node]bool
}

func newJoiner(pairs *graph.Graph) *joiner {
	n := pairs.Nodes()
	j := &joiner{pairs: pairs, sets: graph.NewSets(n), ends: make([]int32, n), next: graph.NewSets(n), apart: map[[2]graph.Node]bool{}}
	for v := range j.ends {
		j.ends[v] = pairs.Degree(graph.Node(v))
	}
	return j
}

// join merges the sets of a and b if it may, at the cost of the smaller's pairs.
func (j *joiner) join(a, b graph.Node) {
	small, large := j.sets.Find(a), j.sets.Find(b)
	if j.ends[small] > j.ends[large] || j.ends[small] == j.ends[large] && small < large {
		small, large = large, small
	}
	if small == large {
		return
	}
	if j.ends[small] > 0 {
		if key := [2]graph.Node{small, large}; j.apart[key] || j.holdsPair(small, large) {
			j.apart[key] = true
			return
		}
		j.next[small], j.next[large] = j.next[large], j.next[small]
	}
	j.sets[small] = large
	j.ends[large] += j.ends[small]
}

func (j *joiner) holdsPair(small, large graph.Node) bool {
	for v := j.next[small]; ; v = j.next[v] {
		partners, _ := j.pairs.Arcs(v)
		if slices.ContainsFunc(partners, func(u graph.Node) bool { return j.sets.Find(u) == large }) {
			return true
		}
		if v == small {
			return false
		}
	}
}

// joinHeaviestFirst offers the edges, which it sorts, and returns the parts.
func joinHeaviestFirst(pairs *graph.Graph, edges []graph.Edge) []int32 {
	slices.SortFunc(edges, func(a, b graph.Edge) int {
		if a.Capacity != b.Capacity {
			return cmp.Compare(b.Capacity, a.Capacity)
		}
		return cmp.Or(cmp.Compare(a.Src, b.Src), cmp.Compare(a.Dst, b.Dst))
	})
	j := newJoiner(pairs)
	for _, e := range edges {
		j.join(e.Src, e.Dst)
	}
	part, _ := j.sets.Labels()
	return part
}

// makeMinimal returns a multicut, no heavier than part, whose parts are connected and
// numbered without holes, and in which no cut edge is needless.
func makeMinimal(g, pairs *graph.Graph, part []int32) []int32 {
	piece, count := g.Components(part)
	merged := joinHeaviestFirst(pairs.Contract(piece, count, nil), g.Contract(piece, count, nil).EdgeList())
	for v, p := range piece {
		piece[v] = merged[p]
	}
	return piece
}
