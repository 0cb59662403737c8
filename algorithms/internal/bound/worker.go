package bound

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/route"
)

const (
	shrink      = 14  // a flow has at least this many times the nodes of its ball
	ballRoots   = 7   // fewer than shrink, so that the work shrinks too
	hubFactor   = 1.5 // a ball that is not this many times its root's degree is all root
	onwardEdges = 10  // a root's edge counts for less if its far end has fewer others
	rootNoise   = 0.3 // the share by which chance raises a root's score
)

// region is a connected network with a mass on its nodes, and a mix of flows on it.
type region struct {
	*rules
	mix
	mass   []float64
	total  float64      // of the mass
	origin []graph.Node // the input node that each node is
	heavy  graph.Node   // the node with half the mass or more, or graph.None
}

func newRegion(shared *rules, net *route.Network, mass []float64, origin []graph.Node) *region {
	total := graph.Total(mass)
	heavy := slices.IndexFunc(mass, func(m float64) bool { return m >= total/2 })
	return &region{rules: shared, mix: newMix(net, shared.pool), mass: mass, total: total, origin: origin, heavy: graph.Node(heavy)}
}

// pickRoot returns, of a few random nodes, about the one whose edges have the most room.
// A step along an edge makes hubs likely to be among them. It prefers every step-th node
// from first, so that routers that work at once take different hubs.
func (r *region) pickRoot(random *rng.Stream, first, step graph.Node) graph.Node {
	if r.heavy != graph.None {
		return r.heavy // the centroid of every tree
	}
	best, most := graph.Node(0), 0.0
	for i, scanned := 0, 0; i < r.rootSamples && scanned < len(r.length); i++ {
		links := r.net.At(graph.Node(random.Intn(len(r.mass))))
		v, room := links[random.Intn(len(links))].Head, 0.0
		for _, l := range r.net.At(v) {
			room += min(1, (float64(len(r.net.At(l.Head)))-0.9)/onwardEdges) / r.length[l.Edge]
			scanned++
		}
		if v%step != first {
			room /= 4
		}
		if room *= 1 + rootNoise*random.Float(); room > most {
			best, most = v, room
		}
	}
	return best
}

// worker makes flows of a region's mass to one root each.
type worker struct {
	dagFlow
	electrical          electrical
	firstRoot, rootStep graph.Node // the nodes that it prefers as roots
	fresh               flow
	edges               []int32 // scratch for records, for each edge
}

func newWorker(r *region) *worker {
	n, m := len(r.mass), r.net.Edges()
	return &worker{
		dagFlow: dagFlow{
			region: r, front: route.NewFrontier(n), order: make([]graph.Node, 0, n), place: make([]int32, n),
			arcs: make([]dagArc, m+1), nodes: make([]dagNode, n), distance: make([]float64, n),
		},
		fresh:    flow{edges: make([]int32, 0, m), congestion: make([]float64, 0, m)},
		rootStep: 1,
	}
}

// route implements router.
func (w *worker) route(random *rng.Stream) *flow {
	f := &w.fresh
	mass := w.findArcs(w.spare, w.pickRoot(random, w.firstRoot, w.rootStep))
	if f.gain, f.record = w.gainOf(mass, len(w.order) == len(w.mass)), f.record[:0]; f.gain <= 0 {
		f.edges, f.congestion, f.work = f.edges[:0], f.congestion[:0], w.ownWork()
		return f
	}
	if w.keep {
		f.record.Nodes(slices.Sorted(slices.Values(pick(w.origin, w.order))))
	}
	flows := w.budget / (1.5 * float64(w.ownWork())) // if all were like this one
	w.gather(random, mass*(1+w.margin), mass/f.gain*w.aim/(flows*w.rootShare), 1/(w.worth+f.gain))
	return f
}

// around implements router.
func (w *worker) around() []graph.Node { return w.order }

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
	if f.edges, f.congestion, f.work = f.edges[:0], f.congestion[:0], w.ownWork(); len(w.arcs) == 0 || w.pool.Stopped() {
		return
	}
	size, inside := w.ballSize(wanted)
	if w.byCurrent {
		f.work += w.electrify(size, inside)
	}
	var net *route.Network
	var outer []int32
	if size > 1 {
		net, outer = w.net.Part(w.order[:size], w.place, f.edges[:w.net.Edges()]) // which drain is yet to fill
	}
	if w.drain(w.arcs[inside:], whole, f); w.keep {
		w.recordSplits(w.arcs[inside:])
	}
	if size == 1 {
		return
	}
	held := make([]float64, size)
	for i := range held {
		held[i] = w.nodes[i].held
	}
	ball := newRegion(w.rules, net, held, pick(w.origin, w.order[:size]))
	ball.stage, ball.background = w.stage, w.backgroundOf(outer, weight)
	ball.byCurrent = w.byCurrent && size >= leastCircuit
	inner := newWorker(ball)
	var flows innerFlows
	for i := 0; i < ballRoots && !w.pool.Stopped(); i++ {
		ball.level = max(ball.peak(), w.level*(1/weight-w.fresh.gain))
		ball.setLengths()
		inner.findArcs(math.Inf(1), ball.pickRoot(random, 0, 1))
		inner.fresh.gain, inner.fresh.record = 1, inner.fresh.record[:0]
		inner.gather(random, whole, wanted/float64(ballRoots), 1/(ball.worth+1))
		if share := ball.add(&inner.fresh); share > 0 && w.keep {
			flows.add(share, inner.fresh.record)
		}
		f.work += inner.fresh.work
	}
	for e, at := range outer {
		f.edges, f.congestion = append(f.edges, at), append(f.congestion, ball.congestion[e]/ball.gain)
	}
	if w.keep {
		flows.appendTo(&f.record)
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
// and how many arcs lie among them.
func (w *worker) ballSize(wanted float64) (size, inside int) {
	root := w.order[0]
	least, most, boundary := int(hubFactor*float64(len(w.net.At(root))))+1, len(w.order)/shrink, w.net.Volume(root)
	if least > most || root == w.heavy || boundary >= wanted {
		return 1, 0
	}
	for size = 1; size < least || size < most && boundary < wanted; size++ {
		for boundary += w.net.Volume(w.order[size]); int(w.arcs[inside].from) == size; inside++ {
			boundary -= 2 * w.net.Cap.At(w.arcs[inside].edge)
		}
		if size < least && inside > len(w.arcs)/shrink {
			return 1, 0 // its few nodes have too many of the arcs
		}
	}
	return size, inside
}
