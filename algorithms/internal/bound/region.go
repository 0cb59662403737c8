package bound

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/par"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/route"
)

const (
	rootSamples = 16     // the nodes that compete to be a root
	rootNoise   = 0.3    // the share by which chance raises their capacities
	leastLevel  = 1e-200 // stands in for a level of 0, and is below any real congestion
)

// rules is what a region shares with the regions inside it.
type rules struct {
	stage
	pool   *par.Pool
	limit  float64 // the most that a tree edge carries, as a share of the whole mass
	margin float64 // bounds the relative error of any mass or load
}

// region is a connected network with a mass on its nodes, and a mix of flows
// that each route all of that mass to one root.
type region struct {
	*rules
	net     *route.Network
	mass    []float64
	total   float64    // of the mass
	heavy   graph.Node // the node with half the mass or more, or graph.None
	random  *rng.Stream
	workers []*worker

	congestion []float64 // for each edge, in the mix
	background []float64 // for each edge, from flows outside the mix; it affects only lengths and shares
	length     []float64 // for each edge
	room       float64   // the congestion that one flow may cause at its root without harm
	work       int       // the edges of all flows so far, those in balls included
	mixed      float64   // about how many flows the mix is worth
	level      float64   // the congestion that prices are relative to
	ceiling    float64   // in levels: the congestion from which the price stays the same
}

func newRegion(shared *rules, net *route.Network, mass []float64, random *rng.Stream, workers int) *region {
	edges := len(net.Cap)
	r := &region{
		rules: shared, net: net, mass: mass, total: graph.Total(mass), random: random, level: 1, ceiling: 2,
		congestion: make([]float64, edges), length: make([]float64, edges),
	}
	r.heavy = graph.Node(slices.IndexFunc(mass, func(m float64) bool { return m >= r.total/2 }))
	for range workers {
		r.workers = append(r.workers, newWorker(r))
	}
	return r
}

// pickRoot returns, of a few random nodes, about the one with the most capacity.
// A step along an edge makes hubs likely to be among them.
func (r *region) pickRoot() graph.Node {
	if r.heavy != graph.None {
		return r.heavy // the centroid of every tree
	}
	best, most := graph.Node(0), 0.0
	for i, scanned := 0, 0; i < rootSamples && scanned < len(r.length); i++ {
		links := r.net.At(graph.Node(r.random.Intn(len(r.mass))))
		v := links[r.random.Intn(len(links))].Head
		scanned += len(r.net.At(v))
		if capacity := r.net.Volume(v) * (1 + rootNoise*r.random.Float()); capacity > most {
			best, most = v, capacity
		}
	}
	return best
}

// round adds a flow for each worker to the mix. After the pool has stopped, a flow
// may be incomplete, and is left out.
func (r *region) round() {
	r.setLengths()
	for _, w := range r.workers {
		w.root, w.seed = r.pickRoot(), r.random.Seed()
	}
	r.net.Each(r.pool, len(r.workers), func(i int) { r.workers[i].routeToRoot() })
	for _, w := range r.workers {
		if !r.pool.Stopped() {
			r.mix(w.fresh)
			r.work += w.visited
		}
	}
}

// mix moves the congestion towards fresh, as far as that helps.
func (r *region) mix(fresh []float64) {
	t := 1.0
	if r.mixed > 0 {
		t = r.bestShare(fresh)
	}
	// A flow that gets a poor share counts for less, so that the next is tried at a larger one.
	r.mixed += min(1, 2*t*(r.mixed+1)+0.25)
	peak := leastLevel
	for e, x := range fresh {
		x = (1-t)*r.congestion[e] + t*x
		r.congestion[e] = x
		if r.background != nil {
			x += r.background[e]
		}
		if x > peak {
			peak = x
		}
	}
	r.level = peak
}
