package traffic

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// Routing is what a flow carried at one time.
type Routing struct {
	Load []float64 // for each link

	keepPaths bool
	paths     []carried // those of one origin together
}

type carried struct {
	origin, target graph.Node
	path
}

func (r *Routing) take(f *Flow) {
	r.Load, r.paths = r.Load[:0], r.paths[:0]
	for e := range f.links {
		r.Load = append(r.Load, f.links[e].load)
	}
	if !r.keepPaths {
		return
	}
	for _, s := range f.sources {
		for _, p := range f.pairs[s.from:s.to] {
			for _, q := range p.paths {
				r.paths = append(r.paths, carried{s.node, p.target, q})
			}
		}
	}
}

// OriginFlow is the flow from one origin that goes from Src to Dst on their link.
type OriginFlow struct {
	Origin, Src, Dst graph.Node
	Flow             float64
}

// ByOrigin returns the positive flows of a routing that kept its paths, sorted.
func (r *Routing) ByOrigin(net *Network) (flows []OriginFlow) {
	row := make([][2]int, len(net.Links)) // 1 + where each direction of a link was last listed
	first := 0
	for i, q := range r.paths {
		if i > 0 && q.origin != r.paths[i-1].origin {
			first = len(flows)
		}
		dst := q.target
		for _, e := range q.links {
			src, way := net.Links[e].Src+net.Links[e].Dst-dst, 0
			if src > dst {
				way = 1
			}
			if row[e][way] <= first {
				flows = append(flows, OriginFlow{q.origin, src, dst, 0})
				row[e][way] = len(flows)
			}
			flows[row[e][way]-1].Flow += q.flow
			dst = src
		}
	}
	slices.SortFunc(flows, func(a, b OriginFlow) int {
		return cmp.Or(cmp.Compare(a.Origin, b.Origin), cmp.Compare(a.Src, b.Src), cmp.Compare(a.Dst, b.Dst))
	})
	return flows
}

// Unrouted returns the places, in the list of demands, of the pairs without a path.
func (f *Flow) Unrouted() (places []int32) {
	for i := range f.pairs {
		if p := &f.pairs[i]; p.demand > 0 && len(p.paths) == 0 {
			places = append(places, p.index)
		}
	}
	slices.Sort(places)
	return places
}

func (f *Flow) totalDemand() (total float64) {
	for i := range f.pairs {
		total += f.pairs[i].demand
	}
	return total
}

// Strained returns up to count sources whose flow is dearest.
func (f *Flow) Strained(count int) (nodes []graph.Node) {
	cost := make([]float64, len(f.sources))
	for i, s := range f.sources {
		for _, p := range f.pairs[s.from:s.to] {
			for _, q := range p.paths {
				cost[i] += q.flow * f.lengthOf(q.links)
			}
		}
	}
	for range min(count, len(cost)) {
		i := slices.Index(cost, slices.Max(cost))
		nodes, cost[i] = append(nodes, f.sources[i].node), math.Inf(-1)
	}
	return nodes
}
