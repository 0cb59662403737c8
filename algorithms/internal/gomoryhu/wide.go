package gomoryhu

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// wide is an unsigned integer, least significant word first.
//
// Floats will not do. The tree rests on every cut being a minimum, and a large cut that
// is off by one rounding can spoil a small one that crosses it by any factor.
type wide []uint64

func (a wide) add(b wide) {
	var carry uint64
	for i := range a {
		a[i], carry = bits.Add64(a[i], b[i], carry)
	}
}

// subtract reports whether anything is left.
func (a wide) subtract(b wide) bool {
	var borrow, left uint64
	for i := range a {
		a[i], borrow = bits.Sub64(a[i], b[i], borrow)
		left |= a[i]
	}
	return left != 0
}

func (a wide) compare(b wide) int {
	i := len(a) - 1
	for i > 0 && a[i] == b[i] {
		i--
	}
	return cmp.Compare(a[i], b[i])
}

func lesser(a, b wide) wide {
	if a.compare(b) <= 0 {
		return a
	}
	return b
}

// scale makes whole numbers of some capacities: they are multiples of 2^unit, and their
// sum fits in so many words. That is one word for most whole capacities, two for most
// fractions, and eight for the widest range that a graph may have.
type scale struct{ unit, words int }

func newScale(capacities []float64) scale {
	unit := math.MaxInt
	for _, c := range capacities {
		_, exponent := oddPart(c)
		unit = min(unit, exponent)
	}
	_, top := math.Frexp(slices.Max(capacities) * float64(len(capacities)))
	return scale{unit: unit, words: (top-unit)/64 + 1}
}

// oddPart writes a positive, normal x as an odd number times a power of 2.
func oddPart(x float64) (odd uint64, exponent int) {
	raw := math.Float64bits(x)
	mantissa := raw&(1<<52-1) | 1<<52
	zeros := bits.TrailingZeros64(mantissa)
	return mantissa >> zeros, int(raw>>52) - 1075 + zeros
}

// set makes a the capacity x.
func (s scale) set(a wide, x float64) {
	odd, exponent := oddPart(x)
	word, shift := (exponent-s.unit)/64, (exponent-s.unit)%64
	clear(a)
	if a[word] = odd << shift; word+1 < len(a) {
		a[word+1] = odd >> (64 - shift)
	}
}

// float rounds a to the nearest float.
func (s scale) float(a wide) float64 {
	var whole, word big.Int
	for _, w := range slices.Backward(a) {
		whole.Lsh(&whole, 64).Or(&whole, word.SetUint64(w))
	}
	x, _ := whole.Float64()
	return math.Ldexp(x, s.unit)
}

// table holds a wide number for each node or arc.
type table struct {
	words int
	data  []uint64
}

func (s scale) table(size int) table { return table{s.words, make([]uint64, size*s.words)} }

func (t table) at(i graph.Node) wide { return t.data[int(i)*t.words : (int(i)+1)*t.words] }
