package multicut

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	batch      = 4    // searches that see the same lengths, and may run at once
	steepness  = 3    // the logarithm of how much longer its own capacity makes an edge
	sweeps     = 4    // over the known paths, after each round of searches
	worthwhile = 0.98 // the length below which a new path is worth having
)

// packing is a flow between the pairs, of any amounts, as a list of paths. Every
// multicut crosses every path, so a flow that fits is a lower bound.
//
// Each edge has a length that grows exponentially with its load. A path's flow is
// set so that its length is 1, and searches add paths that are shorter. After each
// round, the lengths reached become those of a full edge. This is the exponential
// method of multipliers, and the lengths tend to an optimal fractional multicut.
type packing struct {
	g, pairs *graph.Graph
	pool     *par.Pool
	edges    []graph.Edge
	edgeOf   []int32 // for each arc
	length   []float64
	shortest float64 // the least that an edge starts a round with
	load     []float64
	paths    []path
	proof    []path // the flow that proved the best bound
	work     int
}

type path struct {
	start     graph.Node
	edges     []int32 // in order from there
	narrowest float64
	flow      float64
}

func newPacking(g, pairs *graph.Graph, pool *par.Pool) *packing {
	shortest := min(1e-4, 0.25/float64(g.Nodes()))
	p := &packing{
		g: g, pairs: pairs, pool: pool, shortest: shortest, edges: g.EdgeList(), edgeOf: make([]int32, len(g.Head)),
		length: graph.Filled(g.Edges(), shortest), load: make([]float64, g.Edges()),
	}
	var edge int32
	for a, twin := range g.Twins() {
		if g.Head[twin] < g.Head[a] {
			p.edgeOf[a], p.edgeOf[twin] = edge, edge
			edge++
		}
	}
	return p
}

// grow improves the flow until the work is spent, or patience rounds have gained
// next to nothing, or it proves the bound wanted. It returns the best bound proven.
func (p *packing) grow(budget, patience int, wanted float64) (lower float64) {
	sources := p.sources()
	finders := make([]*finder, min(batch, len(sources)))
	for i := range finders {
		finders[i] = newFinder(p)
	}
	// With more sources than the budget can serve, the nearest pairs go first.
	steps := budget/(8*len(sources)) + 64
	for idle, mark := 0, 0.0; idle < patience && p.work < budget && lower < wanted && !p.pool.Stopped(); idle++ {
		if !p.search(sources, finders, steps, budget) {
			steps, idle = min(4*steps, budget), 0
		}
		for range sweeps {
			p.sweep()
		}
		fitted, value := p.fitted()
		if proven := maxflow.Proven(p.g, value, value, len(p.paths)); proven > lower {
			lower, p.proof = proven, fitted
		}
		if value > 1.002*mark {
			idle, mark = -1, value
		}
		p.rebase()
	}
	return lower
}

// sources lists the nodes with pairs, but only one end of a lone pair.
func (p *packing) sources() (sources []graph.Node) {
	for v := range graph.Node(p.g.Nodes()) {
		partners, _ := p.pairs.Arcs(v)
		if len(partners) > 1 || len(partners) == 1 && (v < partners[0] || p.pairs.Degree(partners[0]) > 1) {
			sources = append(sources, v)
		}
	}
	return sources
}

// search adds a path from each source, and reports whether all searches finished.
func (p *packing) search(sources []graph.Node, finders []*finder, steps, budget int) bool {
	var found [batch]path
	var finished [batch]bool
	all, pool := true, p.pool
	if len(p.edges) < 1<<11 {
		pool = nil // waking a thread costs more than the search
	}
	for some := range slices.Chunk(sources, batch) {
		if p.work > budget || p.pool.Stopped() {
			break
		}
		pool.Each(len(some), func(i int) { found[i], finished[i] = finders[i].nearest(some[i], worthwhile, steps) })
		for i := range some {
			p.work, all = p.work+finders[i].work, all && finished[i]
			if found[i].edges != nil {
				p.add(found[i])
			}
		}
	}
	return all
}

func (p *packing) add(added path) {
	added.narrowest = math.Inf(1)
	for _, e := range added.edges {
		added.narrowest = min(added.narrowest, p.edges[e].Capacity)
	}
	p.balance(&added)
	p.paths = append(p.paths, added)
}

// sweep balances every path, and drops those left empty.
func (p *packing) sweep() {
	for i := 0; i < len(p.paths) && !p.pool.Stopped(); i++ {
		p.balance(&p.paths[i])
	}
	p.paths = slices.DeleteFunc(p.paths, func(q path) bool { return q.flow == 0 })
}

// balance takes a Newton step towards the flow at which a path's length is 1.
func (p *packing) balance(q *path) {
	var length, slope float64
	for _, e := range q.edges {
		length += p.length[e]
		slope += p.length[e] / p.edges[e].Capacity
	}
	change := max(-q.flow, min(q.narrowest, -math.Log(length)*length/(steepness*slope)))
	q.flow += change
	var capacity, factor float64
	for _, e := range q.edges {
		if c := p.edges[e].Capacity; c != capacity {
			capacity, factor = c, math.Exp(steepness*change/c)
		}
		p.length[e] *= factor
	}
	p.work += len(q.edges) + heapSteps
}

// rebase moves each length by its edge's overload, after fitted has measured it.
func (p *packing) rebase() {
	for e, load := range p.load {
		if load > 0 || p.length[e] != p.shortest {
			overload := min(1, load/p.edges[e].Capacity-1)
			p.length[e] = max(p.shortest, min(2, p.length[e]*math.Exp(steepness*overload)))
		}
	}
	p.work += len(p.load)
}

// fitted is the flow, and its value, when each path is divided by its worst
// congestion, which leaves no edge overloaded, and then takes what room is left.
// The loads are summed afresh, so nothing rests on earlier steps.
func (p *packing) fitted() (fitted []path, value float64) {
	clear(p.load)
	for _, q := range p.paths {
		for _, e := range q.edges {
			p.load[e] += q.flow
		}
		p.work += 2 * len(q.edges)
	}
	fitted = slices.Clone(p.paths)
	used := make([]float64, len(p.load))
	for i, q := range p.paths {
		congestion := 0.0
		for _, e := range q.edges {
			congestion = max(congestion, p.load[e]/p.edges[e].Capacity)
		}
		if fitted[i].flow = 0; congestion > 0 {
			fitted[i].carry(q.flow/congestion, used)
		}
	}
	var sum graph.Sum
	for i, q := range p.paths {
		room := q.narrowest
		for _, e := range q.edges {
			room = min(room, p.edges[e].Capacity-used[e])
		}
		if room > 0 {
			fitted[i].carry(room, used)
		}
		sum.Add(fitted[i].flow)
	}
	return fitted, sum.Value()
}

func (q *path) carry(amount float64, used []float64) {
	for _, e := range q.edges {
		used[e] += amount
	}
	q.flow += amount
}
