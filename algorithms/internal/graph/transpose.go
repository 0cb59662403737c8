package graph

import (
	"sort"

	"github.com/cutsql/cutsql/internal/par"
)

// anyEdge is an Edge under any name.
type anyEdge interface {
	~struct {
		Src, Dst Node
		Capacity float64
	}
}

// survey reports whether the edges are canonical, and whether all have one capacity.
// Canonical edges are sorted by (Src, Dst), with Src < Dst, no repeats and no capacity of 0.
func survey[E anyEdge](edges []E, pool *par.Pool) (canonical, equal bool) {
	type finding struct{ disorder, unequal bool }
	canonical, equal = true, true
	for _, f := range par.Map(pool, len(edges), par.Grain, func(from, to int) (f finding) {
		last := Edge{Src: None}
		if from > 0 {
			last = Edge(edges[from-1])
		}
		for _, raw := range edges[from:to] {
			e := Edge(raw)
			if e.Src >= e.Dst || !(e.Capacity > 0) || int64(e.Src)<<32+int64(e.Dst) <= int64(last.Src)<<32+int64(last.Dst) {
				return finding{disorder: true}
			}
			f.unequal, last = f.unequal || e.Capacity != Edge(edges[0]).Capacity, e
		}
		return f
	}) {
		canonical, equal = canonical && !f.disorder, equal && !f.unequal
	}
	return canonical, equal && len(edges) > 0
}

// fromCanonical builds the rows of n nodes in parallel, in O(n + m). A row's arcs to higher
// nodes are a run of the list. Those to lower nodes are first sorted by block of nodes.
func fromCanonical[E anyEdge](n int, edges []E, equal bool, pool *par.Pool) *Graph {
	shift, blocks := par.BlockShift(n)
	runs := par.Split(len(edges), par.Grain)
	start, next := pool.Buckets(runs.Count, blocks, func(run int, sizes []int) {
		from, to := runs.At(run)
		for _, e := range edges[from:to] {
			sizes[Edge(e).Dst>>shift]++
		}
	})
	turned := par.Uncleared[[2]Node](len(edges))
	var turnedCap, caps []float64
	if !equal {
		turnedCap, caps = par.Uncleared[float64](len(edges)), par.Uncleared[float64](2*len(edges))
	}
	pool.Over(runs, func(run, from, to int) {
		next := next[run]
		for _, raw := range edges[from:to] {
			e := Edge(raw)
			at := next[e.Dst>>shift]
			if turned[at], next[e.Dst>>shift] = [2]Node{e.Dst, e.Src}, at+1; !equal {
				turnedCap[at] = e.Capacity
			}
		}
	})
	g := &Graph{Start: make([]Arc, n+1), Head: par.Uncleared[Node](2 * len(edges)), Cap: CapacitiesOf(caps)}
	firstOf := func(v int) int {
		return sort.Search(len(edges), func(i int) bool { return int(Edge(edges[i]).Src) >= v })
	}
	pool.Each(blocks, func(block int) {
		low, high := block<<shift, min(n, (block+1)<<shift)
		first := firstOf(low)
		down, up, end := turned[start[block]:start[block+1]], edges[first:firstOf(high)], g.Start[low+1:high+1]
		for _, e := range down {
			end[int(e[0])-low]++
		}
		for _, e := range up {
			end[int(Edge(e).Src)-low]++
		}
		at := Arc(start[block] + first)
		for i, degree := range end {
			end[i], at = at, at+degree
		}
		add := func(v, u Node) Arc {
			a := end[int(v)-low]
			g.Head[a], end[int(v)-low] = u, a+1
			return a
		}
		for i, e := range down {
			if a := add(e[0], e[1]); !equal {
				caps[a] = turnedCap[start[block]+i]
			}
		}
		for _, e := range up {
			if a := add(Edge(e).Src, Edge(e).Dst); !equal {
				caps[a] = Edge(e).Capacity
			}
		}
	})
	if equal {
		g.Cap = Uniform(Edge(edges[0]).Capacity, g.Start)
	}
	return g
}
