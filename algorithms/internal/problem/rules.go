package problem

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/internal/par"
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
func RenumberInterchangeable(g *graph.Graph, part []int32, parts int, pool *par.Pool) {
	number, count := graph.Filled[int32](parts, graph.None), int32(0)
	for v := 0; v < len(part) && int(count) < parts; v++ {
		if p := part[v]; number[p] == graph.None {
			number[p], count = count, count+1
		}
	}
	if count == 2 {
		first, second := slices.Index(number, 0), slices.Index(number, 1)
		if weights := graph.PartWeightsOn(pool, g.Weight, part, parts); weights[first] < weights[second] {
			number[first], number[second] = 1, 0
		}
	}
	pool.Over(par.Split(len(part), par.Grain), func(_, from, to int) {
		for v := from; v < to; v++ {
			part[v] = number[part[v]]
		}
	})
}
