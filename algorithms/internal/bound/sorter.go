package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

const (
	digitBits = 11
	keyShift  = 31 - 2*digitBits // two digits of a key decide the order
)

// keyOf returns the bits of a potential, or 0 if it is negative. Keys have the order of
// their potentials, and have an order even if those overflowed.
func keyOf(potential float32) int32 { return max(0, int32(math.Float32bits(potential))) }

// heightOf is the potential of the bits that decide the order.
func heightOf(key int32) float32 { return math.Float32frombits(uint32(key) >> keyShift << keyShift) }

// sorter orders nodes by the leading bits of their keys.
type sorter struct{ key, sorted, spare []int32 }

// sort is a stable radix sort, in O(n).
func (s *sorter) sort() {
	const mask = 1<<digitBits - 1
	var low, high [mask + 2]int32
	for _, k := range s.key {
		low[k>>keyShift&mask+1]++
		high[k>>(keyShift+digitBits)&mask+1]++
	}
	for i := range mask {
		low[i+1], high[i+1] = low[i+1]+low[i], high[i+1]+high[i]
	}
	s.sorted, s.spare = graph.Resized(s.sorted, len(s.key)), graph.Resized(s.spare, len(s.key))
	for i, k := range s.key {
		next := &low[k>>keyShift&mask]
		s.spare[*next] = int32(i)
		*next++
	}
	for _, i := range s.spare {
		next := &high[s.key[i]>>(keyShift+digitBits)&mask]
		s.sorted[*next] = i
		*next++
	}
}
