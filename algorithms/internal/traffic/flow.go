package traffic

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

// Flow is a routing of some pairs of nodes, under lengths that rise with load.
type Flow struct {
	Work      int       // so far, in links scanned
	RoundWork int       // of the dearest round of searches so far
	Length    []float64 // for each link; +Inf bars it

	net     *Network
	pool    *par.Pool
	sources []source
	pairs   []pair
	links   []link
	stored  int // the links in all paths

	gain float64 // what the last round found to save, as Σ demand · length

	finders         []finder
	spare           []int32 // room for new paths
	sparePaths      []path
	marked          []bool
	losing, gaining []int32
}

// source is a node and the pairs that are routed from it.
type source struct {
	node     graph.Node
	from, to int32 // in Flow.pairs
}

// pair is a demand and the paths that share it.
type pair struct {
	target graph.Node
	index  int32 // in the list of demands
	demand float64
	paths  []path
}

type path struct {
	links []int32 // from the target to the source; never changed
	flow  float64
}

// NewFlow returns a flow that routes nothing yet. Each demand joins two different
// nodes. Without direction, a pair is routed from the end that has more pairs, so
// that few searches serve all.
func NewFlow(net *Network, demands []graph.Edge, random *rng.Stream, pool *par.Pool) *Flow {
	degree, origin := make([]int32, net.Nodes()), make([]graph.Node, len(demands))
	for _, d := range demands {
		degree[d.Src]++
		degree[d.Dst]++
	}
	for i, d := range demands {
		if origin[i] = d.Src; !net.Directed && degree[d.Dst] > degree[d.Src] {
			origin[i] = d.Dst
		}
	}
	first, members := graph.Group(origin, net.Nodes())
	f := emptyFlow(net, pool)
	f.pairs = make([]pair, 0, len(demands))
	for _, v := range random.Perm(net.Nodes()) {
		from := int32(len(f.pairs))
		for _, i := range members[first[v]:first[v+1]] {
			d := demands[i]
			f.pairs = append(f.pairs, pair{target: d.Src + d.Dst - v, index: i, demand: d.Capacity})
		}
		if to := int32(len(f.pairs)); to > from {
			f.sources = append(f.sources, source{v, from, to})
		}
	}
	return f
}

func emptyFlow(net *Network, pool *par.Pool) *Flow {
	m := len(net.Links)
	return &Flow{Length: make([]float64, m), net: net, pool: pool, links: make([]link, m), marked: make([]bool, m)}
}

// CopyTo makes another flow on the same network, or a new one for nil, into a copy
// of f that has done no work yet. It takes time linear in the number of paths.
func (f *Flow) CopyTo(other *Flow, pool *par.Pool) *Flow {
	if other == nil {
		other = emptyFlow(f.net, pool)
	}
	other.Work, other.RoundWork, other.stored, other.sources = 0, f.RoundWork, f.stored, f.sources
	copy(other.Length, f.Length)
	copy(other.links, f.links)
	if other.pairs == nil {
		other.pairs = make([]pair, len(f.pairs))
	}
	for i, p := range f.pairs {
		p.paths = append(other.room(other.pairs[i].paths, len(p.paths)), p.paths...)
		other.pairs[i] = p
	}
	return other
}

// room returns an empty list with room for n paths, in place of old if that has it.
func (f *Flow) room(old []path, n int) []path {
	if cap(old) >= n {
		return old[:0]
	}
	if len(f.sparePaths) < n {
		f.sparePaths = make([]path, max(n, min(len(f.pairs), 1<<12)))
	}
	fresh := f.sparePaths[:0:n]
	f.sparePaths = f.sparePaths[n:]
	return fresh
}

// keep copies the links of a new path into a shared block.
func (f *Flow) keep(links []int32) []int32 {
	if len(f.spare) < len(links) {
		f.spare = make([]int32, max(len(links), min(4*len(f.pairs), 1<<14)))
	}
	kept := f.spare[:copy(f.spare, links)]
	f.spare, f.stored = f.spare[len(kept):], f.stored+len(kept)
	return slices.Clip(kept)
}

func (f *Flow) lengthOf(links []int32) (sum float64) {
	for _, e := range links {
		sum += f.Length[e]
	}
	return sum
}

func (f *Flow) addLoad(links []int32, flow float64) {
	for _, e := range links {
		l := &f.links[e]
		l.load += flow
		f.Length[e] = l.length(l.load)
	}
}

// reprice follows a change to the terms of the links.
func (f *Flow) reprice() {
	for e := range f.links {
		l := &f.links[e]
		f.Length[e] = l.length(l.load)
	}
}

// prices returns each link's price at its load.
func (f *Flow) prices(into []float64) []float64 {
	into = into[:0]
	for e := range f.links {
		l := &f.links[e]
		into = append(into, l.price(l.load))
	}
	return into
}

// recount scales each pair's paths to its demand and adds up the loads afresh, so
// that they owe nothing to running totals. It returns the number of paths.
func (f *Flow) recount() (paths int) {
	for e := range f.links {
		f.links[e].load = 0
	}
	f.stored = 0
	for i := range f.pairs {
		p := &f.pairs[i]
		p.scale()
		for _, q := range p.paths {
			for _, e := range q.links {
				f.links[e].load += q.flow
			}
			f.stored += len(q.links)
		}
		paths += len(p.paths)
	}
	f.Work += (f.stored + len(f.links)) / 4
	return paths
}

// scale makes the pair's paths carry its demand, in the shares that they have.
func (p *pair) scale() {
	sum := 0.0
	for _, q := range p.paths {
		sum += q.flow
	}
	if sum != p.demand {
		for j := range p.paths {
			p.paths[j].flow = p.paths[j].flow / sum * p.demand
		}
	}
}

// Use makes the flow work on another pool.
func (f *Flow) Use(pool *par.Pool) { f.pool = pool }
