package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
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

// bestLevel returns a level of congestion, and the load above it in the whole network.
// The load on any set of edges is at most level times their capacity, plus that excess.
// It is about the level that proves the most capacity for a load of need.
func bestLevel(congestion []float64, capacity graph.Capacities, need float64) (level, excess float64) {
	var bins [binCount]struct{ load, top float64 }
	peak := math.Float64bits(highest(congestion)) >> binShift
	for e, x := range congestion {
		if x > 0 {
			b := &bins[min(peak-math.Float64bits(x)>>binShift, binCount-1)]
			if b.load += x * capacity.At(int32(e)); x > b.top {
				b.top = x
			}
		}
	}
	level = bins[0].top
	for i := 0; i < binCount && need > 0; i++ {
		if bins[i].top > 0 {
			level, need = bins[i].top, need-bins[i].load
		}
	}
	for e, x := range congestion {
		if x > level {
			excess += (x - level) * capacity.At(int32(e))
		}
	}
	return level, excess
}

// Closes reports whether lower proves that no ratio is below capacity/measure,
// where every capacity and measure is whole and no measure is above most: two
// such ratios that differ do so by 1/(measure·most) at least.
func Closes(lower, capacity, measure, most float64) bool {
	return capacity*most < 0x1p48 && lower*measure*most > capacity*most-0.5
}
