package par

import "sync"

// mostRanges keeps 64 threads busy until near the end of a loop.
const mostRanges = 256

// Ranges divides 0 to n-1 into runs of nearly equal length. The runs do not depend
// on the threads, so neither do sums over them.
type Ranges struct{ n, Count int }

// Split returns one run at least, and no more than leave grain items to each.
func Split(n, grain int) Ranges { return Ranges{n, max(1, min(mostRanges, n/grain))} }

// At returns run i, which is from to to-1.
func (r Ranges) At(i int) (from, to int) {
	return int(int64(r.n) * int64(i) / int64(r.Count)), int(int64(r.n) * int64(i+1) / int64(r.Count))
}

// Over is Each with a call for each run.
func (p *Pool) Over(r Ranges, work func(i, from, to int)) {
	if r.Count == 1 {
		work(0, 0, r.n)
		return
	}
	p.Each(r.Count, func(i int) {
		from, to := r.At(i)
		work(i, from, to)
	})
}

// Grain is the least run of items that take a few nanoseconds each.
const Grain = 1 << 14

// Map returns the result of work on each run of 0 to n-1, in order.
func Map[T any](p *Pool, n, grain int, work func(from, to int) T) []T {
	r := Split(n, grain)
	results := make([]T, r.Count)
	p.Over(r, func(i, from, to int) { results[i] = work(from, to) })
	return results
}

// Scratch lends working space to calls that run at once, and makes no more than they need.
type Scratch[T any] struct {
	New func() *T

	mutex sync.Mutex
	free  []*T
}

// With lends work one space.
func (s *Scratch[T]) With(work func(*T)) {
	var space *T
	s.mutex.Lock()
	if last := len(s.free) - 1; last >= 0 {
		space, s.free = s.free[last], s.free[:last]
	}
	if s.mutex.Unlock(); space == nil {
		space = s.New()
	}
	work(space)
	s.mutex.Lock()
	s.free = append(s.free, space)
	s.mutex.Unlock()
}
