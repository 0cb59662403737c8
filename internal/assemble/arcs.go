package assemble

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
)

func compareEnds(a, b algorithms.Edge) int {
	return cmp.Compare(int64(a.Src)<<32|int64(a.Dst), int64(b.Src)<<32|int64(b.Dst))
}

// few reports whether so many rows sort faster by comparison than by a pass over n nodes.
func few(rows, n int) bool { return rows < n/16 }

// mergeArcs is merge for rows with a direction. It returns one arc for each
// ordered pair, sorted.
func (p *pairs) mergeArcs(n int, keepMax bool) ([]algorithms.Edge, tally) {
	defer func() { *p = pairs{} }()
	if p.isMerged(true) {
		return p.whole(), tally{}
	}
	edges := p.sorted(n)
	arcs := edges[:0]
	for from, to := 0, 0; from < len(edges); from = to {
		low, high := edges[from].Src, edges[from].Dst
		var sum [2]float64
		var given [2]bool
		for ; to < len(edges) && edges[to].Src == low && edges[to].Dst == high; to++ {
			turned := math.Float64bits(edges[to].Capacity) >> 63
			if keepMax {
				sum[turned] = 0
			}
			sum[turned], given[turned] = sum[turned]+math.Abs(edges[to].Capacity), true
		}
		if given[0] {
			arcs = append(arcs, algorithms.Edge{Src: low, Dst: high, Capacity: sum[0]})
		}
		if given[1] {
			arcs = append(arcs, algorithms.Edge{Src: high, Dst: low, Capacity: sum[1]})
		}
	}
	return bySource(arcs, n), tally{loops: p.len - len(edges), repeats: len(edges) - len(arcs)}
}

// bySource returns a sorted copy of arcs that are in the order of their lower
// and then their higher end. Each node's arcs are thus in order already, and a
// stable counting sort is enough.
func bySource(arcs []algorithms.Edge, n int) []algorithms.Edge {
	sorted := make([]algorithms.Edge, len(arcs))
	if few(len(arcs), n) {
		copy(sorted, arcs)
		slices.SortFunc(sorted, compareEnds)
		return sorted
	}
	next := make([]int32, n+1)
	for _, a := range arcs {
		next[a.Src+1]++
	}
	for v := range n {
		next[v+1] += next[v]
	}
	for _, a := range arcs {
		sorted[next[a.Src]] = a
		next[a.Src]++
	}
	return sorted
}

// bothDirections adds up the two arcs of each pair. It shares no memory with them.
func bothDirections(arcs []algorithms.Edge, n int) []algorithms.Edge {
	list := pairs{chunks: [][]algorithms.Edge{arcs}, len: len(arcs)}
	if list.isMerged(false) {
		return slices.Clone(arcs)
	}
	edges, _ := list.merge(n, false)
	return edges
}

// sumOf adds up sorted lists, by halves, in O(rows · log lists) at worst. It
// shares no memory with them.
func sumOf(lists [][]algorithms.Edge) []algorithms.Edge {
	if len(lists) == 1 {
		return append([]algorithms.Edge{}, lists[0]...)
	}
	a, b := sumOf(lists[:len(lists)/2]), sumOf(lists[len(lists)/2:])
	sum := make([]algorithms.Edge, 0, max(len(a), len(b)))
	for len(a) > 0 && len(b) > 0 {
		switch order := compareEnds(a[0], b[0]); {
		case order < 0:
			sum, a = append(sum, a[0]), a[1:]
		case order > 0:
			sum, b = append(sum, b[0]), b[1:]
		default:
			a[0].Capacity += b[0].Capacity
			sum, a, b = append(sum, a[0]), a[1:], b[1:]
		}
	}
	return append(append(sum, a...), b...)
}
