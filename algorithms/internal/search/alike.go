package search

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// alike reports whether two cuts are near duplicates: few nodes change part
// between them, or most of the capacity of each crosses in the other too.
func alike(g *graph.Graph, a, b []int32) bool {
	movedA, outsideA := moved(a, b)
	movedB, outsideB := moved(b, a)
	if near(max(movedA, movedB), max(outsideA, outsideB)) {
		return true
	}
	var both, either float64
	for v := range graph.Node(g.Nodes()) {
		heads, caps := g.Arcs(v)
		for i, u := range heads {
			inA, inB := a[u] != a[v], b[u] != b[v]
			if inA || inB {
				either += caps[i]
			}
			if inA && inB {
				both += caps[i]
			}
		}
	}
	return both > either/2
}

// near reports whether a cut that sets size nodes apart is still the same cut
// with this many nodes moved: one, or up to a third.
func near(moved, size int) bool { return moved <= max(1, size/3) }

// moved counts the nodes that do not follow the majority of their part of a
// into a part of b of its own, and the nodes outside the largest part of a.
func moved(a, b []int32) (changed, outside int) {
	partsA, partsB := int(slices.Max(a))+1, int(slices.Max(b))+1
	first, members := graph.Group(a, partsA)
	count := make([]int, partsB)
	taken := make([]int, partsB) // the most nodes that one part of a sends to each part of b
	largest := 0
	for p := range partsA {
		nodes := members[first[p]:first[p+1]]
		largest = max(largest, len(nodes))
		var majority int32
		for _, v := range nodes {
			if count[b[v]]++; count[b[v]] > count[majority] {
				majority = b[v]
			}
		}
		taken[majority] = max(taken[majority], count[majority])
		for _, v := range nodes {
			count[b[v]] = 0
		}
	}
	changed = len(a)
	for _, stay := range taken {
		changed -= stay
	}
	return changed, len(a) - largest
}
