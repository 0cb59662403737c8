package refine

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// tally is scratch space for one node's capacity to each part.
type tally struct {
	connection []float64
	adjacent   []int32 // the parts that it has any to
}

// countConnections fills the tally for v, in O(degree). Call clearConnections afterwards.
func (t *tally) countConnections(g *graph.Graph, part []int32, v graph.Node) {
	heads, caps := g.Arcs(v)
	connection, adjacent, used := t.connection, graph.Resized(t.adjacent, len(heads)), 0
	for i, u := range heads {
		p := part[u]
		if adjacent[used] = p; math.Float64bits(connection[p]) == 0 {
			used++
		}
		connection[p] += caps[i]
	}
	t.adjacent = adjacent[:used]
}

func (t *tally) clearConnections() {
	for _, p := range t.adjacent {
		t.connection[p] = 0
	}
}

func (r *Refiner) fits(v graph.Node, part int32) bool {
	return r.goal.Excess(part, r.weight[part]+r.g.Weight[v]) == 0
}

// bestMove returns the neighbouring part with room that v gains most by joining,
// else fallback if that has room, else graph.None.
func (r *Refiner) bestMove(v graph.Node, fallback int32) (to int32, gain float64) {
	if r.constrained {
		return r.bestAllowedMove(v)
	}
	r.countConnections(r.g, r.part, v)
	own, most := r.part[v], math.Inf(-1)
	to = graph.None
	if fallback != graph.None && fallback != own && r.fits(v, fallback) {
		to, most = fallback, r.connection[fallback]
	}
	for _, p := range r.adjacent {
		if p != own && (r.connection[p] > most || r.connection[p] == most && r.weight[p] < r.weight[to]) && r.fits(v, p) {
			to, most = p, r.connection[p]
		}
	}
	gain = most - r.connection[own]
	r.clearConnections()
	return to, gain
}

// kWayPass is one pass of k-way FM with lazy gains. It keys each node by a bound on
// its gain, which a neighbour's move raises in constant time. The true gain is counted
// when the node comes up.
func (r *Refiner) kWayPass(patience int) {
	queue := r.queue(0)
	r.listBoundary()
	r.random.Shuffle(r.listed)
	for _, v := range r.listed {
		queue.Set(v, r.node[v].gain)
	}
	r.passPrice = r.movePrice()
	best, keep := r.capacity+r.moveCost(), 0
	for queue.Len() > 0 && r.goesOn(keep, patience) {
		v, key := queue.Pop()
		from := r.part[v]
		to, gain := r.bestMove(v, graph.None)
		if to == graph.None || r.count[from] == 1 {
			continue
		}
		if gain < key {
			queue.Set(v, gain)
			continue
		}
		if !r.mayLeave(v) {
			continue
		}
		r.try(v, to)
		if cost := r.capacity + r.moveCost(); cost <= best {
			best, keep = cost, len(r.moves)
		}
		heads, caps := r.g.Arcs(v)
		for i, u := range heads {
			if entry := r.node[u]; entry.stamp != r.pass && r.part[u] != to {
				if queue.Has(u) {
					queue.Set(u, min(entry.gain, queue.Key(u)+2*caps[i]))
				} else if r.g.Degree(u) <= hubDegree {
					queue.Set(u, entry.gain)
				}
			}
		}
	}
	r.undo(keep)
	queue.Clear()
}

// hubDegree is the degree above which a node that could not move is not tried
// again in the same pass, since each try counts all its edges.
const hubDegree = 64
