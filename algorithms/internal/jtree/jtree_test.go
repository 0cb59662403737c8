package jtree

import (
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// edgesOf lists the j-tree with this envelope, by the definition.
func edgesOf(g *graph.Graph, envelope *tree.Forest) []graph.Edge {
	var edges []graph.Edge
	for v, p := range envelope.Parent {
		if p != graph.None {
			edges = append(edges, graph.Edge{Src: graph.Node(v), Dst: p, Capacity: g.Cut(envelope.Side(graph.Node(v)))})
		}
	}
	piece, roots := envelope.Trees()
	for _, e := range g.EdgeList() {
		edges = append(edges, graph.Edge{Src: roots[piece[e.Src]], Dst: roots[piece[e.Dst]], Capacity: e.Capacity})
	}
	return edges
}

// checkFact32 checks both halves of Fact 3.2 on every cut.
func checkFact32(t *testing.T, g *graph.Graph, d *Decomposition) {
	t.Helper()
	var jtrees [][]graph.Edge
	for _, envelope := range d.Envelopes {
		jtrees = append(jtrees, edgesOf(g, envelope))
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

func TestDecompositionPreservesEveryCut(t *testing.T) {
	for seed := range rng.Seed(150) {
		random := seed.Stream()
		g, coreSize := graphtest.Random(10, random), 1+random.Intn(7)
		d := Decompose(g, coreSize, 1+random.Intn(6), random, nil)
		if !graphtest.Close(graph.Total(d.Probability), 1) {
			t.Fatalf("seed %d: probabilities %v", seed, d.Probability)
		}
		for _, envelope := range d.Envelopes {
			if _, roots := envelope.Trees(); len(roots) > coreSize {
				t.Fatalf("seed %d: a core of %d, asked for %d", seed, len(roots), coreSize)
			}
		}
		checkFact32(t, g, d)
	}
}

func TestClusteringsPreserveEveryCutWithinTheirCongestion(t *testing.T) {
	for seed := range rng.Seed(100) {
		g := graphtest.Random(11, seed.Stream())
		if seed < 3 {
			g = graphtest.Star(16)
		}
		level, _, odds := (&Sampler{CoreSize: 1, Measure: true}).shrink(g, 0, seed.Stream(), nil)
		checkFact32(t, g, &Decomposition{[]*tree.Forest{tree.NewForest(level.Parent)}, []float64{1}, odds.Congestion})
	}
}

func TestMoreTreesLowerTheCongestion(t *testing.T) {
	g := graphtest.Grid(20, 20)
	one, many := Decompose(g, 1, 1, rng.Seed(1).Stream(), nil), Decompose(g, 1, 64, rng.Seed(1).Stream(), nil)
	if many.Congestion > one.Congestion/2 {
		t.Errorf("congestion %g with 64 trees, %g with one", many.Congestion, one.Congestion)
	}
}

func TestSamplesShrinkHubsPathsAndDust(t *testing.T) {
	dust := graph.Build(5000, []graph.Edge{}, nil)
	for _, g := range []*graph.Graph{graphtest.Star(5000), graphtest.Grid(1, 5000), dust} {
		for levels := range 4 {
			s := (&Sampler{Graph: g, CoreSize: 20, Trees: 2, Levels: levels}).Draw(0, nil)
			if limit := []int{12, 1, 2, 3}[levels]; s.Core.Nodes() > 20 || len(s.Levels) > limit {
				t.Errorf("%d levels and a core of %d, want at most %d and 20", len(s.Levels), s.Core.Nodes(), limit)
			}
		}
	}
}

func TestAStoredSampleComesBackWhole(t *testing.T) {
	for seed := range rng.Seed(30) {
		g := graphtest.Random(300, seed.Stream())
		want, _ := (&Sampler{Graph: g, Seed: seed, CoreSize: 8, Trees: 2}).Draw(0, nil).Envelope()
		if err := want.Check(); err != nil {
			t.Fatal(err)
		}
		got, _ := (&Sampler{Graph: g, Stored: []Envelope{want}}).Draw(0, nil).Envelope()
		if !slices.Equal(got.Parent, want.Parent) || !slices.Equal(got.Level, want.Level) {
			t.Fatalf("seed %d: the envelope changed", seed)
		}
	}
}
