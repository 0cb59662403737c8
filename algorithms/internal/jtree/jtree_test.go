package jtree

import (
	"context"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
	"github.com/cutsql/cutsql/internal/par"
)

func built(g *graph.Graph, seed rng.Seed, shape Shape) *Index {
	x := NewIndex(g, seed, shape, nil)
	x.Build(shape.Count, nil)
	return x
}

// edgesOf lists the j-tree with this envelope by the definition, and checks its loads.
func edgesOf(t *testing.T, g *graph.Graph, j JTree) (edges []graph.Edge) {
	t.Helper()
	envelope := tree.NewForest(j.Parent)
	for v, p := range j.Parent {
		if p == graph.None {
			continue
		}
		cut := g.Cut(envelope.Side(graph.Node(v)))
		if edges = append(edges, graph.Edge{Src: graph.Node(v), Dst: p, Capacity: cut}); !graphtest.Close(cut, j.Load[v]) {
			t.Fatalf("node %d has the load %g, want %g", v, j.Load[v], cut)
		}
	}
	piece, roots := envelope.Trees()
	for _, e := range g.EdgeList() {
		edges = append(edges, graph.Edge{Src: roots[piece[e.Src]], Dst: roots[piece[e.Dst]], Capacity: e.Capacity})
	}
	return edges
}

// checkFact32 checks both halves of Fact 3.2 on every cut.
func checkFact32(t *testing.T, g *graph.Graph, d Decomposition) {
	t.Helper()
	if !graphtest.Close(graph.Total(d.Probability), 1) {
		t.Fatalf("probabilities %v", d.Probability)
	}
	var jtrees [][]graph.Edge
	for _, j := range d.JTrees {
		jtrees = append(jtrees, edgesOf(t, g, j))
	}
	graphtest.EachCut(g.Nodes(), func(part []int32) {
		capacity, mean := g.Cut(part), 0.0
		for i, edges := range jtrees {
			there := graphtest.Crossing(edges, part)
			if there < capacity*(1-1e-9) {
				t.Fatalf("cut %v has capacity %g, but %g in a j-tree", part, capacity, there)
			}
			mean += d.Probability[i] * there
		}
		if mean > d.Congestion*capacity*(1+1e-9) {
			t.Fatalf("cut %v has mean capacity %g, above %g times %g", part, mean, d.Congestion, capacity)
		}
	})
}

func TestAnyFirstJTreesPreserveEveryCut(t *testing.T) {
	for seed := range rng.Seed(300) {
		random := seed.Stream()
		g := graphtest.Random(10, random)
		shape := Shape{Count: 1 + random.Intn(6), CoreSize: 1 + random.Intn(10), Levels: random.Intn(4)}
		d := built(g, seed, shape).Measure(1+random.Intn(shape.Count), nil)
		for _, j := range d.JTrees {
			if len(j.Roots) > shape.CoreSize || j.Levels > max(1, shape.Levels) {
				t.Fatalf("seed %d: %d levels and a core of %d, for %+v", seed, j.Levels, len(j.Roots), shape)
			}
		}
		checkFact32(t, g, d)
	}
}

func TestJTreesOnATrunkPreserveEveryCut(t *testing.T) {
	for seed := range rng.Seed(150) {
		g := graphtest.Random(11, seed.Stream())
		if seed < 3 {
			g = graphtest.Star(16)
		}
		trunk := &Sample{Core: g}
		for range 1 + seed%2 {
			if level, core := Clusters(trunk.Core, nil, seed.Stream(), nil); core.Nodes() < trunk.Core.Nodes() {
				trunk.Extend(level, core)
			}
		}
		x := NewIndex(g, seed, Shape{CoreSize: 2, Count: 3}, nil)
		x.trunk = trunk
		checkFact32(t, g, x.Measure(x.Build(3, nil), nil))
	}
}

// Without two-hop clusters, a trunk can be embedded level by level, on the levels' graphs.
func TestRoutingATrunkEqualsEmbeddingEachLevel(t *testing.T) {
	compared := 0
	for seed := range rng.Seed(60) {
		g := graphtest.Random(200, seed.Stream())
		trunk := (&Sampler{Graph: g, Seed: seed, CoreSize: 8}).DrawAbove(0, 0, nil)
		if slices.ContainsFunc(trunk.Levels, func(l Level) bool { return l.hops != nil }) {
			continue
		}
		congestion, core := graph.Filled(len(trunk.Core.Head), 3.0), trunk.Core
		got, _ := route(g, trunk, congestion, nil)
		for _, l := range slices.Backward(trunk.Levels) {
			f := tree.NewForest(l.Parent)
			congestion, core = embed(l.Graph, l.Graph.Twins(), f, f.Loads(l.Graph), inherit(l.Graph, l.Cluster, core, congestion)), l.Graph
		}
		if compared++; !graphtest.Close(got, peak(congestion)) {
			t.Fatalf("seed %d: congestion %g, want %g", seed, got, peak(congestion))
		}
	}
	if compared < 10 {
		t.Errorf("only %d trunks were compared", compared)
	}
}

// Leaves 2 and 3 hang below leaf 1. Each sends its load of 1 and its core edge's 1 through the
// hub to leaf 1, whose own core edge adds 1.
func TestATwoHopClusterIsRoutedThroughItsHub(t *testing.T) {
	g := graphtest.Star(4)
	level := Level{Graph: g, Parent: []graph.Node{graph.None, graph.None, 1, 1}, Cluster: []graph.Node{0, 1, 1, 1}, hops: []hop{{2, 0}, {3, 0}}}
	if got, _ := route(g, &Sample{[]Level{level}, g.Contract(level.Cluster, 2, nil)}, []float64{1, 1}, nil); got != 5 {
		t.Errorf("congestion %g, want 5", got)
	}
}

func TestMoreTreesLowerTheCongestion(t *testing.T) {
	x := built(graphtest.Grid(20, 20), 1, Shape{Count: 64, CoreSize: 1})
	if one, many := x.Measure(1, nil).Congestion, x.Measure(64, nil).Congestion; many > one/2 {
		t.Errorf("congestion %g with 64 trees, %g with one", many, one)
	}
}

func TestHubsPathsAndDustShrink(t *testing.T) {
	dust := graph.Build(5000, []graph.Edge{}, nil)
	for _, g := range []*graph.Graph{graphtest.Star(5000), graphtest.Grid(1, 5000), dust} {
		if s := (&Sampler{Graph: g, CoreSize: 20}).DrawAbove(0, 0, nil); s.Core.Nodes() > 40 || len(s.Levels) > 12 {
			t.Errorf("a hierarchy has %d levels and a core of %d", len(s.Levels), s.Core.Nodes())
		}
		for levels := range 4 {
			if j := built(g, 1, Shape{Count: 1, CoreSize: 20, Levels: levels}).JTree(0); len(j.Roots) > 20 || j.Levels > max(1, levels) {
				t.Errorf("%d levels and a core of %d, want at most %d and 20", j.Levels, len(j.Roots), max(1, levels))
			}
		}
	}
}

func TestStoredJTreesOfferTheSameForestsAndBuildNothing(t *testing.T) {
	for seed := range rng.Seed(30) {
		g, shape := graphtest.Random(300, seed.Stream()), Shape{Count: 3, Forests: 3, CoreSize: 8, Levels: int(seed % 3)}
		fresh := built(g, seed, shape)
		var stored []Envelope
		for _, j := range fresh.Measure(3, nil).JTrees {
			if stored = append(stored, j.Envelope); j.Check() != nil {
				t.Fatal(j.Check())
			}
		}
		reused := NewIndex(g, seed, Shape{Forests: 3}, stored)
		for i := range reused.Build(99, nil) {
			if !reflect.DeepEqual(reused.Forests(i), fresh.Forests(i)) || !reflect.DeepEqual(reused.JTree(i), fresh.JTree(i)) {
				t.Fatalf("seed %d: j-tree %d changed", seed, i)
			}
		}
		if took, _ := reused.Spent(); took != 0 || reused.Built() != 3 {
			t.Fatalf("seed %d: %d j-trees took %v to build", seed, reused.Built(), took)
		}
	}
}

func TestAForestSpansTheGraphWithItsEdges(t *testing.T) {
	for seed := range rng.Seed(100) {
		g := graphtest.Random(60, seed.Stream())
		f, used := built(g, seed, Shape{Count: 1, Forests: 2, CoreSize: 40, Levels: 3}).Forests(0)[seed%2], 0
		for _, e := range g.EdgeList() {
			if f.Parent[e.Src] == e.Dst || f.Parent[e.Dst] == e.Src {
				used++
			}
		}
		if _, components := g.Components(nil); used != g.Nodes()-components {
			t.Fatalf("seed %d: %d edges of the graph, which has %d components", seed, used, components)
		}
	}
}

func TestAStoppedOrSharedBuildEndsWithTheSameJTrees(t *testing.T) {
	g, shape := graphtest.Grid(30, 30), Shape{Count: 11, Forests: 3}
	want, x := built(g, 1, shape), NewIndex(g, 1, shape, nil)
	ctx, cancel := context.WithCancel(t.Context())
	stopped, release := par.New(ctx, 1, 0)
	defer release()
	for cancel(); !stopped.Stopped(); {
		runtime.Gosched()
	}
	if count := x.Build(11, stopped); count < 1 || count > 2 {
		t.Fatalf("a stopped pool built %d j-trees", count)
	}
	var callers sync.WaitGroup
	for threads := 1; threads <= 4; threads++ {
		callers.Go(func() {
			pool, release := par.New(t.Context(), threads, 0)
			defer release()
			for i := range x.Build(3*threads, pool) {
				if !reflect.DeepEqual(x.Forests(i), want.Forests(i)) {
					t.Errorf("j-tree %d differs on %d threads", i, threads)
				}
			}
		})
	}
	if callers.Wait(); !reflect.DeepEqual(x.Measure(11, nil), want.Measure(11, nil)) {
		t.Error("the measures differ")
	}
}

func TestASampleDoesNotDependOnWhoAskedFirst(t *testing.T) {
	g := graph.Build(30_000, graphtest.RandomEdges(30_000, 330_000, rng.Seed(2).Stream()), nil)
	floors := []int{12_000, 4000, 0, 14_000, 4000, 12_000, 1000}
	shared := NewIndex(g, 1, Shape{Count: 1}, nil).Sampler()
	for _, floor := range floors {
		got, want := shared.DrawAbove(1, floor, nil), (&Sampler{Graph: g, Seed: 1, CoreSize: 64}).DrawAbove(1, floor, nil)
		if !reflect.DeepEqual(got, want) || got.Core.Nodes() < floor {
			t.Errorf("above %d: a core of %d nodes, and of %d from a new sampler", floor, got.Core.Nodes(), want.Core.Nodes())
		}
	}
}
