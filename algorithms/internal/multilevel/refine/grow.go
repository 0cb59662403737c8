package refine

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
)

// Grow is greedy graph growing (Karypis and Kumar). It loads a cut of g whose part 1
// is grown from seed, by the move of highest gain, until it weighs about target. O(m log n).
func (r *Refiner) Grow(g *graph.Graph, goal constraint.Goal, seed graph.Node, target float64) {
	r.Load(g, goal, Cut{Part: make([]int32, g.Nodes()), boundary: []graph.Node{}})
	queue := r.queue(0)
	for r.count[0] > 1 {
		for ; queue.Len() == 0; seed = (seed + 1) % graph.Node(g.Nodes()) {
			if r.part[seed] == 0 {
				queue.Set(seed, 0)
			}
		}
		v, _ := queue.Pop()
		if r.count[1] > 0 && r.weight[1]+g.Weight[v]/2 > target {
			break
		}
		r.move(v, 1)
		heads, _ := g.Arcs(v)
		for _, u := range heads {
			if r.part[u] == 0 {
				queue.Set(u, r.node[u].gain)
			}
		}
	}
	queue.Clear()
}
