package separator

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
)

const (
	firstTemperature = 0.4 // in mean weights of the separator's nodes
	finalTemperature = 0.12
	penalty          = 64 // how fast a side's price rises above its limit, in separators over the total weight squared
	maxSweeps        = 5000
	multiplierStep   = 0.3 // the share of that rise that a side's multiplier keeps after a sweep
)

// anneal runs simulated annealing over the moves of fm, for about work visits to nodes
// and edges. The limit is an augmented Lagrangian, as for edge cuts. Around hubs every
// node is visited, since one that touches the separator alone changes sides for nothing.
func (r *refiner) anneal(work int) {
	before, saved, wide := r.score(), slices.Clone(r.part), r.wide()
	if before.Objective == 0 || len(r.members) == 0 {
		return
	}
	total, unit := r.weight[0]+r.weight[1]+r.weight[between], before.Objective/float64(len(r.members))
	rise := penalty * before.Objective / (total * total)
	var all []graph.Node
	if wide {
		all = graph.NewSets(r.g.Nodes())
	}
	var multiplier, price [2]float64
	reprice := func() {
		for side := range price {
			price[side] = max(0, multiplier[side]+rise*(r.weight[side]-r.limit))
		}
	}
	work = min(work, maxSweeps*max(len(all), len(r.members)))
	for done := 0; done < work && len(r.members) > 0 && !r.pool.Stopped(); r.tidy() {
		temperature := unit * (firstTemperature + (finalTemperature-firstTemperature)*float64(done)/float64(work))
		for side := range multiplier {
			multiplier[side] = max(0, multiplier[side]+multiplierStep*rise*(r.weight[side]-r.limit))
		}
		reprice()
		nodes := r.members
		if wide {
			nodes = all
		}
		done += len(nodes)
		for _, v := range nodes {
			draw, from, w := r.random.Uint64(), r.part[v], r.g.Weight[v]
			to, relief := int32(draw&1), w
			if from != between {
				if !wide || to == from {
					continue
				}
				relief = w * price[from]
			}
			cost := r.around[v][1-to]*(1-price[1-to]) + w*price[to] - relief
			if cost <= temperature*refine.Exponential(draw) {
				r.shift(v, to)
				for _, c := range r.log {
					done += 1 + int(r.g.Degree(c.node))/2
				}
				r.log = r.log[:0]
				reprice()
			}
		}
	}
	if r.fm(4, 100); before.Better(r.score()) {
		r.load(r.g, saved)
	}
}
