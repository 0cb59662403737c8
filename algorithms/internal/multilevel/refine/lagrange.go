package refine

import "github.com/cutsql/cutsql/algorithms/internal/graph"

// respanAfter is the work of a forest, in passes over the graph, after which its trees
// are built anew, since moves make them deep.
const respanAfter = 8

// constrainedAnnealer anneals under a goal that is not plain. Further weights and the
// limit on moves get prices as the first weight does. No move breaks any other constraint.
type constrainedAnnealer struct {
	*annealer
	more  []prices
	moves prices // as one part, whose sum is out of date
}

// prices is the augmented Lagrangian of one weight's limits.
type prices struct {
	load
	multiplier []float64
	penalty    float64
}

// at is the cost of a unit of weight in a part that holds so much.
func (l *prices) at(p int32, weight float64) float64 {
	return max(0, l.multiplier[p]+l.penalty*(weight-l.max[p]))
}

func (l *prices) update(p int, weight float64) {
	l.multiplier[p] = max(0, l.multiplier[p]+multiplierStep*l.penalty*(weight-l.max[p]))
}

// withConstraints takes the penalty for a weight with a given total.
func (a *annealer) withConstraints(penalty func(total float64) float64) *constrainedAnnealer {
	c := &constrainedAnnealer{annealer: a}
	for _, l := range a.further() {
		if total := graph.Total(l.sum); total > 0 {
			c.more = append(c.more, prices{l, make([]float64, len(l.sum)), penalty(total)})
		}
	}
	if a.goal.Moves != nil {
		c.moves = prices{load{max: []float64{a.goal.Moves.Max}}, []float64{0}, a.penalty}
	}
	return c
}

func (a *constrainedAnnealer) sweep(temperature float64) {
	cheapest, aversion := a.reprice(), a.movePrice()
	for d := range a.more {
		for p, sum := range a.more[d].sum {
			a.more[d].update(p, sum)
		}
	}
	if a.goal.Moves != nil {
		a.moves.update(0, a.moved)
	}
	if a.linked && a.forest.work > respanAfter*len(a.g.Head) {
		a.link()
	}
	searched := a.forest.work
	draw, parts := a.random.Uint64()|1, uint64(len(a.multiplier))
	for _, v := range a.listed {
		draw = draw*6364136223846793005 + 1442695040888963407
		from, w := a.part[v], a.g.Weight[v]
		allowed := temperature*Exponential(draw) + w*a.price(from, -w/2)
		for d := range a.more {
			l := &a.more[d]
			allowed += l.of[v] * l.at(from, l.sum[from]-l.of[v]/2)
		}
		// Leaving home costs the same wherever to. Only a return depends on the part.
		refund := 0.0
		if a.away(v) {
			refund = w * (aversion + a.moves.at(0, a.moved-w/2))
		} else if a.g.Home != nil && a.g.Home[v] == from {
			allowed -= w * (aversion + a.moves.at(0, a.moved+w/2))
		}
		gain, to := a.node[v].gain, 1-from
		if gain+allowed+refund < 0 || a.fixed(v) || a.linked && a.node[v].outside == 0 {
			continue
		}
		if parts > 2 {
			if len(a.more) > 0 {
				cheapest = int32((draw >> 8 & 0xffffffff) * parts >> 32)
			}
			to, gain = a.propose(v, cheapest, draw)
		}
		allowed -= w * a.price(to, w/2)
		for d := range a.more {
			l := &a.more[d]
			allowed -= l.of[v] * l.at(to, l.sum[to]+l.of[v]/2)
		}
		if refund > 0 && a.g.Home[v] == to {
			allowed += refund
		}
		if to != from && gain+allowed >= 0 && a.mayLeave(v) {
			a.done += 4 + int(a.g.Degree(v))
			a.move(v, to)
		}
	}
	a.done += (a.forest.work - searched) / 4
}
