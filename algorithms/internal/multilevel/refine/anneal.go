package refine

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

const (
	finalTemperature = 0.15   // the last temperature, in typical capacities
	maxSweeps        = 20_000 // over a small boundary, which stop paying long before the work runs out

	// The price of weight above a limit rises by so many typical capacities for each mean node.
	widePenalty   = 0.02
	narrowPenalty = 0.002
	// A small part's cut grows less than its weight, so it would vanish unless the
	// price also rose this fast, in cuts over the total weight squared.
	concave = 32

	annealArcs       = 100_000 // the least of a boundary that anneals on all threads
	sweepTemperature = 0.4     // the first of a Sweep
	sieve            = 32      // nodes that are sifted at once

	multiplierStep = 0.3 // the share of that rise that a part's multiplier keeps after a sweep
)

// exponential holds quantiles of the exponential distribution, for a table
// look-up in place of a logarithm.
var exponential = func() (table [1024]float32) {
	for i := range table {
		table[i] = float32(-math.Log((float64(i) + 0.5) / float64(len(table))))
	}
	return table
}()

// Exponential turns the top bits of a random number into an exponential one of mean 1.
func Exponential(draw uint64) float64 { return float64(exponential[draw>>54]) }

// Anneal runs simulated annealing for about work visits to nodes and edges. It cools
// linearly from the temperature start, in typical capacities. A cut with a wide
// boundary has too many local minima for FM, and one with a narrow boundary has long
// plateaus; annealing crosses both.
//
// A part may go over its limit, at a price for each unit of weight that rises while it
// is over (an augmented Lagrangian), since no node can enter a full part under a hard
// limit.
func (r *Refiner) Anneal(work int, start float64) {
	r.anneal(func(a *annealer) {
		sweep, long := a.sweep, r.longBoundary(annealArcs)
		if a.wide {
			r.listAll()
		}
		work = min(work, maxSweeps*len(r.listed))
		if long {
			s := a.newSweeper()
			defer s.finish()
			sweep = s.sweep
		} else {
			defer r.FM(4, 100)
		}
		if r.constrained {
			sweep = a.withConstraints(a.rise).sweep
		}
		for i := 0; a.done < work && !r.pool.Stopped(); i++ {
			if !a.wide && i%2 == 0 {
				r.listBoundary()
			}
			sweep(a.unit * (start + (finalTemperature-start)*float64(a.done)/float64(work)))
		}
	})
}

// Sweep is a short annealing on all threads, for a goal that is plain.
func (r *Refiner) Sweep(sweeps int) {
	r.fillEmptyParts()
	r.anneal(func(a *annealer) {
		s := a.newSweeper()
		for i := 0; i < sweeps && !r.pool.Stopped(); i++ {
			s.sweep(a.unit * sweepTemperature * float64(sweeps-i) / float64(sweeps))
		}
		s.finish()
	})
}

// longBoundary reports that Sweep may be used, and the boundary has at least so many arcs.
func (r *Refiner) longBoundary(arcs int) bool {
	return !r.constrained && len(r.g.Head) >= arcs && r.Boundary() > 0 && r.listedArcs() >= arcs && graph.Total(r.weight) > 0
}

// anneal runs a schedule, and goes back if that ends with a worse cut.
func (r *Refiner) anneal(schedule func(*annealer)) {
	a, total := annealer{Refiner: r, wide: r.WideBoundary(), multiplier: make([]float64, len(r.weight))}, graph.Total(r.weight)
	if a.unit = r.typicalCapacity(); a.unit == 0 || total == 0 {
		return
	}
	before, saved := r.Score(), slices.Clone(r.part)
	a.limit, a.base = r.terms()
	a.penalty, a.refund = a.rise(total), make([]float64, len(r.weight))
	if schedule(&a); before.Better(r.Score()) {
		r.adopt(saved)
	}
}

// rise is the penalty for a weight with this total.
func (a *annealer) rise(total float64) float64 {
	penalty, mean := narrowPenalty, total/float64(a.g.Nodes())
	if a.wide {
		penalty = widePenalty
	}
	return penalty*a.unit/(mean*mean) + concave*a.capacity*float64(len(a.weight))/(total*total)
}

// typicalCapacity is the median capacity of a sample of the edges near the cut.
func (r *Refiner) typicalCapacity() float64 {
	var sample []float64
	for i := 0; i < 101 && len(r.listed) > 0; i++ {
		if _, caps := r.g.Arcs(r.listed[r.random.Intn(len(r.listed))]); len(caps) > 0 {
			sample = append(sample, caps[r.random.Intn(len(caps))])
		}
	}
	if len(sample) == 0 {
		return 0
	}
	slices.Sort(sample)
	return sample[len(sample)/2]
}

type annealer struct {
	*Refiner
	wide       bool
	unit       float64 // a typical capacity
	limit      []float64
	base       []float64 // each part's price of weight by the goal
	multiplier []float64 // the Lagrange multiplier of each part's limit
	refund     []float64 // about each part's price
	penalty    float64   // how fast the price rises with weight above the limit
	done       int
}

// price is the cost of a unit of weight in a part, at its weight plus extra.
func (a *annealer) price(p int32, extra float64) float64 {
	multiplier := a.multiplier[p] + a.penalty*(a.weight[p]+extra-a.limit[p])
	return a.base[p] + (multiplier+math.Abs(multiplier))/2 // above 0 or not, without a branch
}

// reprice moves the multipliers, and returns the part with the lowest price.
func (a *annealer) reprice() (cheapest int32) {
	for p := range int32(len(a.multiplier)) {
		a.multiplier[p] = math.Max(0, a.multiplier[p]+multiplierStep*a.penalty*(a.weight[p]-a.limit[p]))
		if a.refund[p] = a.price(p, 0); a.refund[p] < a.refund[cheapest] {
			cheapest = p
		}
	}
	a.done += len(a.listed) + len(a.multiplier)
	return cheapest
}

// sweep offers each listed node a move. Most are refused, so a loop without branches first
// sifts a block of them.
func (a *annealer) sweep(temperature float64) {
	cheapest := a.reprice()
	draw, twoWay := a.random.Uint64()|1, len(a.multiplier) == 2
	var sifted [sieve]struct {
		node graph.Node
		draw uint64
	}
	for block := range slices.Chunk(a.listed, sieve) {
		count, nodes, part, weight, refund := 0, a.node, a.part, a.g.Weight, a.refund
		for _, v := range block {
			draw = draw*6364136223846793005 + 1442695040888963407
			sifted[count%sieve].node, sifted[count%sieve].draw = v, draw
			count += int(^math.Float64bits(nodes[v].gain+temperature*Exponential(draw)+weight[v]*refund[part[v]]) >> 63)
		}
		for _, s := range sifted[:count] {
			v := s.node
			from, w := part[v], weight[v]
			allowed := temperature*Exponential(s.draw) + w*a.price(from, -w/2)
			gain, to := nodes[v].gain, 1-from
			if !twoWay {
				to, gain = a.propose(v, cheapest, s.draw)
			}
			if to != from && gain+allowed >= w*a.price(to, w/2) && a.count[from] > 1 {
				a.done += 4 + int(a.g.Degree(v))
				a.move(v, to)
				refund[from], refund[to] = a.price(from, 0), a.price(to, 0)
			}
		}
	}
}

// propose picks the part of a random neighbour outside v's own, or now and then
// the cheapest part, and returns the gain of moving there.
func (a *annealer) propose(v graph.Node, cheapest int32, draw uint64) (to int32, gain float64) {
	heads, caps := a.g.Arcs(v)
	part, from := a.part, a.part[v]
	to = cheapest
	if a.node[v].outside > 0 {
		i := int((draw >> 20 & 0xffffffff) * uint64(len(heads)) >> 32)
		for part[heads[i]] == from {
			if i++; i == len(heads) {
				i = 0
			}
		}
		to = part[heads[i]]
	}
	for i, u := range heads {
		var turn int32
		if part[u] == to {
			turn = 1
		}
		if part[u] == from {
			turn = -1
		}
		gain += float64(turn) * caps[i]
	}
	a.done += 2 + len(heads)/2
	return to, gain
}
