package par

import (
	"sync/atomic"
	"time"
)

var measuring atomic.Pointer[meter]

// meter counts the time that unlimited threads would have saved so far.
type meter struct{ saved atomic.Int64 }

// Span runs job with the calls of every pool made one after another. It returns the time
// that took, and the critical path: the same with only the longest call of each loop.
// The job must not use pools from several goroutines at once. No number of threads
// gains more than the first over the second.
func Span(job func()) (work, critical time.Duration) {
	m, start := &meter{}, time.Now()
	measuring.Store(m)
	defer measuring.Store(nil)
	job()
	work = time.Since(start)
	return work, work - time.Duration(m.saved.Load())
}

func (m *meter) each(n int, work func(i int)) {
	var sum, longest int64
	for i := range n {
		start, before := time.Now(), m.saved.Load()
		work(i)
		path := int64(time.Since(start)) - (m.saved.Load() - before)
		sum, longest = sum+path, max(longest, path)
	}
	m.saved.Add(sum - longest)
}
