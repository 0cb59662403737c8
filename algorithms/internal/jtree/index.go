package jtree

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
	"github.com/cutsql/cutsql/internal/par"
)

// Shape says what an index holds.
type Shape struct {
	Count       int // j-trees
	Forests     int // spanning forests that each j-tree offers
	Hierarchies int // of clusters, in each Sampler
	Boost       int // how many times the usual number that is, if more
	CoreSize    int // the most nodes in a core; 0 to go by the graph's size

	// Levels, if positive, is the most levels of a j-tree, on the paper's schedule and
	// from the whole graph. Otherwise a j-tree has one level, after the trunk's.
	Levels int
}

// Index is a convex combination of j-trees (Definition 3.1) that knows nothing of
// any problem. It is built when first asked for. J-tree i depends on the graph, the
// seed, the shape and i alone. It is safe for concurrent use.
type Index struct {
	graph *graph.Graph
	seed  rng.Seed
	shape Shape

	jtrees atomic.Pointer[[]*jtree] // those built so far

	building sync.Mutex
	trunk    *Sample  // without its levels' graphs; nil before the first j-tree
	packing  *packing // on the trunk's core; nil before the first j-tree and after the last

	took, uses atomic.Int64
}

// NewIndex returns an index that has built nothing yet. With stored envelopes, which
// have passed Check, it holds those and never builds any.
func NewIndex(g *graph.Graph, seed rng.Seed, shape Shape, stored []Envelope) *Index {
	x := &Index{graph: g, seed: seed, shape: shape}
	var jtrees []*jtree
	for i, e := range stored {
		jtrees = append(jtrees, x.newJTree(i, e.levels()))
	}
	x.shape.Count = cmp.Or(len(stored), shape.Count)
	x.jtrees.Store(&jtrees)
	return x
}

// Sampler returns a new sampler of the index's graph.
func (x *Index) Sampler() *Sampler {
	return &Sampler{Graph: x.graph, Seed: x.seed, Count: x.shape.Hierarchies, Boost: x.shape.Boost, CoreSize: smallCore(x.graph.Nodes())}
}

// smallCore is a size of core that is cheap to cut many times over.
func smallCore(nodes int) int { return min(64, max(2, nodes/3)) }

// nodesPerCoreNode sets the default core of a larger graph.
const nodesPerCoreNode = 10

// Built is how many j-trees there are so far.
func (x *Index) Built() int { return len(*x.jtrees.Load()) }

// Spent returns the time that building has taken, and how often Build was called.
func (x *Index) Spent() (took time.Duration, uses int64) {
	return time.Duration(x.took.Load()), x.uses.Load()
}

// Build builds the first count j-trees, or all if there are fewer, and returns how
// many of those exist: one at least, however early the pool stops. A later call goes
// on from there.
// Each j-tree takes about twice the time of tree.LowStretch.
func (x *Index) Build(count int, pool *par.Pool) int {
	x.uses.Add(1)
	count = min(count, x.shape.Count)
	for built := x.Built(); built < count && (built == 0 || !pool.Stopped()); built = x.Built() {
		x.buildWave(built, pool)
	}
	return min(count, x.Built())
}

// buildWave adds the j-trees from first on that see the same lengths, side by side.
// A wave's size does not depend on the threads. It grows as each j-tree comes to
// change the lengths less.
func (x *Index) buildWave(first int, pool *par.Pool) {
	x.building.Lock()
	defer x.building.Unlock()
	if x.Built() > first {
		return
	}
	start := time.Now()
	if x.trunk == nil {
		x.trunk = x.newTrunk(pool)
	}
	trunk := x.trunk
	if x.packing == nil {
		x.packing = newPacking(trunk.Core)
	}
	size := min(max(2, first/2), 8, x.shape.Count-first)
	wave, length := make([]*jtree, size), x.packing.lengths()
	pool.Each(size, func(i int) {
		random := x.seed.For("index").At(first + i).Stream()
		own := length
		if size > 1 {
			own = x.packing.apart(length, x.seed.For("apart").At(first), i)
		}
		levels, e := recurse(trunk.Core, x.packing.twin, own, x.coreSize(trunk.Core), x.shape.Levels, random)
		wave[i] = x.newJTree(first+i, slices.Concat(trunk.Levels, levels))
		wave[i].embedding = e
	})
	for _, t := range wave {
		t.share = x.packing.add(t.congestion)
	}
	jtrees := slices.Concat(*x.jtrees.Load(), wave)
	if x.jtrees.Store(&jtrees); len(jtrees) == x.shape.Count {
		x.packing = nil
	}
	x.took.Add(int64(time.Since(start)))
}

// newTrunk returns the levels that all j-trees share. Multiplicative weights run on their core.
func (x *Index) newTrunk(pool *par.Pool) *Sample {
	trunk := &Sample{Core: x.graph}
	for x.shape.Levels == 0 && x.shape.CoreSize < x.graph.Nodes() && trunk.Core.Edges() > trunkEdges && len(trunk.Levels) < maxLevels/2 {
		if !trunk.addClusters(x.seed.For("trunk").At(len(trunk.Levels)).Stream(), pool) {
			break
		}
	}
	return trunk
}

func (x *Index) coreSize(g *graph.Graph) int {
	return cmp.Or(x.shape.CoreSize, max(smallCore(g.Nodes()), g.Nodes()/nodesPerCoreNode))
}

// recurse returns the levels of a j-tree of g that avoids long edges, and their embedding
// in g. This is Figure 6, with one j-tree for each level.
func recurse(g *graph.Graph, twin []graph.Arc, length []float64, coreSize, levels int, random *rng.Stream) ([]Level, embedding) {
	n, size := g.Nodes(), coreSize
	if n <= coreSize {
		return nil, embedding{congestion: graph.Filled(len(g.Head), 1.0)}
	}
	if levels > 1 {
		// Shrinking by t, t², t⁴, ... reaches the core size at the last level.
		t := math.Pow(float64(n)/float64(coreSize), 1/(math.Exp2(float64(levels))-1))
		size = max(coreSize, int(float64(n)/max(t, 2)))
	}
	envelope := tree.NewForest(removeOverloaded(g, tree.LowStretch(g, length, random), size))
	own := levelOf(envelope)
	var above []Level
	var e embedding
	if count := own.clusters(); count <= coreSize {
		e.congestion = crossing(g, own.Cluster)
	} else {
		// Parallel edges share a flow as resistors do, which gives their length in the core.
		conductance := &graph.Graph{Start: g.Start, Head: g.Head, Cap: graph.CapacitiesOf(inverses(length)), Weight: g.Weight}
		core, coreLength := g.Contract(own.Cluster, count, nil), inverses(conductance.Contract(own.Cluster, count, nil).Cap.All())
		above, e = recurse(core, core.Twins(), coreLength, coreSize, levels-1, random)
		e.congestion = inherit(g, own.Cluster, core, e.congestion)
	}
	load := envelope.Loads(g)
	return slices.Insert(above, 0, own), embedding{embed(g, twin, envelope, load, e.congestion), slices.Insert(e.loads, 0, load)}
}

func inverses(values []float64) []float64 {
	inverse := make([]float64, len(values))
	for i, x := range values {
		inverse[i] = 1 / x
	}
	return inverse
}
