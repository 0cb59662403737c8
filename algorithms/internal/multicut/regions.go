package multicut

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/expand"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

const (
	leastCore        = 400  // regions are first drawn on a core of at least this many nodes
	newRegions       = 12   // how many are tried there
	coreOverestimate = 1.25 // about how much heavier a good cut is in such a core
)

// byRegions returns multicuts made of a few large regions, which part many pairs
// at once, and of single nodes cut out for the other pairs. While the regions are
// drawn, a pair left together pays a penalty: its share of cutting out one end. That
// lets a region move without being pinned by each pair.
func byRegions(t task) []search.Candidate {
	g, volume := t.Graph, t.Graph.Volumes()
	pairs := t.demands.EdgeList()
	for i, e := range pairs {
		pairs[i].Capacity = min(volume[e.Src]/float64(t.demands.Degree(e.Src)), volume[e.Dst]/float64(t.demands.Degree(e.Dst)))
	}
	penalties := graph.Build(g.Nodes(), pairs, nil)
	cuts := make([]search.Candidate, min(budgets[t.Effort].starts, t.Samples.Count, 1+g.Nodes()/leastCore))
	share := work(t) / len(cuts) / 2
	t.Pool.Each(len(cuts), func(i int) {
		if t.Pool.Stopped() {
			return
		}
		random := t.Seed.For("regions").At(i).Stream()
		part := drawRegions(t, i, penalties, share, random)
		graph.Renumber(part, newRegions+1)
		expand.Moves{Graph: g, Penalties: penalties, Reach: 1, Work: share, Pool: t.Pool}.Improve(part, random)
		cuts[i] = t.Judge(cover(g, t.demands, part), "regions")
	})
	return slices.DeleteFunc(cuts, func(c search.Candidate) bool { return c.Part == nil })
}

// drawRegions grows regions on a core of sample i, and returns them on the graph.
func drawRegions(t task, i int, penalties *graph.Graph, work int, random *rng.Stream) []int32 {
	sample := t.Samples.DrawAbove(i, leastCore, t.Pool)
	n := sample.Core.Nodes()
	penalties = penalties.Contract(sample.Project(graph.NewSets(n)), n, nil)
	dearer := slices.Clone(penalties.Cap.All())
	for a := range dearer {
		dearer[a] *= coreOverestimate
	}
	penalties.Cap = graph.CapacitiesOf(dearer)
	part := make([]int32, n)
	expand.Moves{Graph: sample.Core, Penalties: penalties, NewParts: newRegions, Reach: newRegions, Work: work, Pool: t.Pool}.Improve(part, random)
	return sample.Project(part)
}

// cover completes part to a multicut. Of each pair within one part it cuts one end
// out, those first that part the most pairs for their capacity.
func cover(g, pairs *graph.Graph, part []int32) []int32 {
	n := g.Nodes()
	cost, open, queue := make([]float64, n), make([]float64, n), graph.NewHeap(n)
	for v := range graph.Node(n) {
		partners, _ := pairs.Arcs(v)
		for _, u := range partners {
			if part[u] == part[v] {
				open[v]++
			}
		}
		if open[v] > 0 {
			cost[v] = inside(g, v, part)
			queue.Set(v, -cost[v]/open[v])
		}
	}
	for count := slices.Max(part) + 1; queue.Len() > 0; {
		v, _ := queue.Pop()
		if open[v] == 0 {
			continue
		}
		partners, _ := pairs.Arcs(v)
		for _, u := range partners {
			if part[u] != part[v] {
				continue
			}
			if open[u]--; open[u] > 0 {
				queue.Set(u, -cost[u]/open[u])
			}
		}
		part[v], count = count, count+1
	}
	return part
}

// inside is the capacity from v to its own part.
func inside(g *graph.Graph, v graph.Node, part []int32) float64 {
	total := 0.0
	heads, caps := g.Arcs(v)
	for i, u := range heads {
		if part[u] == part[v] {
			total += caps[i]
		}
	}
	return total
}
