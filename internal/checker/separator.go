package checker

import (
	"math"
	"slices"
)

// splitFlow bounds a separator of terminals. Each node v becomes an arc of its weight from
// 2v to 2v+1, and each edge two arcs that no cut holds. The separator's arcs are then a cut.
func (in *instance) splitFlow(r *reader) float64 {
	split := Problem{Kind: Multiway, Directed: true, Weights: make([]float64, 2*in.n), Terminals: make([][]int32, 2)}
	for v := range int32(in.n) {
		split.Edges = append(split.Edges, Edge{2 * v, 2*v + 1, in.mass[v]})
		for _, a := range in.arcs[v] {
			split.Edges = append(split.Edges, Edge{2*v + 1, 2 * a.head, mostQuantity})
		}
		if l := in.label[v]; l != none {
			split.Terminals[l] = append(split.Terminals[l], 2*v+1-l)
		}
	}
	inner, _ := newInstance(split) // which is in range
	return inner.flow(r)
}

// bisections bounds a balanced separator. It reads a slack, new capacities, and a bound on
// the bisections that have so much slack. A separator within the slack may join either
// side, which gives two such bisections. They cut only its edges, and each at most once.
func (in *instance) bisections(r *reader) float64 {
	kind := byte(r.upTo(math.MaxUint8))
	if kind == 0 {
		return in.heavyComponent()
	}
	slack := r.float()
	halves := Problem{Kind: Partition, Parts: 2, Weights: in.mass, Limit: min(addUp(in.Limit, slack), mostQuantity), Edges: in.edgeList()}
	for i := range halves.Edges {
		halves.Edges[i].Capacity = r.float()
	}
	inner, err := newInstance(halves)
	if err != nil || halves.Limit == mostQuantity {
		r.fail("has a number that does not fit the graph")
		return 0
	}
	perWeight := 1.0 // bounds half the capacity at a node, over its weight
	for v, volume := range inner.volumes() {
		if volume > 2*in.mass[v] {
			perWeight = max(perWeight, above(volume/(2*in.mass[v])))
		}
	}
	capacity, _ := inner.follow(r, kind)
	if !(capacity < math.Inf(1)) {
		return capacity
	}
	capacity, _ = inner.raise(max(0, capacity))
	return max(in.heavyComponent(), min(slack, below(capacity/perWeight)))
}

// heavyComponent bounds a separator, which holds a node of any component above the limit.
func (in *instance) heavyComponent() (bound float64) {
	seen := make([]bool, in.n)
	for first := range int32(in.n) {
		var masses []float64
		for stack := []int32{first}; len(stack) > 0; {
			v := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; !seen[v] {
				seen[v], masses = true, append(masses, in.mass[v])
				for _, a := range in.arcs[v] {
					stack = append(stack, a.head)
				}
			}
		}
		if total(masses).high > in.Limit && nearestSum(masses) > in.Limit {
			bound = max(bound, slices.Min(masses))
		}
	}
	return bound
}
