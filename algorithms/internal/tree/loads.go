package tree

import (
	"math"
	"math/bits"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// Loads routes every edge of g along the forest, and returns what the edge above
// each node carries: the capacity of the edges with exactly one end in its
// subtree. An edge between two trees is routed to both roots. g may be the graph
// or its demands. It takes O(n + m log n) at worst, and near O(n + m) in practice.
//
// This is Lemma 4.2, by Tarjan's offline lowest common ancestors in place of splitters.
// Subtracting at the ancestor would cancel in floating point, so the sums are
// kept in 128-bit integers. Capacities are rounded up to 2⁻¹²⁵ of their total and
// loads up to the next float, so a load is never too small.
func (f *Forest) Loads(g *graph.Graph) []float64 {
	n := len(f.Parent)
	load := make([]float64, n)
	if len(g.Head) == 0 {
		return load
	}
	widest := 0.0
	for _, c := range g.Cap.Occurring() {
		if c > widest { // max, which minds NaN, takes several times as long
			widest = c
		}
	}
	_, exponent := math.Frexp(widest * float64(len(g.Head)))
	unit := exponent - 126
	// All is kept by place, so that a subtree is a range. Places are visited children first,
	// and then joined to their parents. So the set of a visited place stands for its lowest
	// ancestor that is still open.
	sum, open := make([]fixed, n), graph.NewSets(n)
	last, c := 0.0, fixed{} // neighbouring capacities are often equal
	for i := int32(n - 1); i >= 0; i-- {
		v := f.Order[i]
		heads, caps := g.Arcs(v)
		var own fixed
		for j, u := range heads {
			if caps[j] != last {
				last, c = caps[j], toFixed(caps[j], unit)
			}
			own = own.plus(c)
			if at := f.Place[u]; at > i {
				if ancestor := open.Find(at); ancestor <= i {
					sum[ancestor] = sum[ancestor].minus(c.plus(c))
				}
			}
		}
		total := sum[i].plus(own)
		load[v] = total.float(unit)
		if p := f.Parent[v]; p != graph.None {
			above := f.Place[p]
			sum[above], open[i] = sum[above].plus(total), above
		}
	}
	return load
}

// fixed is a multiple of 2^unit, modulo 2¹²⁸.
type fixed struct{ high, low uint64 }

func (a fixed) plus(b fixed) fixed {
	low, carry := bits.Add64(a.low, b.low, 0)
	return fixed{a.high + b.high + carry, low}
}

func (a fixed) minus(b fixed) fixed {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	return fixed{a.high - b.high - borrow, low}
}

// toFixed rounds a positive, normal x up.
func toFixed(x float64, unit int) fixed {
	raw := math.Float64bits(x)
	mantissa, shift := raw&(1<<52-1)|1<<52, int(raw>>52)-1075-unit
	switch {
	case shift >= 64:
		return fixed{mantissa << (shift - 64), 0}
	case shift >= 0:
		return fixed{mantissa >> (64 - shift), mantissa << shift}
	default:
		return fixed{0, (mantissa-1)>>-shift + 1}
	}
}

// float rounds a up.
func (a fixed) float(unit int) float64 {
	length := bits.Len64(a.low)
	if a.high != 0 {
		length = 64 + bits.Len64(a.high)
	}
	drop, mantissa := max(0, length-53), a.low
	if a = a.minus(fixed{0, 1}); drop >= 64 {
		mantissa = a.high>>(drop-64) + 1
	} else if drop > 0 {
		mantissa = (a.high<<(64-drop) | a.low>>drop) + 1
	}
	return float64(int64(mantissa)) * math.Float64frombits(uint64(1023+unit+drop)<<52)
}
