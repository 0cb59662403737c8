package refine

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// fullPartShare is what an edge counts for, if it leads to a part without room.
const fullPartShare = 0.1

// connect leaves each part one piece, if it can. It needs a fresh forest, leaves one,
// and keeps no running totals.
func (r *Refiner) connect() {
	if r.absorbStrays(); r.strays > 0 && r.g.Fixed != nil {
		r.joinFixed()
		r.absorbStrays()
	}
}

// absorbStrays keeps each part's pieces with fixed nodes, or else its heaviest. Every
// other piece joins the neighbouring part that it is most tied to. O(n + m).
func (r *Refiner) absorbStrays() {
	f, g := &r.forest, r.g
	pieces := len(f.first) - 1
	members := func(i int32) []graph.Node { return f.order[f.first[i]:f.first[i+1]] }
	piece, weight, kept := make([]int32, g.Nodes()), make([]float64, pieces), make([]bool, pieces)
	main := graph.Filled[int32](r.goal.Parts(), graph.None)
	for i := range int32(pieces) {
		for _, v := range members(i) {
			piece[v], weight[i], kept[i] = i, weight[i]+g.Weight[v], kept[i] || r.fixed(v)
		}
		if m := &main[r.part[members(i)[0]]]; *m == graph.None || kept[i] || !kept[*m] && weight[i] > weight[*m] {
			*m = i
		}
	}
	room := slices.Clone(r.goal.Max)
	var queue []int32
	for i := range int32(pieces) {
		own := r.part[members(i)[0]]
		if kept[i] = kept[i] || main[own] == i; kept[i] {
			room[own] -= weight[i]
		} else {
			queue = append(queue, i)
		}
	}
	waiting := make([]bool, pieces) // for a neighbour to be kept
	for next := 0; next < len(queue); next++ {
		i := queue[next]
		r.adjacent = r.adjacent[:0]
		for _, v := range members(i) {
			heads, caps := g.Arcs(v)
			for j, u := range heads {
				if p := r.part[u]; kept[piece[u]] {
					if r.connection[p] == 0 {
						r.adjacent = append(r.adjacent, p)
					}
					r.connection[p] += caps[j]
				}
			}
		}
		to, most := int32(graph.None), 0.0
		for _, p := range r.adjacent {
			tie := r.connection[p]
			if room[p] < weight[i] {
				tie *= fullPartShare
			}
			if tie > most || tie == most && room[p] > room[to] {
				to, most = p, tie
			}
		}
		r.clearConnections()
		if waiting[i] = to == graph.None; waiting[i] {
			continue
		}
		kept[i], room[to] = true, room[to]-weight[i]
		for _, v := range members(i) {
			r.part[v] = to
			heads, _ := g.Arcs(v)
			for _, u := range heads {
				if waiting[piece[u]] {
					waiting[piece[u]], queue = false, append(queue, piece[u])
				}
			}
		}
	}
	r.link()
}
