package multilevel

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/refine"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// packComponents deals whole components to the parts, which cuts nothing. It
// reports whether that is allowed and no further cuts are wanted.
func packComponents(t *search.Task, weight []float64, parts int) bool {
	component, count := t.Graph.Components(nil)
	if count < parts {
		return false
	}
	part := spread(graph.PartWeights(weight, component, count), parts)
	for v, c := range component {
		component[v] = part[c]
	}
	t.Found.AddUnrefined(t.Judge(component, "components"))
	return t.Found.Bar() == 0
}

// packNodes is the last resort where node weights leave so little room that the
// search found no allowed cut: it packs the nodes by weight alone, and refines that.
func (p *population) packNodes() {
	t := p.task
	if !math.IsInf(t.Found.Best(), 1) {
		return
	}
	c := p.newCycle(p.seed.For("pack"))
	for _, part := range [][]int32{spread(p.g.Weight, len(p.goal.Max)), fill(p.g.Weight, p.goal.Max)} {
		t.Found.AddUnrefined(t.Judge(slices.Clone(part), "packing"))
		if t.Refine {
			c.refiner.Load(p.g, p.goal, refine.Cut{Part: part})
			c.improve(p.g)
			p.rank(c.polish(c.refiner.Cut()), "packing")
		}
	}
}

func heaviestFirst(weight []float64) []int32 {
	order := graph.NewSets(len(weight))
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(weight[b], weight[a]) })
	return order
}

// spread puts each item, heaviest first, in an empty part or else the lightest.
func spread(weight []float64, parts int) []int32 {
	part, lightest := make([]int32, len(weight)), graph.NewHeap(parts)
	for i, item := range heaviestFirst(weight) {
		p, key := int32(i), 0.0
		if i >= parts {
			p, key = lightest.Top()
		}
		part[item] = p
		lightest.Set(p, key-weight[item])
	}
	return part
}

// fill puts each item, heaviest first, in the first part with room, or else the last.
func fill(weight, limits []float64) []int32 {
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
