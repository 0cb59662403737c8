package par

import (
	"testing"
	"time"
)

// A sleep is never shorter than asked, so these bounds hold on any machine.
func TestSpanCountsOneCallOfEachLoop(t *testing.T) {
	const nap = time.Millisecond
	pool := Of(2)
	work, critical := Span(func() {
		time.Sleep(nap)
		pool.Each(3, func(int) {
			time.Sleep(nap)
			pool.Each(4, func(int) { time.Sleep(nap) })
		})
	})
	if critical < 3*nap || work-critical < 13*nap {
		t.Errorf("16 naps, 3 of them in a row, gave the work %v and the path %v", work, critical)
	}
}
