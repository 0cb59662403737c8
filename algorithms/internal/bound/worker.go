package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/route"
)

const (
	wantedBoundary = 7   // times the aim, what the balls of a cycle's flows should have between them
	leastFlows     = 6   // that share it
	nearlyAsWide   = 0.9 // a far smaller ball is taken if it has this share of the boundary
	mostNested     = 4   // times its own work, from which a flow takes no further roots
	hubFactor      = 2   // a ball that is not this many times its root's degree is all root
	innerNecks     = 0.7 // of the boundary that is wanted of a ball, what its roots' necks must reach
)

// nesting is the shape of the balls within balls.
type nesting struct {
	shrink                float64 // a flow has at least this many times the nodes of its ball
	roots                 float64 // about how many share a ball; fewer than shrink, so that the work shrinks too
	leastRoots, mostRoots int
	room                  float64 // times a ball's boundary, the most that is wanted of the balls inside it
}

var (
	forShifts  = nesting{shrink: 6.5, roots: 3.3, leastRoots: 2, mostRoots: 10, room: 1.3}
	forSumming = nesting{shrink: 14, roots: 7, leastRoots: 7, mostRoots: 7, room: 9} // for flows that stay as they are
)

// worker makes flows of a region's mass to one root each.
type worker struct {
	dagFlow
	electrical          electrical
	firstRoot, rootStep graph.Node // the nodes that it prefers as roots
	fresh               flow
	outermost           []int32 // in a ball, the outermost network's edge that each of its edges is
}

func newWorker(r *region) *worker {
	n, m := len(r.mass), r.net.Edges()
	return &worker{
		dagFlow: dagFlow{
			region: r, front: route.NewFrontier(n), order: make([]graph.Node, 0, n), place: make([]int32, n),
			nodes: make([]dagNode, n), distance: make([]float64, n),
		},
		fresh:    flow{edges: make([]int32, 0, m), congestion: make([]float64, 0, m)},
		rootStep: 1,
	}
}

// route returns a flow that lasts until the next call, and is worthless if the pool has stopped.
func (w *worker) route(random *rng.Stream) *flow {
	f := &w.fresh
	mass := w.findArcs(w.spare, w.pickRoot(random, w.firstRoot, w.rootStep))
	if f.gain = w.gainOf(mass, len(w.order) == len(w.mass)); f.gain <= 0 {
		f.edges, f.congestion, f.work = f.edges[:0], f.congestion[:0], w.ownWork()
		return f
	}
	flows := w.flowsWork / (1.5 * float64(w.ownWork())) // if all were like this one
	w.gather(random, mass*(1+w.margin), mass/f.gain*w.aim*wantedBoundary/max(flows, leastFlows), 1/(w.worth+f.gain))
	if w.keep && !w.pool.Stopped() {
		f.record = w.recordBush(f.bush)
	}
	return f
}

// ownWork is the work of a flow outside its ball, in about the time that an edge takes.
func (w *worker) ownWork() int { return (len(w.arcs)+len(w.order))*(6+w.rebalancings)/8 + 16 }

// gather sets fresh to a flow along the arcs that have been found. It is worthless if
// the pool has stopped. weight is about what it will have in a mix of gain 1.
//
// One root's few edges would carry all the mass. So it flows only as far as a ball with
// a boundary of the wanted capacity, and from there to several roots in the ball,
// recursively. The balls shrink faster than the roots multiply, so the work is a
// geometric series.
func (w *worker) gather(random *rng.Stream, whole, wanted, weight float64) {
	f := &w.fresh
	if f.edges, f.congestion, f.work, f.whole = f.edges[:0], f.congestion[:0], w.ownWork(), whole; w.pool.Stopped() {
		return
	}
	size, inside, boundary := w.ballSize(wanted)
	if size > 1 && boundary < wanted {
		size, inside, boundary = w.ballSize(nearlyAsWide * boundary)
	}
	if w.byCurrent && len(w.arcs) > 0 {
		f.work += w.electrify(size, inside)
	}
	var net *route.Network
	var outer []int32
	if size > 1 {
		net, outer = w.net.Part(w.order[:size], w.place, f.edges[:w.net.Edges()]) // which drain is yet to fill
	}
	if arcs := w.drain(w.arcs[inside:], whole, f); w.holds || w.keep {
		f.bush = w.newBush(arcs, whole, w.outermost)
	}
	if f.neck = boundary; size > 1 {
		w.gatherIn(net, outer, random, min(wanted, w.room*boundary), weight)
	}
}

// gatherIn takes the mass on from a ball to several roots. outer lists the ball's edges.
func (w *worker) gatherIn(net *route.Network, outer []int32, random *rng.Stream, wanted, weight float64) {
	f, held := &w.fresh, make([]float64, net.Nodes())
	for i := range held {
		held[i] = w.nodes[i].held
	}
	ball := newRegion(w.rules, net, held, nil)
	ball.stage, ball.background = w.stage, w.backgroundOf(outer, weight)
	ball.byCurrent = w.byCurrent && len(held) >= leastCircuit
	inner, necks := newWorker(ball), 0.0
	if inner.outermost, inner.fresh.gain = outer, 1; w.outermost != nil && f.bush != nil {
		inner.outermost = pick(w.outermost, outer)
	}
	for i, most := 0, mostNested*f.work; (i < w.leastRoots || i < w.mostRoots && necks < innerNecks*wanted && f.work < most) && !w.pool.Stopped(); i++ {
		ball.level = max(ball.peak(), w.level*(1/weight-w.fresh.gain))
		ball.setLengths()
		inner.findArcs(math.Inf(1), ball.pickRoot(random, 0, 1))
		inner.gather(random, f.whole, wanted/w.roots, 1/float64(i+1))
		if share := ball.join(&inner.fresh); f.bush != nil && !w.pool.Stopped() {
			inner.fresh.bush.weight, f.bush.inner = share, append(f.bush.inner, inner.fresh.bush)
		}
		f.work, necks = f.work+inner.fresh.work, necks+inner.fresh.neck
	}
	if w.pool.Stopped() {
		return
	}
	for e, at := range outer {
		f.edges, f.congestion = append(f.edges, at), append(f.congestion, ball.congestion[e]/ball.gain)
	}
	if f.neck = min(f.neck, necks); f.bush != nil {
		f.bush.shareOut()
	}
}

// backgroundOf tells a ball what else its edges carry. The ball's flow will have only a
// small weight in the mix, so beside it the others count many times over.
func (w *worker) backgroundOf(edges []int32, weight float64) []float64 {
	background, kept := make([]float64, len(edges)), w.perGain()*(1-weight*w.fresh.gain)
	for i, e := range edges {
		x := w.congestion[e] * kept
		if w.background != nil {
			x += w.background[e]
		}
		background[i] = min(x, w.level) / weight
	}
	return background
}

// ballSize returns how many of the first nodes have a boundary of the wanted capacity,
// how many arcs lie among them, and that boundary.
func (w *worker) ballSize(wanted float64) (size, inside int, boundary float64) {
	root := w.order[0]
	least, most, boundary := int(hubFactor*float64(len(w.net.At(root))))+1, int(float64(len(w.order))/w.shrink), w.net.Volume(root)
	if least > most || root == w.heavy || boundary >= wanted {
		return 1, 0, boundary
	}
	for size = 1; size < least || size < most && boundary < wanted; size++ {
		for boundary += w.net.Volume(w.order[size]); int(w.arcs[inside].from) == size; inside++ {
			boundary -= 2 * w.net.Cap.At(w.arcs[inside].edge)
		}
		if size < least && inside > int(float64(len(w.arcs))/w.shrink) {
			return 1, 0, w.net.Volume(root) // its few nodes have too many of the arcs
		}
	}
	return size, inside, boundary
}
