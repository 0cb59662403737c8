package assemble

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
)

// numbering orders a graph's ids: integers by value, then words by their bytes.
type numbering struct {
	ints       []int64 // ascending
	words      *wordTable
	wordOrder  []keyed
	intNumber  []int32 // by index among the interned integers
	wordNumber []int32 // by index among the words

	present []uint64 // a bit for each id that is its own code
	before  []int32  // the number of the first id in each word of present
}

// number numbers the nodes, and replaces each code in edges and nodes by its number.
func (c *coder) number(edges *pairs, nodes []int32) *numbering {
	if int(c.largest)/64 > edges.len+len(nodes) { // a bitmap would outgrow the rows
		intern := func(code int32) int32 {
			if code < 0 {
				return code
			}
			return intCode(c.ints.intern(int64(code)))
		}
		for _, chunk := range edges.chunks {
			recodeEdges(chunk, intern)
		}
		recodeNodes(nodes, intern)
		c.largest = 0
	}
	n := &numbering{words: &c.words, present: presentCodes(edges, nodes, c.largest)}
	n.orderInts(c.ints.keys)
	c.ints = intTable{}
	n.orderWords()
	if last := len(n.ints) - 1; len(n.intNumber)+len(n.wordNumber) > 0 || last >= 0 && n.ints[last] != int64(last) {
		edges.each(func(_ int, run []algorithms.Edge) { recodeEdges(run, n.ofCode) })
		recodeNodes(nodes, n.ofCode)
	}
	return n
}

func recodeEdges(edges []algorithms.Edge, f func(code int32) int32) {
	for i, e := range edges {
		edges[i].Src, edges[i].Dst = f(e.Src), f(e.Dst)
	}
}

func recodeNodes(nodes []int32, f func(code int32) int32) {
	for i, code := range nodes {
		nodes[i] = f(code)
	}
}

// presentCodes returns the bitmap of the codes from 0 that are in use.
func presentCodes(edges *pairs, nodes []int32, largest int32) []uint64 {
	bitmap := make([]uint64, largest/64+1)
	mark := func(code int32) {
		if bit := uint64(1) << (code & 63); code >= 0 && atomic.LoadUint64(&bitmap[code>>6])&bit == 0 {
			atomic.OrUint64(&bitmap[code>>6], bit)
		}
	}
	edges.each(func(_ int, run []algorithms.Edge) {
		for _, e := range run {
			mark(e.Src)
			mark(e.Dst)
		}
	})
	for _, code := range nodes {
		mark(code)
	}
	return bitmap
}

func (n *numbering) orderInts(interned []int64) {
	order := make([]keyed, len(interned))
	for i, x := range interned {
		order[i] = keyed{uint64(x) ^ 1<<63, int32(i)}
	}
	sortKeyed(order)
	total := len(interned)
	for _, word := range n.present {
		total += bits.OnesCount64(word)
	}
	n.ints, n.intNumber, n.before = make([]int64, 0, total), make([]int32, len(interned)), make([]int32, len(n.present))
	take := func(order []keyed) {
		for _, k := range order {
			n.intNumber[k.index] = int32(len(n.ints))
			n.ints = append(n.ints, int64(k.key^1<<63))
		}
	}
	negatives, _ := slices.BinarySearchFunc(order, uint64(1<<63), func(k keyed, zero uint64) int { return cmp.Compare(k.key, zero) })
	take(order[:negatives])
	for i, word := range n.present {
		n.before[i] = int32(len(n.ints))
		for ; word != 0; word &= word - 1 {
			n.ints = append(n.ints, int64(i<<6+bits.TrailingZeros64(word)))
		}
	}
	take(order[negatives:])
}

func (n *numbering) orderWords() {
	n.wordOrder, n.wordNumber = make([]keyed, n.words.len()), make([]int32, n.words.len())
	for i := range n.wordOrder {
		n.wordOrder[i].index = int32(i)
	}
	n.sortWords(n.wordOrder, 0)
	for rank, k := range n.wordOrder {
		n.wordNumber[k.index] = int32(len(n.ints) + rank)
	}
}

// sortWords sorts words that agree in their first bytes, by the next eight at a time.
func (n *numbering) sortWords(order []keyed, agreed int) {
	if len(order) < 16 || agreed > 128 {
		slices.SortFunc(order, func(a, b keyed) int { return bytes.Compare(n.words.at(a.index), n.words.at(b.index)) })
		return
	}
	for i, k := range order {
		var next [8]byte
		word := n.words.at(k.index)
		copy(next[:], word[min(agreed, len(word)):])
		order[i].key = binary.BigEndian.Uint64(next[:])
	}
	sortKeyed(order)
	for from, to := 0, 0; from < len(order); from = to {
		for to < len(order) && order[to].key == order[from].key {
			to++
		}
		n.sortWords(order[from:to], agreed+8)
	}
}

func (n *numbering) ofCode(code int32) int32 {
	switch {
	case code >= 0:
		return n.before[code>>6] + int32(bits.OnesCount64(n.present[code>>6]&(1<<(code&63)-1)))
	case code&1 == 1:
		return n.intNumber[^code>>1]
	}
	return n.wordNumber[^code>>1]
}

func (n *numbering) len() int { return len(n.ints) + len(n.wordOrder) }

// find returns the number of a node.
func (n *numbering) find(id rows.Value) (int32, bool) {
	if x, ok := id.Integer(); ok {
		if len(n.ints) > 0 { // ids without gaps need no search
			if v := uint64(x - n.ints[0]); v < uint64(len(n.ints)) && n.ints[v] == x {
				return int32(v), true
			}
		}
		v, found := slices.BinarySearch(n.ints, x)
		return int32(v), found
	}
	if index, ok := n.words.find(id.Bytes); ok {
		return n.wordNumber[index], true
	}
	return 0, false
}

// twins counts the words such as "7.0" whose integer is a node too.
func (n *numbering) twins() (count int, example string) {
	for i := 0; i < len(n.wordOrder) && len(n.ints) > 0; i++ {
		word := n.words.at(n.wordOrder[i].index)
		if x, ok := rows.ParseWhole(word); ok {
			if _, found := n.find(rows.Int(x)); found {
				count, example = count+1, string(word)
			}
		}
	}
	return count, example
}

// ids returns the ids in order. All their texts share one allocation.
func (n *numbering) ids(numeralsAreText bool) model.IDs {
	var ids model.IDs
	var numerals []int64
	if numeralsAreText {
		numerals = n.ints
	} else if len(n.ints) > 0 {
		ids.Ints = n.ints
	}
	var digits [20]byte
	size := len(n.words.bytes)
	for _, x := range numerals {
		size += len(strconv.AppendInt(digits[:0], x, 10))
	}
	var all strings.Builder
	all.Grow(size)
	ids.Texts = slices.Grow(ids.Texts, len(numerals)+n.words.len())
	add := func(text []byte) {
		all.Write(text)
		ids.Texts = append(ids.Texts, all.String()[all.Len()-len(text):])
	}
	for _, x := range numerals {
		add(strconv.AppendInt(digits[:0], x, 10))
	}
	for _, k := range n.wordOrder {
		add(n.words.at(k.index))
	}
	return ids
}
