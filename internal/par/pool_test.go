package par

import (
	"sync/atomic"
	"testing"
)

func TestNestedWorkRunsOnceWithinTheLimit(t *testing.T) {
	pool, release := New(t.Context(), 3, 0)
	defer release()
	var runs [20][50]int
	var busy atomic.Int32
	pool.Each(len(runs), func(i int) {
		pool.Each(len(runs[i]), func(j int) {
			if busy.Add(1) > 3 {
				t.Error("more than three at work")
			}
			runs[i][j]++
			busy.Add(-1)
		})
	})
	for i := range runs {
		for j, count := range runs[i] {
			if count != 1 {
				t.Fatalf("work %d, %d ran %d times", i, j, count)
			}
		}
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	pool, release := New(t.Context(), 4, 0)
	defer release()
	defer func() {
		if cause := recover(); cause != "broken" {
			t.Errorf("recovered %v", cause)
		}
	}()
	pool.Each(8, func(int) { panic("broken") })
}
