package refine

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
)

const (
	corridorShare = 0.6 // of a side's weight, at most, so that the rest anchors it
	workForArc    = 12  // steps of the flow for each arc of the corridor
)

// Flows looks for a better two-sided cut among the minimum cuts of a corridor
// around it, with up to arcs arcs on each side. It reports whether it found one.
func (r *Refiner) Flows(arcs int) bool {
	r.prepareCorridors()
	return r.apply(r.corridor.flowCutter(r, [2]int32{0, 1}, r.listed, arcs))
}

// flowCutter returns the moves to a better cut between two parts, if it finds one.
//
// As in Hamann and Strasser's FlowCutter, the lighter side of the minimum cut is
// pierced again and again: one more node is tied to its terminal. That gives
// ever better balanced cuts for little more than the price of one flow.
func (c *corridor) flowCutter(r *Refiner, parts [2]int32, seeds []graph.Node, arcs int) (moves []move) {
	goal, weight := r.goal.Of(parts[:]), graph.Pick(r.weight, parts[:])
	c.open(r, parts, seeds, [2]float64{corridorShare * weight[0], corridorShare * weight[1]}, arcs)
	p := piercing{corridor: c, g: r.g, reached: c.outside, next: [2]graph.Node{0, graph.Node(len(c.nodes) - 1)}}
	p.pierced = make([]bool, len(c.nodes))
	p.scan = p.next
	total := weight[0] + weight[1]
	best, pending := goal.Score(max(0, r.capacity), weight), int32(graph.None)
	for c.Solve(r.pool) {
		p.track()
		capacity := c.fixed + c.Value()
		weight[0], weight[1] = total/2, total/2
		if ideal := goal.Score(capacity, weight); best.Excess == 0 && ideal.Objective >= best.Objective {
			break
		}
		for side := range int32(2) {
			weight[side], weight[1-side] = p.reached[side], total-p.reached[side]
			if score := goal.Score(capacity, weight); score.Better(best) && score.Excess == 0 {
				best, pending = score, side
			}
		}
		side := int32(0)
		if p.reached[1]-goal.Max[1] < p.reached[0]-goal.Max[0] {
			side = 1
		}
		// A free node costs no flow. The cut is copied only before it may be lost.
		i := p.nextFree(side)
		if pending != graph.None && (i == graph.None || pending == side) {
			moves, pending = c.tightest(r, pending), graph.None
			p.work += len(c.nodes) / 8
		}
		if i == graph.None {
			i = p.nextDeepest(side)
		}
		if i == graph.None || c.Work()+p.work > 2*workForArc*arcs {
			break
		}
		p.pierced[i] = true
		c.add(i, side, math.Inf(1))
	}
	if pending != graph.None {
		moves = c.tightest(r, pending)
	}
	return moves
}

type piercing struct {
	*corridor
	g       *graph.Graph
	reached [2]float64    // the weight that each terminal reaches
	scan    [2]graph.Node // the nodes that neither reaches lie between these
	next    [2]graph.Node // where each side's search for a node to pierce goes on
	pierced []bool
	work    int // beside the flow's
}

// track accounts for the nodes that the last flow moved.
func (p *piercing) track() {
	for _, i := range p.Changed() {
		w := p.g.Weight[p.nodes[i]]
		for side, name := range reach {
			if p.Was(i) == name {
				p.reached[side] -= w
			}
			if p.Side(i) == name {
				p.reached[side] += w
			}
		}
		if p.Side(i) == maxflow.Free {
			p.scan = [2]graph.Node{min(p.scan[0], i), max(p.scan[1], i)}
		}
	}
}

// nextFree returns the node deepest in a side that neither terminal reaches.
func (p *piercing) nextFree(side int32) graph.Node {
	for ; p.scan[0] <= p.scan[1]; p.scan[side] += 1 - 2*side {
		if p.work++; p.Side(p.scan[side]) == maxflow.Free {
			return p.scan[side]
		}
	}
	p.scan = [2]graph.Node{graph.Node(len(p.nodes)), -1}
	return graph.None
}

// nextDeepest returns the node deepest in a side that its terminal does not reach.
func (p *piercing) nextDeepest(side int32) graph.Node {
	for p.next[0] <= p.next[1] {
		i := p.next[side]
		p.next[side] += 1 - 2*side
		if p.Side(i) != reach[side] && !p.pierced[i] {
			return i
		}
	}
	return graph.None
}
