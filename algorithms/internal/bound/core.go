package bound

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/route"
)

const (
	outsideCore   = 0.2 // of the capacity at all nodes, what the others have at default effort
	flowsPerDrain = 4
	mostBranches  = 1 << 25 // limits the memory of a batch
)

// core is a connected set of the nodes with the most capacity.
type core struct {
	nodes []graph.Node // ascending
	net   *route.Network
	outer []int32 // the region's edge that each of its edges is
}

// newCore takes the nodes with the most capacity, less any that lie apart. The edges outside
// it serve only to drain, which limits the bound. So it grows with the factor on the work.
func newCore(g *graph.Graph, r *region, factor float64) *core {
	coreShare := 1 - outsideCore/math.Pow(max(1, factor), 0.4)
	volume := g.Volumes()
	sorted := slices.Sorted(slices.Values(volume))
	least := len(sorted) - 1
	for left := coreShare*graph.Total(volume) - sorted[least]; left > 0 && least > 0; left -= sorted[least] {
		least--
	}
	label := make([]int32, len(volume))
	for v, x := range volume {
		if x < sorted[least] {
			label[v], volume[v] = 1, 0
		}
	}
	piece, count := g.Components(label)
	sizes := graph.PartWeights(volume, piece, count)
	first, members := graph.Group(piece, count)
	largest := slices.Index(sizes, slices.Max(sizes))
	k := &core{nodes: members[first[largest]:first[largest+1]]}
	k.net, k.outer = r.net.Part(k.nodes, make([]int32, g.Nodes()), make([]int32, g.Edges()))
	return k
}

// coreRouter drains all mass to the core, and takes it from there to the roots of a
// batch. One drain serves several batches, which then cost only what the core does.
type coreRouter struct {
	*core
	drain   *worker
	trees   *batch
	flows   int // so far
	fresh   flow
	drained int // the bytes of its record that hold the drain
}

// newCoreRouter returns the i-th of count routers, which have different roots.
func newCoreRouter(r *region, k *core, i, count int) *coreRouter {
	inner := newRegion(r.rules, k.net, make([]float64, len(k.nodes)), nil)
	trees := newBatch(inner, min(widest, 1+mostBranches/len(k.nodes)))
	trees.firstRoot, trees.rootStep = graph.Node(i), graph.Node(count)
	drain := newWorker(r)
	return &coreRouter{core: k, drain: drain, trees: trees, fresh: flow{edges: graph.NewSets(r.net.Edges()), congestion: make([]float64, r.net.Edges())}}
}

// route returns a flow that lasts until the next call, and is worthless if the pool has stopped.
func (c *coreRouter) route(random *rng.Stream) *flow {
	r, f := c.drain.region, &c.fresh
	if f.work = len(r.length) / 8; c.flows%flowsPerDrain == 0 {
		c.drainToCore(r.total * (1 + r.margin))
	}
	c.flows++
	for e, at := range c.outer {
		c.trees.congestion[e], c.trees.length[e] = r.congestion[at], r.length[at]
	}
	c.trees.gain, c.trees.level, f.gain = r.gain, r.level, r.gainOf(r.total, true)
	if len(c.outer) > 0 && !r.pool.Stopped() {
		inner := c.trees.gather(random)
		for e, at := range c.outer {
			f.congestion[at] = inner.congestion[e]
		}
		f.record, f.work = append(f.record[:c.drained], inner.record...), f.work+inner.work
	}
	return f
}

// drainToCore sets the congestion outside the core, and the mass that reaches each of its nodes.
func (c *coreRouter) drainToCore(whole float64) {
	w, f := c.drain, &c.fresh
	if w.findArcs(math.Inf(1), c.nodes...); w.pool.Stopped() {
		return
	}
	f.work += w.ownWork()
	arcs := w.drain(w.arcs[len(c.outer):], whole, &w.fresh)
	if clear(f.congestion); w.keep {
		f.record = w.recordBush(w.newBush(arcs, whole, nil))
		c.drained = len(f.record)
	}
	w.fresh.addTo(f.congestion, 1, nil)
	for i := range c.nodes {
		c.trees.mass[i] = w.nodes[i].held
	}
}
