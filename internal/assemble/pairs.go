package assemble

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/par"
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

// runs returns the rows in order, as short runs to share among threads.
func (p *pairs) runs() (runs [][]algorithms.Edge) {
	for _, chunk := range p.chunks {
		runs = slices.AppendSeq(runs, slices.Chunk(chunk, max(par.Grain, p.len/256)))
	}
	return runs
}

// each calls work on each of the runs, side by side.
func (p *pairs) each(work func(i int, run []algorithms.Edge)) {
	runs := p.runs()
	par.For(p.len).Each(len(runs), func(i int) { work(i, runs[i]) })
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
	// Runs end between pairs, merge in place side by side, and then close up.
	pool, runs := par.For(len(edges)), par.Split(len(edges), par.Grain)
	bounds := make([]int, runs.Count+1)
	for i := range runs.Count {
		_, to := runs.At(i)
		for to = max(to, bounds[i]); 0 < to && to < len(edges) && compareEnds(edges[to-1], edges[to]) == 0; {
			to++
		}
		bounds[i+1] = to
	}
	kept, bothWays := make([][]algorithms.Edge, runs.Count), make([]int, runs.Count)
	pool.Each(runs.Count, func(i int) { kept[i], bothWays[i] = mergeRun(edges[bounds[i]:bounds[i+1]], keepMax) })
	t, merged := tally{loops: p.len - len(edges)}, edges[:0]
	for i, run := range kept {
		if t.bothWays += bothWays[i]; len(merged) == bounds[i] {
			merged = edges[:len(merged)+len(run)]
		} else {
			merged = append(merged, run...)
		}
	}
	if t.repeats = len(edges) - len(merged); t.repeats > len(merged)/4 {
		p.chunks = nil
		merged = slices.Clone(merged)
	}
	return slices.Clip(merged), t
}

// mergeRun merges sorted rows in place, and counts the pairs with rows in both directions.
func mergeRun(edges []algorithms.Edge, keepMax bool) (merged []algorithms.Edge, bothWays int) {
	merged = edges[:0]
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
			bothWays++
		}
		merged = append(merged, e)
	}
	return merged, bothWays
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
	runs := p.runs()
	var disorder atomic.Bool
	p.each(func(i int, run []algorithms.Edge) {
		key, last := func(e algorithms.Edge) int64 { return int64(e.Src)<<32 | int64(e.Dst) }, int64(-1)
		if i > 0 {
			last = key(runs[i-1][len(runs[i-1])-1])
		}
		for _, e := range run {
			if key(e) <= last || e.Src >= e.Dst && (!arcs || e.Src == e.Dst) {
				disorder.Store(true)
				return
			}
			last = key(e)
		}
	})
	return !disorder.Load()
}

// sorted returns the rows without the loops, with Src < Dst, ordered by Src, Dst
// and value. A row that was turned round has its capacity's sign bit set.
//
// It takes two counting sorts, first into blocks of nodes and then within each
// block, so that both write to few enough places to stay in the cache.
func (p *pairs) sorted(n int) []algorithms.Edge {
	pool, runs := par.For(p.len), p.runs()
	shift, blocks := par.BlockShift(n)
	start, next := pool.Buckets(len(runs), blocks, func(run int, sizes []int) {
		for _, e := range runs[run] {
			if e.Src != e.Dst {
				sizes[min(e.Src, e.Dst)>>shift]++
			}
		}
	})
	edges := make([]algorithms.Edge, start[blocks])
	p.each(func(i int, run []algorithms.Edge) { scatter(edges, run, next[i], shift) })
	if p.chunks = nil; few(len(edges), n) {
		slices.SortFunc(edges, compareRows)
		return edges
	}
	sorters := par.Scratch[blockSorter]{New: func() *blockSorter { return &blockSorter{next: make([]int32, min(n, 1<<shift)+1)} }}
	pool.Each(blocks, func(block int) {
		sorters.With(func(s *blockSorter) { s.sort(edges[start[block]:start[block+1]], int32(block<<shift)) })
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
