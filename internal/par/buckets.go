package par

// Buckets plans a stable counting sort of runs of items, in which each run writes to
// places of its own. count adds a run's items to the sizes of their buckets. It returns
// where each bucket starts, with the total last, and where each run's items go in each.
func (p *Pool) Buckets(runs, buckets int, count func(run int, sizes []int)) (start []int, next [][]int) {
	start, next = make([]int, buckets+1), make([][]int, runs)
	p.Each(runs, func(run int) {
		next[run] = make([]int, buckets)
		count(run, next[run])
	})
	for bucket := range buckets {
		at := start[bucket]
		for _, own := range next {
			own[bucket], at = at, at+own[bucket]
		}
		start[bucket+1] = at
	}
	return start, next
}

// BlockShift returns the shift that divides 0 to n-1 into blocks, as key >> shift, and
// their number. A sort by block, and then within each, writes to few enough places at
// once to stay in the cache.
func BlockShift(n int) (shift, blocks int) {
	for shift = 6; n>>shift >= mostRanges; {
		shift++
	}
	return shift, n>>shift + 1
}

// Mail carries messages between the shards of some data, each of which one call at a time
// owns. Shards send in one loop and receive in a later one, in an order that does not
// depend on the threads.
type Mail[T any] [][][]T

// NewMail returns the empty boxes of so many senders and receivers.
func NewMail[T any](senders, receivers int) Mail[T] {
	m := make(Mail[T], senders)
	for from := range m {
		m[from] = make([][]T, receivers)
	}
	return m
}

// Outbox empties and returns a sender's boxes, one for each receiver, to append to.
func (m Mail[T]) Outbox(from int) [][]T {
	for to, box := range m[from] {
		m[from][to] = box[:0]
	}
	return m[from]
}
