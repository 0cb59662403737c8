package refine

import "github.com/cutsql/cutsql/algorithms/internal/graph"

// FM runs up to passes passes of Fiduccia and Mattheyses' local search: move the best
// node, even at a loss, until patience moves in a row have not beaten the best cut
// seen, and go back to that. It restores the limits first, if it can. A pass costs
// O(log n) for each edge of a moved node.
func (r *Refiner) FM(passes, patience int) {
	pass := r.twoWayPass
	if len(r.weight) > 2 {
		pass = r.kWayPass
	}
	r.fillEmptyParts()
	if r.Score().Excess > 0 {
		r.rebalance()
	}
	for range passes {
		before := r.Score()
		r.pass++
		pass(patience)
		// Stop once a pass gains less than a thousandth.
		before.Objective *= 1 - 1e-3
		if !r.Score().Better(before) || r.pool.Stopped() {
			break
		}
	}
}

// movesAfterDeadline is how long a pass may be once time is up.
const movesAfterDeadline = 2000

// goesOn reports whether a pass, whose best cut came after keep moves, tries another.
func (r *Refiner) goesOn(keep, patience int) bool {
	return len(r.moves)-keep <= patience && (len(r.moves) < movesAfterDeadline || !r.pool.Stopped())
}

// twoWayPass lets a side go one node over its limit, and then takes from it, so
// that a cut that sits on the limit can still swap nodes.
func (r *Refiner) twoWayPass(patience int) {
	limit, price := r.terms()
	queue := [2]*graph.Heap{r.queue(0), r.queue(1)}
	bias := [2]float64{price[0] - price[1], price[1] - price[0]}
	offer := func(v graph.Node) {
		side := r.part[v]
		queue[side].Set(v, r.node[v].gain+bias[side]*r.g.Weight[v])
	}
	r.listBoundary()
	r.random.Shuffle(r.listed)
	for _, v := range r.listed {
		offer(v)
	}
	best, keep := r.Score(), 0
	for r.goesOn(keep, patience) {
		from := r.nextSide(queue, limit)
		if queue[from].Len() == 0 {
			break
		}
		v, _ := queue[from].Pop()
		if r.count[from] == 1 || r.constrained && !r.mayCross(v) {
			continue
		}
		r.try(v, 1-from)
		if score := r.Score(); score.Better(best) {
			best, keep = score, len(r.moves)
		}
		heads, _ := r.g.Arcs(v)
		for _, u := range heads {
			if r.node[u].stamp != r.pass {
				offer(u)
			}
		}
	}
	r.undo(keep)
	queue[0].Clear()
	queue[1].Clear()
}

func (r *Refiner) nextSide(queue [2]*graph.Heap, limit []float64) int32 {
	over := [2]float64{r.weight[0] - limit[0], r.weight[1] - limit[1]}
	for _, l := range r.further() {
		for side := range over {
			over[side] = max(over[side], (l.sum[side]-l.max[side])*l.unit)
		}
	}
	var fuller int32
	if over[1] > over[0] {
		fuller = 1
	}
	if over[fuller] > 0 || queue[1-fuller].Len() == 0 {
		return fuller
	}
	if queue[fuller].Len() > 0 {
		_, own := queue[fuller].Top()
		if _, other := queue[1-fuller].Top(); own >= other {
			return fuller
		}
	}
	return 1 - fuller
}
