package jtree

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// embedding routes some levels of a j-tree, and all above them, in the first one's graph.
type embedding struct {
	congestion []float64   // for each arc
	loads      [][]float64 // for each level, of the edge above each node
}

// down adds the level before the first. The congestion must already be on the arcs of g.
func (e embedding) down(g *graph.Graph, twin []graph.Arc, envelope *tree.Forest, load []float64) embedding {
	return embedding{embed(g, twin, envelope, load, e.congestion), append([][]float64{load}, e.loads...)}
}

// crossing returns the congestion of a finished core: 1 on each arc between two clusters.
func crossing(g *graph.Graph, cluster []graph.Node) []float64 {
	congestion := make([]float64, len(g.Head))
	for v, own := range cluster {
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			if cluster[g.Head[a]] != own {
				congestion[a] = 1
			}
		}
	}
	return congestion
}

// inherit gives each arc between two clusters the congestion of the core's arc that
// stands for it: that arc's flow is shared by capacity. It takes O(n + m).
func inherit(g *graph.Graph, cluster []graph.Node, core *graph.Graph, onCore []float64) []float64 {
	congestion, towards := make([]float64, len(g.Head)), make([]float64, core.Nodes())
	first, members := graph.Group(cluster, core.Nodes())
	for c := range graph.Node(core.Nodes()) {
		for a := core.Start[c]; a < core.Start[c+1]; a++ {
			towards[core.Head[a]] = onCore[a]
		}
		towards[c] = 0
		for _, v := range members[first[c]:first[c+1]] {
			for a := g.Start[v]; a < g.Start[v+1]; a++ {
				congestion[a] = towards[cluster[g.Head[a]]]
			}
		}
	}
	return congestion
}

// embed routes one level of a j-tree back into its graph g (Definition 3.1 c). It is
// given the congestion, flow over capacity, that the core puts on the arcs between the
// envelope's trees, and completes and returns it. It takes O(n + m).
//
// An envelope edge carries its own load. The flow on an edge between two trees goes on
// up both to their roots. These real loads take the place of the factors of 2 in
// Lemmas 5.7 and 5.8.
func embed(g *graph.Graph, twin []graph.Arc, envelope *tree.Forest, load, congestion []float64) []float64 {
	leaving := make([]float64, g.Nodes())
	for v := range leaving {
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			leaving[v] += congestion[a] * g.Cap[a]
		}
	}
	leaving = envelope.Sums(leaving)
	carry := func(a graph.Arc, flow float64) {
		congestion[a] += flow / g.Cap[a]
		congestion[twin[a]] = congestion[a]
	}
	fromParent := graph.Filled[graph.Arc](g.Nodes(), graph.None)
	for p := range graph.Node(g.Nodes()) {
		below := envelope.Subtree(p)[1:]
		if len(below) == 0 {
			continue
		}
		for a := g.Start[p]; a < g.Start[p+1]; a++ {
			fromParent[g.Head[a]] = a
		}
		linked := func(u graph.Node) bool { return fromParent[u] >= g.Start[p] }
		for ; len(below) > 0; below = below[envelope.Size[below[0]]:] {
			v := below[0]
			flow := load[v] + leaving[v]
			if linked(v) {
				carry(fromParent[v], flow)
			} else if a := widest(g, v, linked); a != graph.None {
				// The nodes of a two-hop cluster are joined through the neighbour that they share.
				carry(a, flow)
				carry(fromParent[g.Head[a]], flow)
			}
		}
	}
	return congestion
}

// widest returns v's arc of most capacity to an allowed node, or graph.None.
func widest(g *graph.Graph, v graph.Node, allowed func(graph.Node) bool) graph.Arc {
	best := graph.Arc(graph.None)
	for a := g.Start[v]; a < g.Start[v+1]; a++ {
		if allowed(g.Head[a]) && (best == graph.None || g.Cap[a] > g.Cap[best]) {
			best = a
		}
	}
	return best
}

// peak is the highest congestion, and at least 1.
func peak(congestion []float64) float64 {
	highest := 1.0
	for _, c := range congestion {
		if c > highest {
			highest = c
		}
	}
	return highest
}
