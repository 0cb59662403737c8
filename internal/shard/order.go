package shard

import (
	"math"
	"slices"
)

// mix hashes two words, with the finaliser of SplitMix64. All chance comes from it, so
// that a task that is run again sends the same messages.
func mix(a, b uint64) uint64 {
	x := (a+1)*0x9e3779b97f4a7c15 ^ b
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// chance is uniform in [0, 1).
func chance(seed, key uint64) float64 { return float64(mix(seed, key)>>11) * 0x1p-53 }

// keyed is a key and the place where it stood.
type keyed struct {
	key uint64
	at  int32
}

// sorted orders keys by a stable radix sort, with a pass for every 11 bits in which any differ.
func sorted(keys []uint64) []keyed {
	const bits, mask = 11, 1<<11 - 1
	list, spare := make([]keyed, len(keys)), make([]keyed, len(keys))
	var differ uint64
	for i, key := range keys {
		list[i] = keyed{key, int32(i)}
		differ |= key ^ keys[0]
	}
	for shift := 0; differ>>shift != 0; shift += bits {
		for differ>>shift&1 == 0 {
			shift++
		}
		var next [mask + 2]int32
		for _, x := range list {
			next[x.key>>shift&mask+1]++
		}
		for digit := range mask {
			next[digit+1] += next[digit]
		}
		for _, x := range list {
			spare[next[x.key>>shift&mask]] = x
			next[x.key>>shift&mask]++
		}
		list, spare = spare, list
	}
	return list
}

// amounts is a list of numbers that takes no room while all are 1.
type amounts struct {
	Values []float64
	Len    int
}

func (a *amounts) add(x float64) {
	if a.Values == nil && x != 1 {
		a.Values = append(slices.Repeat([]float64{1}, a.Len), x)
	} else if a.Values != nil {
		a.Values = append(a.Values, x)
	}
	a.Len++
}

func (a *amounts) at(i int32) float64 {
	if a.Values == nil {
		return 1
	}
	return a.Values[i]
}

func total(values []float64) (sum float64) {
	for _, x := range values {
		sum += x
	}
	return sum
}

func hasFraction(values []float64) bool {
	return slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
}

// sumByPart adds up the values of the nodes in each part.
func sumByPart(values []float64, part []int32, parts int) []float64 {
	sums := make([]float64, parts)
	for v, x := range values {
		sums[part[v]] += x
	}
	return sums
}
