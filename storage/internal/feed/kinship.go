package feed

import (
	"math"

	"github.com/cutsql/cutsql/internal/rows"
)

// kinship is the evidence that two columns are the ends of edges.
type kinship struct {
	overlap        float64 // the ids that both have, as a share of those that either has
	ids            int     // that either has
	loops, repeats int     // rows
	graph          bool    // both hold ids, in pairs that mostly differ and are mostly no loops
	wide           bool    // both hold many ids, of which a sample need not share many
	connected      bool    // the pairs join all the ids
	unbroken       bool    // and those are the integers from the least to the greatest
}

func (c *choice) kinship(ends [2]int) (k kinship) {
	a, b := c.profile(ends[0]), c.profile(ends[1])
	if !a.idLike || !b.idLike {
		return k
	}
	n := min(len(a.cells), len(b.cells))
	sets, pairs := idSets{index: map[string]int{}}, map[[2]int]bool{}
	for i := range n {
		u, v := sets.add(a.cells[i]), sets.add(b.cells[i])
		if pairs[[2]int{u, v}] = true; u == v {
			k.loops++
		}
		sets.join(u, v)
	}
	shared, least, greatest := 0, math.Inf(1), math.Inf(-1)
	for id := range sets.index {
		if a.distinct[id] && b.distinct[id] {
			shared++
		}
		x := rows.ParseNumber([]byte(id)) // NaN spreads to both
		least, greatest = min(least, x), max(greatest, x)
	}
	k.ids, k.repeats, k.connected = len(sets.index), n-len(pairs), sets.count == 1
	k.overlap, k.graph = float64(shared)/float64(k.ids), 3*k.loops <= n && 4*len(pairs) >= n
	k.wide = shared > 0 && 16*min(len(a.distinct), len(b.distinct)) >= Rows
	k.unbroken = k.connected && greatest-least == float64(k.ids-1)
	return k
}

// shows reports whether the columns make a graph, with at least this overlap.
func (k kinship) shows(overlap float64) bool {
	return k.graph && k.overlap > 0 && (k.overlap >= overlap || k.wide)
}

// idSets is a union-find with path halving.
type idSets struct {
	index  map[string]int
	parent []int
	count  int
}

func (s *idSets) add(id string) int {
	v, known := s.index[id]
	if !known {
		v = len(s.parent)
		s.index[id], s.parent, s.count = v, append(s.parent, v), s.count+1
	}
	return v
}

func (s *idSets) root(v int) int {
	for ; s.parent[v] != v; v = s.parent[v] {
		s.parent[v] = s.parent[s.parent[v]]
	}
	return v
}

func (s *idSets) join(u, v int) {
	if u, v = s.root(u), s.root(v); u != v {
		s.parent[u], s.count = v, s.count-1
	}
}
