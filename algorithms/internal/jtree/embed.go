package jtree

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// embedding routes the levels of a j-tree in the first one's graph.
type embedding struct {
	congestion []float64   // for each arc
	loads      [][]float64 // for each level, of the edge above each node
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
	leaving := envelope.Sums(flowAt(g, congestion))
	for v, p := range envelope.Parent {
		if p == graph.None {
			continue
		}
		// An envelope edge that is none of the graph's joins components, and carries nothing.
		heads, caps := g.Arcs(graph.Node(v))
		if i := slices.Index(heads, p); i >= 0 {
			a := g.Start[v] + graph.Arc(i)
			congestion[a] = (load[v] + leaving[v]) / caps[i]
			congestion[twin[a]] = congestion[a]
		}
	}
	return congestion
}

// flowAt sums the flow on the edges at each node.
func flowAt(g *graph.Graph, congestion []float64) []float64 {
	flow := make([]float64, g.Nodes())
	for v := range flow {
		sum := 0.0
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			sum += congestion[a] * g.Cap.At(a)
		}
		flow[v] = sum
	}
	return flow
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
