// Package par shares work among threads and says when to stop.
package par

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// linger is how long an idle goroutine looks for work before it sleeps. Waking one
// takes longer than many a loop.
const linger = 200 * time.Microsecond

// Pool limits how many goroutines work at once. A nil Pool works on the
// caller's goroutine and never stops early.
type Pool struct {
	threads int32
	stopped atomic.Bool

	busy atomic.Int32            // the goroutines that work or look for work, the caller's included
	open atomic.Pointer[[]*loop] // those that may have calls left, the newest last
	edit sync.Mutex              // of open
}

// New returns a pool that stops when ctx ends or, if limit is positive, after
// that long. Call release when done with it.
func New(ctx context.Context, threads int, limit time.Duration) (pool *Pool, release func()) {
	pool = Of(threads)
	cancel := context.CancelFunc(func() {})
	if limit > 0 {
		ctx, cancel = context.WithTimeout(ctx, limit)
	}
	forget := context.AfterFunc(ctx, func() { pool.stopped.Store(true) })
	return pool, func() { forget(); cancel() }
}

// leastShared is the number of rows, nodes or edges from which a pass repays a second thread.
const leastShared = 1 << 16

// For returns a pool of all the process's threads that never stops, or nil if a pass
// over so many items does not repay one.
func For(items int) *Pool {
	if items < leastShared {
		return nil
	}
	return Of(runtime.GOMAXPROCS(0))
}

// Of returns a pool of so many threads, one at least, that never stops.
func Of(threads int) *Pool {
	p := &Pool{threads: int32(max(1, threads))}
	p.busy.Store(1)
	p.open.Store(new([]*loop))
	return p
}

// Threads is the most goroutines that work at once. Results must not depend on it.
func (p *Pool) Threads() int {
	if p == nil {
		return 1
	}
	return int(p.threads)
}

// Stopped reports that time is up or the caller has cancelled: finish with the
// best valid answer at hand. It costs one atomic load.
func (p *Pool) Stopped() bool { return p != nil && p.stopped.Load() }

// loop is one call of Each.
type loop struct {
	work        func(i int)
	calls       int64
	next, ended atomic.Int64
	done        chan struct{}
	raise       atomic.Pointer[func()] // repeats a panic
}

// Each calls work(0) to work(n-1), on the caller's goroutine and on any idle
// threads, and waits for them. Calls may nest. A panic in work is raised again
// on the caller's goroutine.
func (p *Pool) Each(n int, work func(i int)) {
	if m := measuring.Load(); m != nil && p != nil {
		m.each(n, work)
		return
	}
	if p.Threads() == 1 || n <= 1 {
		for i := range n {
			work(i)
		}
		return
	}
	l := &loop{work: work, calls: int64(n), done: make(chan struct{})}
	p.update(func(open []*loop) []*loop { return append(open, l) })
	p.drain(l)
	p.update(func(open []*loop) []*loop { return slices.DeleteFunc(open, func(o *loop) bool { return o == l }) })
	// The caller takes no other loop's calls, which might need a lock that it holds.
	if spin(func() bool { return l.ended.Load() == l.calls || p.unclaimed() != nil }); l.ended.Load() < l.calls {
		p.busy.Add(-1)
		p.recruit()
		<-l.done
		p.busy.Add(1)
	}
	if raise := l.raise.Load(); raise != nil {
		(*raise)()
	}
}

func (p *Pool) update(change func([]*loop) []*loop) {
	p.edit.Lock()
	defer p.edit.Unlock()
	p.open.Store(new(change(slices.Clone(*p.open.Load()))))
}

// unclaimed returns the newest loop with a call that nobody has begun, or nil.
func (p *Pool) unclaimed() *loop {
	for _, l := range slices.Backward(*p.open.Load()) {
		if l.next.Load() < l.calls {
			return l
		}
	}
	return nil
}

// drain makes calls of a loop until all are begun.
func (p *Pool) drain(l *loop) {
	for i := l.next.Add(1) - 1; i < l.calls; i = l.next.Add(1) - 1 {
		p.recruit()
		l.call(int(i))
	}
}

func (l *loop) call(i int) {
	defer func() {
		if cause := recover(); cause != nil {
			l.raise.Store(new(func() { panic(cause) }))
		}
		if l.ended.Add(1) == l.calls {
			close(l.done)
		}
	}()
	if l.raise.Load() == nil {
		l.work(i)
	}
}

// recruit starts a helper, if there is both a thread and work for it.
func (p *Pool) recruit() {
	if busy := p.busy.Load(); busy < p.threads && p.unclaimed() != nil && p.busy.CompareAndSwap(busy, busy+1) {
		go p.help()
	}
}

// help works until there is nothing to do, or a caller that waited has its thread back.
func (p *Pool) help() {
	for p.busy.Load() <= p.threads {
		var l *loop
		if !spin(func() bool { l = p.unclaimed(); return l != nil }) {
			break
		}
		p.drain(l)
	}
	p.busy.Add(-1)
	p.recruit()
}

// spin reports whether a condition comes true within linger.
func spin(ready func() bool) bool {
	for start := time.Now(); time.Since(start) < linger; runtime.Gosched() {
		for range 200 {
			if ready() {
				return true
			}
		}
	}
	return false
}
