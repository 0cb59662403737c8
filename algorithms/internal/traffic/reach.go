package traffic

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/internal/par"
)

// Hops returns a length for each link: 1, or +Inf where it has no capacity.
func Hops(capacity []float64) []float64 {
	length := graph.Filled(len(capacity), 1.0)
	for e, c := range capacity {
		if c == 0 {
			length[e] = math.Inf(1)
		}
	}
	return length
}

// Unroutable returns the demands, which come sorted by Src, that have no path of
// finite length. Most pairs have one through a central node, and each other origin
// takes a search. It returns only those found if the pool stops or work runs out.
func (net *Network) Unroutable(length []float64, demands []graph.Edge, work int, pool *par.Pool) (lost []graph.Edge) {
	hub, degree := graph.Node(0), -1
	for v := range graph.Node(net.Nodes()) {
		if d := min(len(net.out.At(v)), len(net.in.At(v))); d > degree && !net.Closed[v] {
			hub, degree = v, d
		}
	}
	from, to, own := net.newSearch(false), net.newSearch(true), net.newSearch(false)
	for _, s := range []*search{from, to} {
		for s.reset(length, hub); !net.Closed[hub] && s.next() != graph.None; {
		}
	}
	reached := func(s *search, v graph.Node) bool { return !math.IsInf(s.Distance[v], 1) }
	origin := graph.Node(graph.None)
	for _, d := range demands {
		if reached(to, d.Src) && reached(from, d.Dst) {
			continue
		}
		if d.Src != origin {
			if work -= own.work; work < 0 || pool.Stopped() {
				break
			}
			origin = d.Src
			own.reset(length, origin)
		}
		for !reached(own, d.Dst) && own.next() != graph.None {
		}
		if !reached(own, d.Dst) {
			lost = append(lost, d)
		}
	}
	return lost
}
