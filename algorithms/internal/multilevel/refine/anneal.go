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
	before, saved := r.Score(), slices.Clone(r.part)
	a := annealer{Refiner: r, wide: r.WideBoundary()}
	unit := r.typicalCapacity()
	if a.wide {
		r.listAll()
	}
	if len(r.listed) == 0 || unit == 0 {
		return
	}
	a.limit, a.base = r.terms()
	a.multiplier = make([]float64, len(r.weight))
	total := graph.Total(r.weight)
	if total == 0 {
		return
	}
	penalty := narrowPenalty
	if a.wide {
		penalty = widePenalty
	}
	rise := func(total float64) float64 {
		mean := total / float64(r.g.Nodes())
		return penalty*unit/(mean*mean) + concave*r.capacity*float64(len(r.weight))/(total*total)
	}
	a.penalty = rise(total)
	sweep := a.sweep
	if r.constrained {
		sweep = a.withConstraints(rise).sweep
	}
	work = min(work, maxSweeps*len(r.listed))
	for a.done < work && !r.pool.Stopped() {
		if !a.wide {
			r.listBoundary()
		}
		progress := float64(a.done) / float64(work)
		sweep(unit * (start + (finalTemperature-start)*progress))
	}
	r.FM(4, 100)
	if before.Better(r.Score()) {
		r.adopt(saved)
	}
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
	limit      []float64
	base       []float64 // each part's price of weight by the goal
	multiplier []float64 // the Lagrange multiplier of each part's limit
	penalty    float64   // how fast the price rises with weight above the limit
	done       int
}

// price is the cost of a unit of weight in a part, at its weight plus extra.
func (a *annealer) price(p int32, extra float64) float64 {
	if multiplier := a.multiplier[p] + a.penalty*(a.weight[p]+extra-a.limit[p]); multiplier > 0 {
		return a.base[p] + multiplier
	}
	return a.base[p]
}

// reprice moves the multipliers, and returns the part with the lowest price.
func (a *annealer) reprice() (cheapest int32) {
	for p := range int32(len(a.multiplier)) {
		a.multiplier[p] = math.Max(0, a.multiplier[p]+multiplierStep*a.penalty*(a.weight[p]-a.limit[p]))
		if a.price(p, 0) < a.price(cheapest, 0) {
			cheapest = p
		}
	}
	a.done += len(a.listed) + len(a.multiplier)
	return cheapest
}

func (a *annealer) sweep(temperature float64) {
	cheapest := a.reprice()
	draw, twoWay := a.random.Uint64()|1, len(a.multiplier) == 2
	for _, v := range a.listed {
		draw = draw*6364136223846793005 + 1442695040888963407
		from, w := a.part[v], a.g.Weight[v]
		allowed := temperature*Exponential(draw) + w*a.price(from, -w/2)
		gain, to := a.node[v].gain, 1-from
		if gain+allowed < 0 || a.count[from] == 1 {
			continue
		}
		if !twoWay {
			to, gain = a.propose(v, cheapest, draw)
		}
		if to != from && gain+allowed >= w*a.price(to, w/2) {
			a.done += 4 + int(a.g.Degree(v))
			a.move(v, to)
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
