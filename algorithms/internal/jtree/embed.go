package jtree

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// embed routes the j-tree with this envelope back into g (Definition 3.1 c), and
// returns each arc's congestion: the flow on its edge over the capacity.
//
// An envelope edge carries its own load. A core edge stands for edges of g
// between two trees, and is routed along those and up both trees to the roots.
// These real loads take the place of the factors of 2 in Lemmas 5.7 and 5.8.
func embed(g *graph.Graph, twin []graph.Arc, envelope *tree.Forest) []float64 {
	piece, _ := envelope.Trees()
	congestion := make([]float64, len(g.Head))
	leaving := make([]float64, g.Nodes())
	for v, own := range piece {
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			if piece[g.Head[a]] != own {
				congestion[a] = 1
				leaving[v] += g.Cap[a]
			}
		}
	}
	leaving = envelope.Sums(leaving)
	load := envelope.Loads(g)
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
