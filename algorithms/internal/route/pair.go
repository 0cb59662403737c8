package route

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// minGain is the share by which a path must be shorter for flow to move to it.
var minGain = 0.01

// source is a node and the pairs that are routed from it.
type source struct {
	node  graph.Node
	pairs []pair
	cost  float64 // its flow times the lengths, when last measured
}

// pair is a demand and the paths that share it.
type pair struct {
	target graph.Node
	demand float64
	paths  []path
}

type path struct {
	edges []int32 // in any order
	flow  float64
}

// listSources gives each pair to the end that has more of them, so that few
// searches serve all.
func listSources(demands *graph.Graph) []source {
	var sources []source
	pairs := make([]pair, 0, demands.Edges())
	for v := range graph.Node(demands.Nodes()) {
		from := len(pairs)
		partners, amounts := demands.Arcs(v)
		for i, u := range partners {
			if more := demands.Degree(v) - demands.Degree(u); more > 0 || more == 0 && v < u {
				pairs = append(pairs, pair{target: u, demand: amounts[i]})
			}
		}
		if len(pairs) > from {
			sources = append(sources, source{node: v, pairs: pairs[from:]})
		}
	}
	return sources
}

func (p path) length(length []float64) (sum float64) {
	for _, e := range p.edges {
		sum += length[e]
	}
	return sum
}

// shortest is the length of the pair's shortest path, +Inf if it has none.
func (p *pair) shortest(length []float64) float64 {
	least := math.Inf(1)
	for _, q := range p.paths {
		least = min(least, q.length(length))
	}
	return least
}

// balance moves the pair's flow from its longer paths to its shortest one.
func (f *Flow) balance(p *pair) {
	if len(p.paths) == 1 {
		return
	}
	best, least := 0, math.Inf(1)
	for i, q := range p.paths {
		if l := q.length(f.Length); l < least {
			best, least = i, l
		}
		f.Work += len(q.edges) / 4
	}
	for i := range p.paths {
		if i != best && p.paths[i].length(f.Length) > least*(1+minGain) {
			f.shift(&p.paths[i], &p.paths[best])
			least = p.paths[best].length(f.Length)
		}
	}
	p.paths = slices.DeleteFunc(p.paths, func(q path) bool { return q.flow == 0 })
}

// shift moves flow from one path to another until they are about equally long.
//
// Lengths grow about exponentially with flow, so this is Newton's method on the
// logarithm of their ratio, kept inside a bracket.
func (f *Flow) shift(from, to *path) {
	f.losing, f.gaining = f.difference(f.losing[:0], from, to), f.difference(f.gaining[:0], to, from)
	amount, low, high := 0.0, 0.0, from.flow
	for step := range newtonSteps {
		a, slopeA := f.lengthAfter(f.losing, -amount)
		b, slopeB := f.lengthAfter(f.gaining, amount)
		if !(a > b) {
			high = amount
		} else if low = amount; low == high {
			break
		}
		excess := math.Log(a / b)
		if step > 0 && math.Abs(excess) < 10*minGain || high == 0 {
			low = amount
			break
		}
		if amount += excess / (slopeA/a + slopeB/b); amount >= high && high == from.flow && step < 2 {
			amount = high
		} else if !(low < amount && amount < high) {
			amount = (low + high) / 2
		}
	}
	from.flow, to.flow = from.flow-low, to.flow+low
	f.addLoad(f.losing, -low)
	f.addLoad(f.gaining, low)
}

const newtonSteps = 12

// difference appends the edges of a that are not in b.
func (f *Flow) difference(edges []int32, a, b *path) []int32 {
	for _, e := range b.edges {
		f.marked[e] = true
	}
	for _, e := range a.edges {
		if !f.marked[e] {
			edges = append(edges, e)
		}
	}
	for _, e := range b.edges {
		f.marked[e] = false
	}
	f.Work += len(a.edges) / 4
	return edges
}

// lengthAfter is the length that edges would have with more flow, and its slope.
func (f *Flow) lengthAfter(edges []int32, more float64) (length, slope float64) {
	for _, e := range edges {
		load, inverseCap := f.load[e]+more, f.inverseCap[e]
		price := f.price(load * inverseCap)
		length += (price + leastPrice) * inverseCap
		if price > 0 {
			slope += price * inverseCap / load
		}
	}
	f.Work += len(edges) / 4
	return length, slope * float64(int(1)<<f.squarings)
}

// addLoad adds flow to edges.
func (f *Flow) addLoad(edges []int32, flow float64) {
	for _, e := range edges {
		f.load[e] += flow
		f.Length[e] = (f.price(f.load[e]*f.inverseCap[e]) + leastPrice) * f.inverseCap[e]
	}
}
