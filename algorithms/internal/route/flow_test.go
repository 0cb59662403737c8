package route

import (
	"math"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/par"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

const unlimited = 1 << 40

// routed runs a flow for some rounds, and calls check after each and at the start.
func routed(t *testing.T, g, demands *graph.Graph, rounds int, pool *par.Pool, check func(*Flow)) *Flow {
	t.Helper()
	f := NewFlow(NewNetwork(g), demands, 1, rng.Seed(1).Stream(), pool)
	if !f.Start(unlimited, unlimited) {
		t.Fatal("the flow did not start")
	}
	for going := true; ; rounds-- {
		if check != nil {
			check(f)
		}
		if !going || rounds == 0 {
			return f
		}
		going = f.Improve(unlimited, unlimited)
	}
}

// randomInstance returns a connected graph and up to the given number of demands.
func randomInstance(n, pairs int, random *rng.Stream) (g, demands *graph.Graph) {
	for {
		g, demands = graphtest.Random(n, random), graph.Build(n, graphtest.RandomEdges(n, pairs, random), nil)
		net := NewNetwork(g)
		if demands.Edges() > 0 && slices.Max(bellmanFord(net, net.Cap, 0)) < math.Inf(1) {
			return g, demands
		}
	}
}

func sparsestCut(g, demands *graph.Graph) float64 {
	edges, pairs, least := g.EdgeList(), demands.EdgeList(), math.Inf(1)
	graphtest.EachCut(g.Nodes(), func(part []int32) {
		least = min(least, graphtest.Crossing(edges, part)/graphtest.Crossing(pairs, part))
	})
	return least
}

func TestRateNeverExceedsTheSparsestCut(t *testing.T) {
	for seed := range 600 {
		random := rng.Seed(seed).Stream()
		g, demands := randomInstance(3+random.Intn(7), 1+random.Intn(12), random)
		rate, cut := routed(t, g, demands, 100, nil, nil).Rate, sparsestCut(g, demands)
		if !(0 < rate && rate <= cut) {
			t.Fatalf("seed %d: the rate is %g, and the sparsest cut %g", seed, rate, cut)
		}
		// With one or two pairs the best rate equals the sparsest cut (Hu, 1963).
		if demands.Edges() <= 2 && rate < 0.95*cut {
			t.Errorf("seed %d: the rate is %g, where %g is possible", seed, rate, cut)
		}
	}
}

func unitGraph(n int, joined func(u, v int) bool) *graph.Graph {
	var edges []graph.Edge
	for v := range n {
		for u := range v {
			if joined(u, v) {
				edges = append(edges, graph.Edge{Src: graph.Node(u), Dst: graph.Node(v), Capacity: 1})
			}
		}
	}
	return graph.Build(n, edges, nil)
}

func TestRateApproachesKnownOptima(t *testing.T) {
	complete := func(n int) *graph.Graph { return unitGraph(n, func(_, _ int) bool { return true }) }
	across := func(u, v int) bool { return u < 2 && v >= 2 }
	for _, c := range []struct {
		name       string
		g, demands *graph.Graph
		want       float64
	}{
		{"K2,3, whose sparsest cut is 1", unitGraph(5, across), unitGraph(5, func(u, v int) bool { return !across(u, v) }), 0.75},
		{"cycle", unitGraph(8, func(u, v int) bool { return v-u == 1 || v-u == 7 }), complete(8), 2.0 / 16},
		{"star", graphtest.Star(7), complete(7), 1.0 / 6},
		{"one pair in a clique", complete(6), unitGraph(6, func(_, v int) bool { return v == 1 }), 5},
	} {
		if rate := routed(t, c.g, c.demands, 100, nil, nil).Rate; rate > c.want || rate < 0.97*c.want {
			t.Errorf("%s: the rate is %g, want just under %g", c.name, rate, c.want)
		}
	}
}

func TestPathsCarryTheDemandsAndAddUpToTheLoads(t *testing.T) {
	for seed := range 150 {
		random := rng.Seed(seed).Stream()
		g, demands := randomInstance(4+random.Intn(20), 1+random.Intn(30), random)
		best := 0.0
		routed(t, g, demands, 10, nil, func(f *Flow) {
			load := make([]float64, g.Edges())
			var served []graph.Edge
			for _, s := range f.sources {
				for _, p := range s.pairs {
					for _, q := range p.paths {
						if !(q.flow > 0) || !joins(f.net, q.edges, s.node, p.target) {
							t.Fatalf("seed %d: %v does not serve the pair %d, %d", seed, q, s.node, p.target)
						}
						served = append(served, graph.Edge{Src: s.node, Dst: p.target, Capacity: q.flow})
						for _, e := range q.edges {
							load[e] += q.flow
						}
					}
				}
			}
			carried := graph.Build(g.Nodes(), served, nil)
			if !slices.Equal(carried.Head, demands.Head) || !slices.EqualFunc(carried.Cap, demands.Cap, graphtest.Close) {
				t.Fatalf("seed %d: the paths addLoad %v, want %v", seed, carried.EdgeList(), demands.EdgeList())
			}
			rate := math.Inf(1)
			for e, c := range f.net.Cap {
				rate = min(rate, c/load[e])
			}
			if best = max(best, rate); !slices.EqualFunc(load, f.load, graphtest.Close) || !graphtest.Close(f.Rate, best) {
				t.Fatalf("seed %d: loads %v and rate %g, recounted %v and %g", seed, f.load, f.Rate, load, best)
			}
		})
	}
}

func TestFlowIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	g := graphtest.Grid(25, 25)
	if g.Edges() < parallelEdges {
		t.Fatal("the grid is too small to be routed in parallel")
	}
	demands := graph.Build(g.Nodes(), graphtest.RandomEdges(g.Nodes(), 80, rng.Seed(3).Stream()), nil)
	want := routed(t, g, demands, 8, nil, nil)
	for _, threads := range []int{1, 2, 7} {
		pool, release := par.New(t.Context(), threads, 0)
		got := routed(t, g, demands, 8, pool, nil)
		release()
		if got.Rate != want.Rate || got.Work != want.Work || !slices.Equal(got.Length, want.Length) {
			t.Errorf("%d threads: rate %g for work %d, want %g for %d", threads, got.Rate, got.Work, want.Rate, want.Work)
		}
	}
}
