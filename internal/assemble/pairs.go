package assemble

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
)

// pairs is a list of edges or demands. It grows by chunks, so that growing
// copies nothing and leaves no garbage.
type pairs struct {
	chunks [][]algorithms.Edge
	len    int
}

// reserve makes the first chunk hold n rows, within reason, since n is a guess.
// Sorted rows that fit are never moved.
func (p *pairs) reserve(n int) {
	if len(p.chunks) == 0 && n > 0 {
		p.chunks = append(p.chunks, make([]algorithms.Edge, 0, min(n, 1<<24)))
	}
}

// extend adds between 1 and n rows, for the caller to fill.
func (p *pairs) extend(n int) []algorithms.Edge {
	if last := len(p.chunks) - 1; last < 0 || len(p.chunks[last]) == cap(p.chunks[last]) {
		p.chunks = append(p.chunks, make([]algorithms.Edge, 0, max(n, min(p.len/2, 1<<18), 4)))
	}
	chunk := &p.chunks[len(p.chunks)-1]
	used := len(*chunk)
	n = min(n, cap(*chunk)-used)
	*chunk, p.len = (*chunk)[:used+n], p.len+n
	return (*chunk)[used:]
}

func (p *pairs) add(e algorithms.Edge) { p.extend(1)[0] = e }

// share gives each of so many goroutines its part of every chunk.
func (p *pairs) share(workers int, work func(worker int, part []algorithms.Edge)) {
	inParallel(workers, func(worker int) {
		for _, chunk := range p.chunks {
			work(worker, chunk[len(chunk)*worker/workers:len(chunk)*(worker+1)/workers])
		}
	})
}

// tally counts what merging did.
type tally struct {
	loops    int // rows dropped
	repeats  int // rows merged into another
	bothWays int // pairs with rows in both directions
}

// merge empties the list, whose nodes are below n. It returns one edge for each
// pair, with Src < Dst, sorted. Sums run from the smallest value up, so that
// they round alike in any order of the rows.
func (p *pairs) merge(n int, keepMax bool) ([]algorithms.Edge, tally) {
	defer func() { *p = pairs{} }()
	if p.isMerged(false) {
		return p.whole(), tally{}
	}
	edges := p.sorted(n)
	t := tally{loops: p.len - len(edges)}
	merged := edges[:0]
	for from, to := 0, 0; from < len(edges); from = to {
		e, reversed := algorithms.Edge{Src: edges[from].Src, Dst: edges[from].Dst}, 0
		for ; to < len(edges) && edges[to].Src == e.Src && edges[to].Dst == e.Dst; to++ {
			if keepMax {
				e.Capacity = 0
			}
			e.Capacity += math.Abs(edges[to].Capacity)
			reversed += int(math.Float64bits(edges[to].Capacity) >> 63)
		}
		if 0 < reversed && reversed < to-from {
			t.bothWays++
		}
		merged = append(merged, e)
	}
	if t.repeats = len(edges) - len(merged); t.repeats > len(merged)/4 {
		p.chunks = nil
		merged = slices.Clone(merged)
	}
	return slices.Clip(merged), t
}

// whole returns the rows as one slice.
func (p *pairs) whole() []algorithms.Edge {
	if len(p.chunks) == 1 && cap(p.chunks[0]) <= p.len+p.len/4 {
		return slices.Clip(p.chunks[0])
	}
	return slices.Concat(p.chunks...)
}

// isMerged reports whether the rows are as merge, or mergeArcs, would return them.
func (p *pairs) isMerged(arcs bool) bool {
	last := int64(-1)
	for _, chunk := range p.chunks {
		for _, e := range chunk {
			key := int64(e.Src)<<32 | int64(e.Dst)
			if key <= last || e.Src >= e.Dst && (!arcs || e.Src == e.Dst) {
				return false
			}
			last = key
		}
	}
	return true
}

// sorted returns the rows without the loops, with Src < Dst, ordered by Src, Dst
// and value. A row that was turned round has its capacity's sign bit set.
//
// It takes two counting sorts, first into blocks of nodes and then within each
// block, so that both write to few enough places to stay in the cache.
func (p *pairs) sorted(n int) []algorithms.Edge {
	shift := 8
	for n>>shift > 512 {
		shift++
	}
	workers, blocks := workersFor(p.len), n>>shift+1
	next := make([][]int, workers)
	for worker := range next {
		next[worker] = make([]int, blocks)
	}
	p.share(workers, func(worker int, part []algorithms.Edge) {
		count := next[worker]
		for _, e := range part {
			if e.Src != e.Dst {
				count[min(e.Src, e.Dst)>>shift]++
			}
		}
	})
	start := make([]int, blocks+1)
	for block := range blocks {
		at := start[block]
		for _, own := range next {
			own[block], at = at, at+own[block]
		}
		start[block+1] = at
	}
	edges := make([]algorithms.Edge, start[blocks])
	p.share(workers, func(worker int, part []algorithms.Edge) { scatter(edges, part, next[worker], shift) })
	if p.chunks = nil; few(len(edges), n) {
		slices.SortFunc(edges, compareRows)
		return edges
	}
	inParallel(workers, func(worker int) {
		sorter := blockSorter{next: make([]int32, min(n, 1<<shift)+1)}
		for block := worker; block < blocks; block += workers {
			sorter.sort(edges[start[block]:start[block+1]], int32(block<<shift))
		}
	})
	return edges
}

func scatter(edges, part []algorithms.Edge, next []int, shift int) {
	for _, e := range part {
		if e.Src != e.Dst {
			turned := uint64(uint32(e.Dst-e.Src)>>31) << 63
			low := min(e.Src, e.Dst)
			edges[next[low>>shift]] = algorithms.Edge{
				Src: low, Dst: max(e.Src, e.Dst), Capacity: math.Float64frombits(math.Float64bits(e.Capacity) | turned),
			}
			next[low>>shift]++
		}
	}
}

// blockSorter sorts edges whose sources lie in a short range.
type blockSorter struct {
	next    []int32
	scratch []algorithms.Edge
}

func (s *blockSorter) sort(edges []algorithms.Edge, first int32) {
	s.scratch = append(s.scratch[:0], edges...)
	next := s.next
	clear(next)
	for _, e := range edges {
		next[e.Src-first+1]++
	}
	for v := 1; v < len(next); v++ {
		next[v] += next[v-1]
	}
	for _, e := range s.scratch {
		edges[next[e.Src-first]] = e
		next[e.Src-first]++
	}
	from := int32(0)
	for _, to := range next {
		if to-from > 1 {
			sortRow(edges[from:to])
		}
		from = to
	}
}

func compareRows(a, b algorithms.Edge) int {
	if order := compareEnds(a, b); order != 0 {
		return order
	}
	return cmp.Compare(math.Abs(a.Capacity), math.Abs(b.Capacity))
}

// sortRow orders one node's edges by Dst and value.
func sortRow(row []algorithms.Edge) {
	if len(row) > 32 {
		slices.SortFunc(row, compareRows)
		return
	}
	for i := 1; i < len(row); i++ {
		e, j := row[i], i
		for ; j > 0 && (row[j-1].Dst > e.Dst || row[j-1].Dst == e.Dst && math.Abs(row[j-1].Capacity) > math.Abs(e.Capacity)); j-- {
			row[j] = row[j-1]
		}
		row[j] = e
	}
}
