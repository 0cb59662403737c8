package bound

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/route"
)

const (
	shrink     = 16 // a region has this many times the nodes of a ball
	leastRoots = 4  // the roots in a ball
	mostRoots  = 14 // fewer than shrink, so that the work shrinks too
	hubFactor  = 4  // a ball that is not this many times its root's degree is all root
)

// worker is the scratch space for one flow of a region's mass to a root.
type worker struct {
	dagFlow
	root    graph.Node
	seed    rng.Seed
	fresh   []float64 // for each edge, the congestion that the flow causes
	visited int       // the work that it took
	edges   []int32   // scratch space for a ball's network
}

func newWorker(r *region) *worker {
	n, m := len(r.mass), len(r.net.Cap)
	return &worker{
		dagFlow: dagFlow{
			region: r, front: route.NewFrontier(n), order: make([]graph.Node, 0, n), place: make([]int32, n), arcs: make([]dagArc, m+1),
			held: make([]float64, n), scale: make([]float64, n), downstream: make([]float64, n),
		},
		fresh: make([]float64, m),
	}
}

// routeToRoot sets fresh. The result is worthless if the pool has stopped.
//
// One root's few edges would carry all the mass. So it flows only as far as a ball
// around the root, and from there to several roots in the ball, recursively. The balls
// shrink faster than the roots multiply, so the work is a geometric series.
func (w *worker) routeToRoot() {
	size := w.ballSize()
	w.run(w.root, size, w.fresh)
	if w.visited = len(w.fresh); size == 1 || w.pool.Stopped() {
		return
	}
	if w.edges == nil {
		w.edges = make([]int32, len(w.fresh))
	}
	net, outer := w.net.Part(w.order[:size], w.place, w.edges)
	ball := newRegion(w.rules, net, w.held[:size], w.seed.Stream(), 1)
	w.setBackground(ball, outer)
	enough := 2 * slices.Max(w.fresh) // then the way to the ball is about as bad
	for i := 0; i < leastRoots || i < mostRoots && slices.Max(ball.congestion) > enough; i++ {
		ball.round()
	}
	for e, at := range outer {
		w.fresh[at] = ball.congestion[e]
	}
	w.visited += ball.work
}

// setBackground tells a ball what else its edges carry. The ball's flow will be one
// among those mixed, so beside it the others count many times over.
func (w *worker) setBackground(ball *region, outer []int32) {
	flows := w.mixed + 1
	ball.background = make([]float64, len(outer))
	for e, at := range outer {
		x := w.congestion[at] * w.mixed
		if w.background != nil {
			x += w.background[at] * flows
		}
		ball.background[e] = min(x, w.level*flows)
	}
	ball.room, ball.level = w.room*leastRoots, max(slices.Max(ball.background), w.level*w.mixed, leastLevel)
}

// ballSize is 1 where the root has room for all the mass.
func (w *worker) ballSize() int {
	capacity := w.net.Volume(w.root)
	if size := len(w.mass) / shrink; size >= hubFactor*len(w.net.At(w.root)) && w.root != w.heavy && w.total*min(1, 2*w.limit) > w.room*capacity {
		return size
	}
	return 1
}
