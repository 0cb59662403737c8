package initial

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

// Periphery cuts the periphery of a network off its dense centre, and refines that.
// Clustering hides such a cut, since it joins peripheral nodes to their hubs.
func (p *Partitioner) Periphery(g *graph.Graph) refine.Cut {
	return p.relaxed(g, (*Partitioner).periphery)[0]
}

func (p *Partitioner) periphery(g *graph.Graph) []refine.Cut {
	goal, total := p.GoalOn(g), graph.Total(g.Weight)
	target := total - goal.Max[0]
	if goal.Ratio {
		target = p.target(g)
	}
	p.Refiner.Load(g, goal, refine.Cut{Part: leastTied(g, target/total, p.Random(), p.Pool())})
	p.Improve(g)
	return []refine.Cut{p.Refiner.Cut()}
}

// leastTied puts about a share of the weight in part 1: the nodes with the least capacity for their
// weight. It finds the threshold from a sample of the nodes, and breaks ties at random.
func leastTied(g *graph.Graph, share float64, random *rng.Stream, pool *par.Pool) []int32 {
	const samples = 4096
	noise := random.Uint64()
	key := func(v graph.Node) float64 {
		_, caps := g.Arcs(v)
		return graph.Total(caps) / (g.Weight[v] + 0x1p-300) * (1 + float64(rng.Mix(noise+uint64(v))>>44)*0x1p-30)
	}
	var keys, weights []float64
	for stride, v := 1+g.Nodes()/samples, 0; v < g.Nodes(); v += stride {
		keys, weights = append(keys, -key(graph.Node(v))), append(weights, g.Weight[v])
	}
	left, threshold := share*graph.Total(weights), 0.0
	for _, i := range heaviestFirst(keys) {
		if left -= weights[i]; left < 0 {
			break
		}
		threshold = -keys[i]
	}
	part := make([]int32, g.Nodes())
	pool.Over(par.Split(len(part), par.Grain/4), func(_, from, to int) {
		for v := from; v < to; v++ {
			if key(graph.Node(v)) <= threshold {
				part[v] = 1
			}
		}
	})
	return part
}
