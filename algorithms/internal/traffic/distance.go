package traffic

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
)

// leastCost returns a lower bound on Σ demand · distance, which is the least that
// any routing costs under these lengths. It takes a search from each source that
// has a path of positive length, and is too low if the pool stops.
func (f *Flow) leastCost(length []float64) float64 {
	costs, work := make([]float64, len(f.sources)), make([]int, len(f.finders))
	f.pool.Each(len(f.finders), func(k int) {
		s := f.finders[k].forward
		for i := k; i < len(f.sources) && !f.pool.Stopped(); i += len(f.finders) {
			s.reset(length, f.sources[i].node)
			for _, p := range f.pairs[f.sources[i].from:f.sources[i].to] {
				if known := p.shortest(length); known > 0 && p.demand > 0 {
					s.reach(p.target, known)
					costs[i] += p.demand * min(known, s.Distance[p.target])
				}
			}
			work[k] += s.work
		}
	})
	for _, w := range work {
		f.Work += w
	}
	f.Work += f.stored / 4
	return graph.Total(costs) * (1 - route.Margin(2*f.net.Nodes()))
}

// knownCost is Σ demand · the length of the pair's shortest known path, which
// leastCost cannot exceed.
func (f *Flow) knownCost(length []float64) (cost float64) {
	for i := range f.pairs {
		if p := &f.pairs[i]; p.demand > 0 {
			cost += p.demand * p.shortest(length)
		}
	}
	f.Work += f.stored / 4
	return cost
}

// shortest is the length of the pair's shortest path, +Inf if it has none.
func (p *pair) shortest(length []float64) float64 {
	least := math.Inf(1)
	for _, q := range p.paths {
		sum := 0.0
		for _, e := range q.links {
			sum += length[e]
		}
		if sum < least {
			least = sum
		}
	}
	return least
}

// volume returns an upper bound on Σ length · capacity.
func volume(length, capacity []float64) float64 {
	var sum graph.Sum
	for e, c := range capacity {
		if c > 0 {
			sum.Add(c * length[e])
		}
	}
	return sum.Value() * (1 + route.Margin(0))
}
