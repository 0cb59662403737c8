package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	binShift = 47   // leaves 32 bins for each doubling of congestion
	binCount = 1024 // lower congestions share the last bin
)

// highest is the greatest of some numbers that are not negative, whose bits then have their order.
func highest(values []float64) float64 {
	most := uint64(0)
	for _, x := range values {
		most = max(most, math.Float64bits(x))
	}
	return math.Float64frombits(most)
}

// greater is max for two such numbers.
func greater(x, y float64) float64 {
	return math.Float64frombits(max(math.Float64bits(x), math.Float64bits(y)))
}

// bestLevel returns a level of congestion, and the load above it in the whole network.
// The load on any set of edges is at most level times their capacity, plus that excess.
// It is about the level that proves the most capacity for a load of need.
func bestLevel(congestion []float64, capacity graph.Capacities, need float64, pool *par.Pool) (level, excess float64) {
	type bin struct{ load, top float64 }
	grain := max(par.Grain, len(congestion)/16)
	peak := math.Float64bits(highest(par.Map(pool, len(congestion), grain, func(from, to int) float64 { return highest(congestion[from:to]) }))) >> binShift
	counts := par.Map(pool, len(congestion), grain, func(from, to int) (bins [binCount]bin) {
		for e, x := range congestion[from:to] {
			b := &bins[min(peak-math.Float64bits(x)>>binShift, binCount-1)]
			b.load += x * capacity.At(int32(from+e))
			b.top = greater(b.top, x)
		}
		return bins
	})
	for i := 0; i == 0 || i < binCount && need > 0; i++ {
		top := 0.0
		for j := range counts {
			top, need = max(top, counts[j][i].top), need-counts[j][i].load
		}
		if top > 0 {
			level = top
		}
	}
	return level, graph.Total(par.Map(pool, len(congestion), grain, func(from, to int) (excess float64) {
		for e, x := range congestion[from:to] {
			if x > level {
				excess += (x - level) * capacity.At(int32(from+e))
			}
		}
		return excess
	}))
}

// Closes reports whether lower proves that no ratio is below capacity/measure,
// where every capacity and measure is whole and no measure is above most: two
// such ratios that differ do so by 1/(measure·most) at least.
func Closes(lower, capacity, measure, most float64) bool {
	return capacity*most < 0x1p48 && lower*measure*most > capacity*most-0.5
}
