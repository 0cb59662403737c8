package jtree

import (
	"slices"
	"sync"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// cachedNodes is the size above which a forest is put together anew for each caller,
// since keeping it would add much to the peak of memory.
const cachedNodes = 1 << 20

// jtree is a member of the index. What it offers follows from its envelope, the graph
// and the seed, so a stored one offers what it did when it was built.
type jtree struct {
	levels  []Level // without their graphs
	forests []func() *tree.Forest

	// A stored j-tree has neither of these.
	embedding         // in the trunk's core
	share     float64 // λ, before scaling
}

// Forest returns the first spanning forest of j-tree i, which Build has built. It has
// a tree for each component. The caller must not change it.
func (x *Index) Forest(i int) *tree.Forest { return (*x.jtrees.Load())[i].forests[0]() }

// Forests returns all the spanning forests of j-tree i.
func (x *Index) Forests(i int) []*tree.Forest {
	var forests []*tree.Forest
	for _, forest := range (*x.jtrees.Load())[i].forests {
		forests = append(forests, forest())
	}
	return forests
}

// newJTree prepares the forests of j-tree i. Each takes the recursion on from the core to
// one node for each component. Two kinds take turns there: forests of low stretch find
// narrow places, and clusters keep communities whole.
func (x *Index) newJTree(i int, levels []Level) *jtree {
	t, seed := &jtree{levels: levels}, x.seed.For("core").At(i)
	core := sync.OnceValue(func() *graph.Graph { return coreOf(x.graph, levels) })
	packed := &coreForests{random: seed.Stream(), left: (x.shape.Forests + 1 - i%2) / 2}
	for k := range x.shape.Forests {
		forest := func() *tree.Forest {
			if (i+k)%2 == 0 {
				return alongEdges(x.graph, append(slices.Clip(levels), packed.at(k/2, core())))
			}
			return alongEdges(x.graph, slices.Concat(levels, clusterLevels(core(), seed.At(k))))
		}
		if x.graph.Nodes() <= cachedNodes {
			forest = sync.OnceValue(forest)
		}
		t.forests = append(t.forests, forest)
	}
	return t
}

const tinyCore = 16 // nodes

// clusterLevels clusters g until it is tiny, and spans what is left.
func clusterLevels(g *graph.Graph, seed rng.Seed) []Level {
	sample := &Sample{Core: g}
	for random, limit := seed.At(0).Stream(), tinyCore; sample.Core.Nodes() > limit && len(sample.Levels) < maxLevels/2; limit = 2 * tinyCore {
		if !sample.addClusters(random, nil) {
			break
		}
	}
	return append(sample.Levels, levelOf(tree.LowStretch(sample.Core, nil, seed.Stream())))
}

func levelOf(envelope *tree.Forest) Level {
	cluster, _ := envelope.Trees()
	return Level{Parent: envelope.Parent, Cluster: cluster}
}

// coreForests packs spanning forests into the core of a j-tree, as they are asked for.
type coreForests struct {
	mutex   sync.Mutex
	random  *rng.Stream
	left    int
	packing *packing // nil before the first forest and after the last
	packed  []Level
}

// at returns forest k.
func (c *coreForests) at(k int, core *graph.Graph) Level {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for len(c.packed) <= k {
		if c.packing == nil {
			c.packing = newPacking(core)
		} else {
			f := tree.NewForest(c.packed[len(c.packed)-1].Parent)
			c.packing.add(embed(core, c.packing.twin, f, f.Loads(core), make([]float64, len(core.Head))))
		}
		c.packed = append(c.packed, levelOf(tree.LowStretch(core, c.packing.lengths(), c.random)))
		if c.left--; c.left == 0 {
			c.packing = nil
		}
	}
	return c.packed[k]
}

// coreOf contracts all the levels at once, in O(n + m).
func coreOf(g *graph.Graph, levels []Level) *graph.Graph {
	if len(levels) == 0 {
		return g
	}
	count := levels[len(levels)-1].clusters()
	return g.Contract((&Sample{Levels: levels}).Project(graph.NewSets(count)), count, nil)
}

// alongEdges returns a spanning forest of edges of g, which therefore holds every bridge.
// Each cluster of each level is joined to its parent by the widest edge between them,
// or to any neighbour if there is none. It takes O(n + m) for each level at worst.
func alongEdges(g *graph.Graph, levels []Level) *tree.Forest {
	type link struct {
		tail graph.Node
		arc  graph.Arc // 1 + the widest arc; 0 for none
	}
	links := make([][]link, len(levels))
	for depth, l := range levels {
		links[depth] = make([]link, len(l.Parent))
	}
	for v := range graph.Node(g.Nodes()) {
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			for depth, x, y := 0, v, g.Head[a]; v < g.Head[a] && x != y; depth++ {
				l := &levels[depth]
				if l.Parent[y] == x {
					x, y = y, x
				}
				if l.Parent[x] == y {
					if best := &links[depth][x]; best.arc == 0 || g.Cap.At(a) > g.Cap.At(best.arc-1) {
						*best = link{v, a + 1}
					}
				}
				x, y = l.Cluster[x], l.Cluster[y]
			}
		}
	}
	joined, edges := graph.NewSets(g.Nodes()), make([][2]graph.Node, 0, g.Nodes())
	join := func(v, u graph.Node) {
		if joined.Union(v, u) {
			edges = append(edges, [2]graph.Node{v, u})
		}
	}
	for _, level := range links {
		for _, l := range level {
			if l.arc != 0 {
				join(l.tail, g.Head[l.arc-1])
			}
		}
	}
	for v := graph.Node(0); int(v) < g.Nodes() && len(edges) < g.Nodes()-1; v++ {
		for _, u := range g.Head[g.Start[v]:g.Start[v+1]] {
			join(v, u)
		}
	}
	return tree.Spanning(g.Nodes(), edges)
}
