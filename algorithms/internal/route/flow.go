package route

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/par"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

// batch is how many sources search under the same lengths. It is fixed, so that
// results do not depend on the number of threads.
const batch = 4

const (
	leastPrice = 1e-4 // of an idle edge, which keeps paths short
	idleSource = 0.05 // of the mean cost, below which a source skips a round
	rebalances = 2    // over the known paths, after each round of searches

	// The power is squared again once a round lowers the cost by less than settled.
	settled                       = 0.1
	firstSquarings, lastSquarings = 2, 11
)

// Flow is a concurrent flow: it routes all demands, each pair on a few explicit
// paths, and lowers the worst congestion round by round.
//
// An edge's length is a high power of its congestion, over its capacity. Each
// round finds shorter paths and moves flow to them (Bertsekas and Gallager's gradient
// projection), and the power rises as the flow converges. A round takes one run of
// Dijkstra's algorithm for each source.
type Flow struct {
	Length []float64 // for each edge
	Rate   float64   // proven: the network carries this multiple of the demands
	Work   int       // so far, in links scanned

	net     *Network
	pool    *par.Pool
	sources []source
	finders [batch]finder
	stored  int // the edges in all paths

	load       []float64 // for each edge
	inverseCap []float64 // for each edge, the inverse of its capacity

	squarings           int
	perLevel, low, high float64 // see price

	marked          []bool
	losing, gaining []int32
}

// NewFlow returns a flow that routes nothing yet. Both ends of each demand must
// lie in one component. guess is a positive estimate of the rate.
func NewFlow(net *Network, demands *graph.Graph, guess float64, random *rng.Stream, pool *par.Pool) *Flow {
	m := len(net.Cap)
	f := &Flow{
		Length: make([]float64, m), net: net, pool: pool, squarings: firstSquarings,
		load: make([]float64, m), inverseCap: make([]float64, m), marked: make([]bool, m),
	}
	sources := listSources(demands)
	for _, i := range random.Perm(len(sources)) {
		f.sources = append(f.sources, sources[i])
	}
	for i := range min(batch, len(sources)) {
		f.finders[i].forward = NewSearch(net)
	}
	for e, c := range net.Cap {
		f.inverseCap[e] = 1 / c
	}
	f.reprice(1 / guess)
	return f
}

// price is 1 at the level of the last repricing. Far from it, it is flat.
func (f *Flow) price(congestion float64) float64 {
	x := congestion * f.perLevel
	if x < f.low {
		return 0
	}
	if x > f.high {
		x = f.high
	}
	return Power(x, f.squarings)
}

func (f *Flow) reprice(level float64) {
	power := float64(int(1) << f.squarings)
	f.perLevel, f.low, f.high = 1/level, math.Pow(leastPrice/100, 1/power), math.Pow(1e40, 1/power)
	for e, load := range f.load {
		f.Length[e] = (f.price(load*f.inverseCap[e]) + leastPrice) * f.inverseCap[e]
	}
}

// Start routes every pair on one path. It reports false, and leaves a flow of no
// further use, if the pool stops, or if it looks set to take more than budget
// work or to store more than room edges.
func (f *Flow) Start(budget, room int) bool {
	for first := 0; first < len(f.sources); first += batch {
		var sources []*source
		for i := first; i < min(first+batch, len(f.sources)); i++ {
			sources = append(sources, &f.sources[i])
		}
		done := min(1, float64(first+batch)/float64(len(f.sources))*1.25+0.05)
		if !f.reroute(sources, min(budget, room+len(f.net.Links))) || float64(f.Work) > done*float64(budget) || float64(f.stored) > done*float64(room) {
			return false
		}
	}
	f.measure()
	return true
}

// Improve runs one round, or as much of it as keeps Work within budget and the
// stored edges within room. It reports false if more rounds would be of no use.
func (f *Flow) Improve(budget, room int) bool {
	before, mean := f.cost()
	var busy []*source
	for i := range f.sources {
		if f.sources[i].cost >= idleSource*mean {
			busy = append(busy, &f.sources[i])
		}
	}
	going := true
	for sources := range slices.Chunk(busy, batch) {
		if going = f.Work < budget && f.stored < room && f.reroute(sources, room+len(f.net.Links)); !going {
			break
		}
	}
	for range rebalances {
		for _, s := range busy {
			for i := 0; i < len(s.pairs) && !f.pool.Stopped(); i++ {
				f.balance(&s.pairs[i])
			}
		}
	}
	if after, _ := f.cost(); after > before*(1-settled) {
		going = going && f.squarings < lastSquarings
		f.squarings = min(f.squarings+1, lastSquarings)
	}
	f.measure()
	return going
}

// reroute finds shorter paths for a batch of sources, and moves flow to them.
func (f *Flow) reroute(sources []*source, limit int) bool {
	var complete [batch]bool
	f.net.Each(f.pool, len(sources), func(i int) { complete[i] = f.finders[i].find(sources[i], f.Length, limit, f.pool) })
	for i, s := range sources {
		if f.Work += f.finders[i].work; !complete[i] {
			return false
		}
		for j, edges := range f.finders[i].found {
			p := &s.pairs[j]
			if f.stored += len(edges); len(p.paths) == 0 {
				p.paths = []path{{edges, p.demand}}
				f.addLoad(edges, p.demand)
			} else if edges != nil {
				p.paths = append(p.paths, path{edges: edges})
				f.balance(p)
			}
			if f.pool.Stopped() {
				return false
			}
		}
	}
	return true
}

// cost measures each source's cost, and returns their sum and their mean.
func (f *Flow) cost() (sum, mean float64) {
	for i := range f.sources {
		s := &f.sources[i]
		s.cost = 0
		for _, p := range s.pairs {
			for _, q := range p.paths {
				s.cost += q.flow * q.length(f.Length)
			}
		}
		sum += s.cost
	}
	return sum, sum / float64(len(f.sources))
}

// measure adds up the loads afresh, with each pair's paths scaled to its demand,
// so that the rate owes nothing to running totals.
func (f *Flow) measure() {
	clear(f.load)
	paths := 0
	f.stored = 0
	for _, s := range f.sources {
		for _, p := range s.pairs {
			sum := 0.0
			for _, q := range p.paths {
				sum += q.flow
			}
			for _, q := range p.paths {
				flow := q.flow / sum * p.demand
				for _, e := range q.edges {
					f.load[e] += flow
				}
				f.stored += len(q.edges)
			}
			paths += len(p.paths)
		}
	}
	peak := 0.0
	for e, load := range f.load {
		peak = max(peak, load*f.inverseCap[e])
	}
	if rate := (1 - Margin(3*paths)) / peak; rate > f.Rate {
		f.Rate = rate
	}
	f.reprice(peak)
	f.Work += (f.stored + len(f.load)) / 4
}

// Strained returns up to count sources whose flow costs most.
func (f *Flow) Strained(count int) []graph.Node {
	order := make([]*source, len(f.sources))
	f.cost()
	for i := range order {
		order[i] = &f.sources[i]
	}
	slices.SortStableFunc(order, func(a, b *source) int { return cmp.Compare(b.cost, a.cost) })
	var nodes []graph.Node
	for _, s := range order[:min(count, len(order))] {
		nodes = append(nodes, s.node)
	}
	return nodes
}
