package layout

import (
	"cmp"
	"slices"
)

const none = -1

// Coarsen merges neighbours into at most limit clusters of like size. Nodes of
// different groups stay apart for as long as that lets the graph shrink.
func (g Graph) Coarsen(group []int32, limit int) (cluster []int32, count int) {
	cluster = Identity(len(g.Size))
	for len(g.Size) > max(limit, 1) {
		pair, pairs := g.pairUp(group, limit)
		merged := make([]int32, pairs)
		if !g.stalled(pairs, limit) {
			for v, p := range pair {
				merged[p] = group[v]
			}
		}
		for v, c := range cluster {
			cluster[v] = pair[c]
		}
		g, group = g.Contract(pair, pairs), merged
	}
	return cluster, len(g.Size)
}

// stalled reports whether a round that leaves count clusters gained too little.
func (g Graph) stalled(count, floor int) bool { return count > floor && count > len(g.Size)*19/20 }

// pairUp merges nodes of one group two by two, the smallest first, until only
// floor clusters are left. A node whose neighbours are all taken pairs with
// another that favours the same one, so that stars and lone nodes shrink too,
// and as a last resort with any of its group.
func (g Graph) pairUp(group []int32, floor int) (cluster []int32, count int) {
	order := Identity(len(g.Size))
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(g.Size[a], g.Size[b]) })
	at := g.Adjacency()
	mate := Identity(len(g.Size))
	count = len(g.Size)
	join := func(a, b int32) { mate[a], mate[b], count = b, a, count-1 }
	for _, v := range order {
		if mate[v] != v || count <= floor {
			continue
		}
		if u := g.favourite(at[v], func(u int32) bool { return mate[u] == u && group[u] == group[v] }); u != none {
			join(u, v)
		}
	}
	joinAlike := func(likeness func(v int32) int32) {
		waiting := map[[2]int32]int32{}
		for _, v := range order {
			if mate[v] != v || count <= floor {
				continue
			}
			key := [2]int32{group[v], likeness(v)}
			if u, ok := waiting[key]; ok {
				join(u, v)
				delete(waiting, key)
			} else {
				waiting[key] = v
			}
		}
	}
	joinAlike(func(v int32) int32 { return g.favourite(at[v], func(int32) bool { return true }) })
	if g.stalled(count, floor) {
		joinAlike(func(int32) int32 { return none })
	}
	return numberPairs(mate), count
}

// favourite is the allowed neighbour with the most weight for its size, or none.
func (g Graph) favourite(links []Link, allowed func(int32) bool) int32 {
	best, most := int32(none), 0.0
	for _, l := range links {
		if pull := l.Weight / g.Size[l.B]; pull > most && allowed(l.B) {
			best, most = l.B, pull
		}
	}
	return best
}

func numberPairs(mate []int32) []int32 {
	cluster := make([]int32, len(mate))
	var count int32
	for v, u := range mate {
		if int(u) >= v {
			cluster[v], cluster[u] = count, count
			count++
		}
	}
	return cluster
}
