package problem

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Constrained values a cut whose objective is its capacity, if it is allowed.
func Constrained(g *graph.Graph, part []int32, allowed bool) search.Value {
	capacity := g.Cut(part)
	if !allowed {
		return search.Forbidden(capacity)
	}
	return search.Value{Capacity: capacity, Objective: capacity}
}

// AllUsed reports whether each of the parts holds a node.
func AllUsed(part []int32, parts int) bool {
	used := make([]bool, parts)
	for _, p := range part {
		if !used[p] {
			used[p] = true
			if parts--; parts == 0 {
				return true
			}
		}
	}
	return false
}

// RenumberInterchangeable numbers parts whose numbers mean nothing, in the order
// of their first nodes, except that of two parts 1 is the lighter.
func RenumberInterchangeable(g *graph.Graph, part []int32, parts int) {
	if graph.Renumber(part, parts) != 2 {
		return
	}
	if weights := graph.PartWeights(g.Weight, part, 2); weights[0] < weights[1] {
		for v := range part {
			part[v] ^= 1
		}
	}
}
