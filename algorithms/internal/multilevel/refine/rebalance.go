package refine

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// rebalance moves nodes out of overweight parts into parts with room, those
// that lose least for their weight first.
func (r *Refiner) rebalance() {
	if r.WideBoundary() {
		r.listAll()
	}
	if r.constrained {
		r.auction(0)
		return
	}
	if r.unload(); r.Score().Excess > 0 && len(r.listed) < r.g.Nodes() {
		r.listAll()
		r.unload()
	}
}

func (r *Refiner) unload() {
	queue := r.queue(0)
	room := graph.NewHeap(len(r.weight))
	overweight := 0
	over := func(p int32) bool { return r.goal.Excess(p, r.weight[p]) > 0 }
	for p := range int32(len(r.weight)) {
		room.Set(p, r.goal.Max[p]-r.weight[p])
		if over(p) {
			overweight++
		}
	}
	offer := func(v graph.Node) {
		if r.g.Weight[v] > 0 && over(r.part[v]) {
			queue.Set(v, r.node[v].gain/r.g.Weight[v])
		}
	}
	for _, v := range r.listed {
		offer(v)
	}
	for overweight > 0 && queue.Len() > 0 {
		v, key := queue.Pop()
		from := r.part[v]
		if !over(from) || r.count[from] == 1 {
			continue
		}
		roomiest, _ := room.Top()
		to, gain := r.bestMove(v, roomiest)
		if to == graph.None {
			continue
		}
		if rate := gain / r.g.Weight[v]; rate < key {
			queue.Set(v, rate)
			continue
		}
		if r.move(v, to); !over(from) {
			overweight--
		}
		room.Set(from, r.goal.Max[from]-r.weight[from])
		room.Set(to, r.goal.Max[to]-r.weight[to])
		heads, _ := r.g.Arcs(v)
		for _, u := range heads {
			if len(r.weight) == 2 || r.g.Degree(u) <= hubDegree {
				offer(u)
			}
		}
	}
	queue.Clear()
}

// fillEmptyParts gives each empty part the node that costs least to move.
func (r *Refiner) fillEmptyParts() {
	if !slices.Contains(r.count, 0) {
		return
	}
	queue := r.queue(0)
	for p := range int32(len(r.count)) {
		if r.count[p] == 0 && queue.Len() == 0 {
			r.listAll()
			for _, v := range r.listed {
				queue.Set(v, r.node[v].gain)
			}
		}
		for r.count[p] == 0 && queue.Len() > 0 {
			if v, _ := queue.Pop(); r.mayLeave(v) {
				r.move(v, p)
			}
		}
	}
	queue.Clear()
}
