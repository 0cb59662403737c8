package refine

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
)

// constraints holds a refiner's running totals for a goal that is not plain.
type constraints struct {
	loads []load  // the first weight, then the further ones
	moved float64 // the weight that is not at home
	mean  float64 // of a node, over all weights, in units of the first; above 0

	// passPrice is the price of moved weight throughout a pass. If it followed the
	// capacity, each move would outdate every key in the queue.
	passPrice float64

	forest forest
	linked bool // forest spans the parts, and follows each move
	strays int  // the pieces of all parts, beyond one each

	unroutable int // the nodes of the last graph on which joinFixed failed
}

// load is one weight, with its totals and limits by part.
type load struct {
	of, sum, max []float64
	unit         float64
}

// over is the excess of a part with extra weight added, in units of the first weight.
func (l *load) over(part int32, extra float64) float64 {
	return l.unit * constraint.Over(l.sum[part]+extra, l.max[part])
}

// loadConstraints is the constraints' share of Load. It reports whether it moved a node.
func (r *Refiner) loadConstraints() (changed bool) {
	g := r.g
	for v, p := range g.Fixed {
		if p != graph.None && r.part[v] != p {
			r.part[v], changed = p, true
		}
	}
	r.linked, r.strays = false, 0
	if r.link(); r.strays > 0 {
		r.connect()
		changed = true
	}
	r.loads = append(r.loads[:0], load{of: g.Weight, sum: r.weight, max: r.goal.Max, unit: 1})
	total := graph.Total(g.Weight)
	for d, l := range r.goal.More {
		sum := graph.PartWeights(g.More[d], r.part, len(l.Max))
		r.loads, total = append(r.loads, load{of: g.More[d], sum: sum, max: l.Max, unit: l.Unit}), total+l.Unit*graph.Total(sum)
	}
	if r.mean = total / float64(len(r.loads)*g.Nodes()); total == 0 {
		r.mean = 1
	}
	r.moved = 0
	for v, home := range g.Home {
		if home != graph.None && home != r.part[v] {
			r.moved += g.Weight[v]
		}
	}
	return changed
}

// link spans the parts anew, if the goal wants them connected. O(n + m).
func (r *Refiner) link() {
	if r.goal.Connected {
		r.linked, r.strays = true, r.forest.span(r.g, r.part, r.goal.Parts())
	}
}

func (r *Refiner) further() []load {
	if !r.constrained {
		return nil
	}
	return r.loads[1:]
}

// account follows a move that is about to be made.
func (r *Refiner) account(v graph.Node, to int32) {
	for _, l := range r.loads[1:] {
		l.sum[r.part[v]] -= l.of[v]
		l.sum[to] += l.of[v]
	}
	r.moved += r.displaces(v, to)
	if r.linked {
		r.forest.move(v, to)
	}
}

// displaces is what moving v adds to the weight that is not at home.
func (r *Refiner) displaces(v graph.Node, to int32) float64 {
	if r.g.Home != nil {
		switch r.g.Home[v] {
		case r.part[v]:
			return r.g.Weight[v]
		case to:
			return -r.g.Weight[v]
		}
	}
	return 0
}

// away reports whether v has a home, and is elsewhere.
func (r *Refiner) away(v graph.Node) bool {
	return r.g.Home != nil && r.g.Home[v] != graph.None && r.g.Home[v] != r.part[v]
}

// overMoved is the excess of the moved weight with extra added.
func (r *Refiner) overMoved(extra float64) float64 {
	if r.goal.Moves == nil {
		return 0
	}
	return constraint.Over(r.moved+extra, r.goal.Moves.Max)
}

func (r *Refiner) movePrice() float64 {
	if r.goal.Moves == nil {
		return 0
	}
	return r.goal.Moves.Price(r.capacity)
}

func (r *Refiner) moveCost() float64 { return r.movePrice() * r.moved }

// furtherExcess is the excess beyond that of the first weight. A stray piece counts
// as the whole graph, since no move mends it.
func (r *Refiner) furtherExcess() float64 {
	excess := r.overMoved(0) + float64(r.strays)*r.mean*float64(r.g.Nodes())
	for _, l := range r.loads[1:] {
		for p := range l.sum {
			excess += l.over(int32(p), 0)
		}
	}
	return excess
}

// tolerated is the excess that is left for a later step: under a soft goal that is not
// plain, just less than a mean node for each part.
func (r *Refiner) tolerated() float64 {
	if !r.constrained || !r.goal.Soft {
		return 0
	}
	return r.mean * (float64(len(r.weight)) - 0.01)
}

func (r *Refiner) fixed(v graph.Node) bool { return r.g.Fixed != nil && r.g.Fixed[v] != graph.None }

// mayLeave reports whether v is free, and its part stays whole without it.
func (r *Refiner) mayLeave(v graph.Node) bool {
	return r.count[r.part[v]] > 1 && (!r.constrained || !r.fixed(v) && (!r.linked || r.forest.release(v, searchArcs)))
}

// mayCross reports whether v may change sides, whatever the sides then weigh.
func (r *Refiner) mayCross(v graph.Node) bool {
	return (!r.linked || r.node[v].outside > 0) && r.overMoved(r.displaces(v, 1-r.part[v])) <= r.overMoved(0) && r.mayLeave(v)
}

// admits reports whether a part has room for v, and the limit on moves too.
func (r *Refiner) admits(part int32, v graph.Node) bool {
	for d := range r.loads {
		if l := &r.loads[d]; l.over(part, l.of[v]) > 0 {
			return false
		}
	}
	displaced := r.displaces(v, part)
	return displaced <= 0 || r.overMoved(displaced) == 0
}

// bestAllowedMove is bestMove under constraints. The gain includes the price of moves.
func (r *Refiner) bestAllowedMove(v graph.Node) (to int32, gain float64) {
	to, gain = graph.None, math.Inf(-1)
	if r.fixed(v) {
		return to, gain
	}
	r.countConnections(r.g, r.part, v)
	own := r.part[v]
	for _, p := range r.adjacent {
		if p == own {
			continue
		}
		worth := r.connection[p] - r.connection[own] - r.passPrice*r.displaces(v, p)
		if (worth > gain || worth == gain && r.goal.Max[p]-r.weight[p] > r.goal.Max[to]-r.weight[to]) && r.admits(p, v) {
			to, gain = p, worth
		}
	}
	r.clearConnections()
	return to, gain
}

// ReturnHome takes back every move from a node's home that gains nothing, and that no
// constraint needs. It takes O(n), and O(degree²) for each moved node.
func (r *Refiner) ReturnHome() {
	stack := graph.NewSets(len(r.g.Home))
	for len(stack) > 0 {
		v := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; !r.away(v) || !r.admits(r.g.Home[v], v) {
			continue
		}
		r.countConnections(r.g, r.part, v)
		home, here := r.connection[r.g.Home[v]], r.connection[r.part[v]]
		r.clearConnections()
		if home >= here && (home > 0 || !r.linked) && r.mayLeave(v) {
			r.move(v, r.g.Home[v])
			heads, _ := r.g.Arcs(v)
			for _, u := range heads {
				if r.g.Degree(u) <= hubDegree {
					stack = append(stack, u)
				}
			}
		}
	}
}
