// Package jtree builds the index, one distribution of j-trees for a graph (sections
// 5 and 6 of the paper), and the hierarchies of clusters that even partitions use.
//
// A j-tree is given by its envelope, a spanning forest. The roots are the core
// nodes, the core's edges are those of the graph with each tree contracted, and
// an envelope edge has the capacity of the cut around its subtree. So the graph
// embeds in the j-tree, and no cut is lighter there.
package jtree

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

// penalty is the logarithm of how much longer the most congested edge is made
// than an idle one.
const penalty = 4

// avoided is how many times longer a j-tree finds the edges left to others of its wave.
const avoided = 3

// packing is the state of multiplicative weights (Theorem 5.2, and so Theorem 3.6).
// Each j-tree is packed into the graph as far as its most congested edge allows, and
// the next avoids congested edges, whose lengths grow exponentially. The paper packs
// until the shares sum to 1, which takes as many rounds as the congestion; here the
// rounds are counted, and the shares scaled to 1.
type packing struct {
	g      *graph.Graph
	twin   []graph.Arc
	packed []float64 // for each arc, the congestion of the j-trees so far, by their shares
}

func newPacking(g *graph.Graph) *packing {
	return &packing{g: g, twin: g.Twins(), packed: make([]float64, len(g.Head))}
}

// lengths returns the length of each arc for the next j-trees, in O(m).
func (p *packing) lengths() []float64 {
	rate, length := penalty/peak(p.packed), make([]float64, len(p.packed))
	for a, packed := range p.packed {
		switch twin := int(p.twin[a]); {
		case twin < a:
			length[a] = length[twin]
		case packed == 0:
			length[a] = 1 / p.g.Cap.At(graph.Arc(a))
		default:
			length[a] = math.Exp(rate*packed) / p.g.Cap.At(graph.Arc(a))
		}
	}
	return length
}

// apart returns the lengths for j-tree i of a wave. Its j-trees cannot learn from each
// other, and would congest the same edges. So the edges are dealt into two random halves,
// and even j-trees avoid one half, odd ones the other.
func (p *packing) apart(length []float64, deal rng.Seed, i int) []float64 {
	factor, own := [2]float64{1, avoided}, make([]float64, len(length))
	for a, twin := range p.twin {
		own[a] = length[a] * factor[(rng.Mix(uint64(deal)+uint64(min(graph.Arc(a), twin)))+uint64(i))%2]
	}
	return own
}

// add packs a j-tree that has this congestion on each arc, and returns its share.
func (p *packing) add(congestion []float64) (share float64) {
	share = 1 / peak(congestion)
	addScaled(p.packed, share, congestion)
	return share
}

func addScaled(sum []float64, factor float64, values []float64) {
	for i, x := range values {
		sum[i] += factor * x
	}
}
