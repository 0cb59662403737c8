package refine

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/internal/par"
)

// leastSeeds is the shortest cut between two parts, in nodes, that is worth a flow.
const leastSeeds = 6

// pair is two adjacent parts, and their nodes that touch each other.
type pair struct {
	parts [2]int32
	seeds []graph.Node
}

// PairFlows is Flows between each two adjacent parts, under a goal that is plain. A corridor
// has depth arcs on each side for each node at its cut. Pairs with no part in common run
// side by side. It reports whether the cut improved.
func (r *Refiner) PairFlows(depth int) (improved bool) {
	r.prepareCorridors()
	corridors := par.Scratch[corridor]{New: func() *corridor { return new(corridor) }}
	for _, matching := range matchings(r.pairs(), len(r.weight)) {
		moves := make([][]move, len(matching))
		r.pool.Each(len(matching), func(i int) {
			if p := matching[i]; !r.pool.Stopped() {
				corridors.With(func(c *corridor) { moves[i] = c.flowCutter(r, p.parts, p.seeds, depth*len(p.seeds)) })
			}
		})
		for _, m := range moves {
			improved = r.apply(m) || improved
		}
	}
	return improved
}

// pairs lists the adjacent parts, those with the longest cuts first.
func (r *Refiner) pairs() []pair {
	first, members := graph.Group(graph.Pick(r.part, r.listed), len(r.weight))
	touching := make([]map[int32][]graph.Node, len(r.weight))
	r.pool.Each(len(touching), func(p int) {
		touching[p] = map[int32][]graph.Node{}
		for _, i := range members[first[p]:first[p+1]] {
			v := r.listed[i]
			heads, _ := r.g.Arcs(v)
			for _, u := range heads {
				if q := r.part[u]; q != int32(p) {
					if nodes := touching[p][q]; len(nodes) == 0 || nodes[len(nodes)-1] != v {
						touching[p][q] = append(nodes, v)
					}
				}
			}
		}
	})
	var pairs []pair
	for p, others := range touching {
		for q, nodes := range others {
			if int32(p) < q && len(nodes)+len(touching[q][int32(p)]) >= leastSeeds {
				pairs = append(pairs, pair{[2]int32{int32(p), q}, append(nodes, touching[q][int32(p)]...)})
			}
		}
	}
	slices.SortFunc(pairs, func(a, b pair) int {
		return cmp.Or(cmp.Compare(len(b.seeds), len(a.seeds)), slices.Compare(a.parts[:], b.parts[:]))
	})
	return pairs
}

// matchings is a greedy edge colouring: each pair joins the first of 64 lists that has neither
// of its parts. A part with more neighbours than that leaves out its last pairs.
func matchings(pairs []pair, parts int) (lists [][]pair) {
	busy := make([]uint64, parts) // a bit for each list that has the part
	for _, p := range pairs {
		if i := bits.TrailingZeros64(^(busy[p.parts[0]] | busy[p.parts[1]])); i < 64 {
			if i == len(lists) {
				lists = append(lists, nil)
			}
			lists[i] = append(lists[i], p)
			busy[p.parts[0]] |= 1 << i
			busy[p.parts[1]] |= 1 << i
		}
	}
	return lists
}
