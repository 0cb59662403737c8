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
	drain *worker
	trees *batch
	flows int // so far
	fresh flow
}

// newCoreRouter returns the i-th of count routers, which have different roots.
func newCoreRouter(r *region, k *core, i, count int) *coreRouter {
	inner := newRegion(r.rules, k.net, make([]float64, len(k.nodes)), nil)
	trees := newBatch(inner, min(widest, 1+mostBranches/len(k.nodes)))
	trees.firstRoot, trees.rootStep = graph.Node(i), graph.Node(count)
	return &coreRouter{core: k, drain: newWorker(r), trees: trees}
}

// route implements router.
func (c *coreRouter) route(random *rng.Stream) *flow {
	r, f, drained := c.drain.region, &c.fresh, &c.drain.fresh
	if f.work = len(r.length) / 8; c.flows%flowsPerDrain == 0 {
		c.drainToCore(r.total * (1 + r.margin))
		f.work += c.drain.ownWork()
	}
	c.flows++
	for e, at := range c.outer {
		c.trees.congestion[e], c.trees.length[e] = r.congestion[at], r.length[at]
	}
	c.trees.gain, c.trees.level, f.gain = r.gain, r.level, r.gainOf(r.total, true)
	inner := &flow{}
	if len(c.outer) > 0 && !r.pool.Stopped() {
		inner = c.trees.gather(random)
	}
	f.edges, f.congestion = slices.Grow(f.edges[:0], r.net.Edges()), slices.Grow(f.congestion[:0], r.net.Edges())
	f.edges = append(f.edges, drained.edges...)
	for _, e := range inner.edges {
		f.edges = append(f.edges, c.outer[e])
	}
	f.congestion = append(append(f.congestion, drained.congestion...), inner.congestion...)
	f.record = append(append(f.record[:0], drained.record...), inner.record...)
	f.work += inner.work
	return f
}

func (c *coreRouter) drainToCore(whole float64) {
	w := c.drain
	f := &w.fresh
	w.findArcs(math.Inf(1), c.nodes...)
	if f.edges, f.congestion, f.record = f.edges[:0], f.congestion[:0], f.record[:0]; w.pool.Stopped() {
		return
	}
	arcs := w.arcs[len(c.outer):]
	if w.drain(arcs, whole, f); w.keep {
		f.record.Nodes(w.origin)
		w.recordSplits(arcs)
	}
	for i := range c.nodes {
		c.trees.mass[i] = w.nodes[i].held
	}
}

// around implements router. A drain has no root.
func (c *coreRouter) around() []graph.Node { return nil }
