package initial

import (
	"cmp"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
)

// Components puts whole components of g in the parts, which cuts nothing but may
// break the limits. It returns nil if there are fewer components than parts.
func Components(g *graph.Graph, goal constraint.Goal) []int32 {
	component, count := g.Components(nil)
	if count < goal.Parts() {
		return nil
	}
	part := LeastLoaded(graph.PartWeights(g.Weight, component, count), goal.Max)
	for v, c := range component {
		component[v] = part[c]
	}
	return component
}

// Packings places the nodes by their weights alone, in two ways. Either may break
// the limits.
func Packings(g *graph.Graph, goal constraint.Goal) [][]int32 {
	return [][]int32{LeastLoaded(g.Weight, goal.Max), firstFit(g.Weight, goal.Max)}
}

func heaviestFirst(weight []float64) []int32 {
	order := graph.NewSets(len(weight))
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(weight[b], weight[a]) })
	return order
}

// LeastLoaded is Graham's longest-processing-time rule: each item, heaviest first,
// goes to the largest empty part, or else that with the most room. O(n log n).
func LeastLoaded(weight, limits []float64) []int32 {
	part, roomiest, largest := make([]int32, len(weight)), graph.NewHeap(len(limits)), heaviestFirst(limits)
	for i, item := range heaviestFirst(weight) {
		var key float64
		if i < len(limits) {
			part[item], key = largest[i], limits[largest[i]]-limits[largest[0]]
		} else {
			part[item], key = roomiest.Top()
		}
		roomiest.Set(part[item], key-weight[item])
	}
	return part
}

// firstFit is first-fit decreasing: each item, heaviest first, goes to the first part
// with room, or else the last. O(n log n + nk).
func firstFit(weight, limits []float64) []int32 {
	part, left := make([]int32, len(weight)), heaviestFirst(weight)
	for p, room := range limits {
		left = slices.DeleteFunc(left, func(item int32) bool {
			part[item] = int32(p)
			if weight[item] > room {
				return false
			}
			room -= weight[item]
			return true
		})
	}
	return part
}

// inOrder puts runs of items, of about equal weight, in the parts.
func inOrder(weight []float64, parts int) []int32 {
	part, share, before := make([]int32, len(weight)), graph.Total(weight)/float64(parts), 0.0
	for item, w := range weight {
		if share > 0 {
			part[item] = int32(min(float64(parts-1), (before+w/2)/share))
		}
		before += w
	}
	return part
}
