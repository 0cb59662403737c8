package cutmatch

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// bestPrefix returns the best feasible cut that has a start of order in part 1, in
// O(n + m). If none is feasible, neither is the cut returned.
func bestPrefix(p *instance, order []graph.Node) []int32 {
	after := make([]float64, len(order)+1)
	for i := len(order) - 1; i >= 0; i-- {
		after[i] = after[i+1] + p.Measure[order[i]]
	}
	part := make([]int32, len(order))
	var crossing graph.Sum
	before, best, length := 0.0, math.Inf(1), 0
	for i, v := range order {
		heads, caps := p.Graph.Arcs(v)
		for j, u := range heads {
			crossing.Add(caps[j] * float64(1-2*part[u]))
		}
		part[v], before = 1, before+p.Measure[v]
		if lighter := min(before, after[i+1]); lighter > 0 && lighter >= p.MinSide && crossing.Value()/lighter < best {
			best, length = crossing.Value()/lighter, i+1
		}
	}
	for _, v := range order[length:] {
		part[v] = 0
	}
	return part
}

// outwards lists the lighter side of a cut, and then the other nodes, nearest first.
func outwards(p *instance, part []int32) []graph.Node {
	var lighter int32
	if measure := graph.PartWeights(p.Measure, part, 2); measure[1] < measure[0] {
		lighter = 1
	}
	order, listed := make([]graph.Node, 0, len(part)), make([]bool, len(part))
	for v, side := range part {
		if side == lighter {
			order, listed[v] = append(order, graph.Node(v)), true
		}
	}
	for i := 0; i < len(order); i++ {
		heads, _ := p.Graph.Arcs(order[i])
		for _, u := range heads {
			if !listed[u] {
				order, listed[u] = append(order, u), true
			}
		}
	}
	for v, reached := range listed {
		if !reached {
			order = append(order, graph.Node(v))
		}
	}
	return order
}

// bestPiece returns the sparsest cut around one connected piece of either side. It
// is no worse than the whole cut, if any balance is allowed.
func bestPiece(p *instance, part []int32) []int32 {
	piece, count := p.Graph.Components(part)
	if count <= 2 {
		return part
	}
	around := p.Graph.Contract(piece, count, nil).Volumes()
	measure := graph.PartWeights(p.Measure, piece, count)
	total, best, chosen := graph.Total(measure), math.Inf(1), int32(0)
	for c, m := range measure {
		if lighter := min(m, total-m); lighter > 0 && around[c]/lighter < best {
			best, chosen = around[c]/lighter, int32(c)
		}
	}
	for v, c := range piece {
		if piece[v] = 0; c == chosen {
			piece[v] = 1
		}
	}
	return piece
}
