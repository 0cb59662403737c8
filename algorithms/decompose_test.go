package algorithms

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

func decompose(t *testing.T, g *graph.Graph, options Options) []JTree {
	t.Helper()
	jtrees, err := solverOn(t, g, options).Decompose(t.Context(), 3)
	if err != nil || len(jtrees) != 3 {
		t.Fatalf("%d j-trees, %v", len(jtrees), err)
	}
	return jtrees
}

// checkShape checks the definition of a j-tree, and returns its edges.
func checkShape(t *testing.T, n, coreSize int, j JTree) (edges []Edge) {
	t.Helper()
	forest, whole := graph.NewSets(n), graph.NewSets(n)
	for _, e := range j.Edges {
		edges = append(edges, Edge{e.Src, e.Dst, e.Capacity})
		if whole.Union(e.Src, e.Dst); !e.InCore && !forest.Union(e.Src, e.Dst) {
			t.Fatal("the envelope has a cycle")
		}
	}
	tree, trees := forest.Labels()
	if _, pieces := whole.Labels(); pieces != 1 || trees != j.CoreSize || trees > coreSize {
		t.Fatalf("%d pieces, %d trees, a core of %d; asked for %d", pieces, trees, j.CoreSize, coreSize)
	}
	coreNode := map[int32]int32{}
	for _, e := range j.Edges {
		for _, v := range []int32{e.Src, e.Dst} {
			if other, seen := coreNode[tree[v]]; e.InCore && seen && other != v {
				t.Fatalf("core nodes %d and %d share a tree", v, other)
			} else if e.InCore {
				coreNode[tree[v]] = v
			}
		}
	}
	if !(j.Probability > 0 && j.Probability <= 1 && j.Congestion >= 1-1e-9) {
		t.Fatalf("probability %g, congestion %g", j.Probability, j.Congestion)
	}
	return edges
}

func TestNoCutIsLighterInAJTree(t *testing.T) {
	for seed := range rng.Seed(120) {
		random := seed.Stream()
		g := graphtest.Random(2+random.Intn(10), random)
		options := Options{Seed: uint64(seed), CoreSize: 1 + random.Intn(5), Levels: random.Intn(4)}
		for _, j := range decompose(t, g, options) {
			edges := checkShape(t, g.Nodes(), options.CoreSize, j)
			graphtest.EachCut(g.Nodes(), func(part []int32) {
				if there := crossing(edges, part); there < g.Cut(part)*(1-1e-12) {
					t.Fatalf("seed %d: cut %v has capacity %g, but %g in a j-tree", seed, part, g.Cut(part), there)
				}
			})
		}
	}
}

func TestLargeJTreesKeepTheirShapeAndLevels(t *testing.T) {
	for _, g := range []*graph.Graph{graphtest.Grid(40, 50), graphtest.Star(2000), graphtest.Random(2000, rng.Seed(1).Stream())} {
		for levels := range 4 {
			for _, j := range decompose(t, g, Options{CoreSize: 30, Levels: levels}) {
				if checkShape(t, g.Nodes(), 30, j); levels > 0 && j.Levels > levels {
					t.Errorf("%d levels, asked for %d", j.Levels, levels)
				}
			}
		}
	}
}

func TestWhatIsStoredIsWhatWasUsed(t *testing.T) {
	large := graphtest.Grid(320, 330) // has a trunk
	for _, c := range []struct {
		g        *graph.Graph
		options  Options
		problems []Problem
	}{
		{graphtest.Grid(20, 35), Options{Top: 2, Method: MethodFlow}, everyProblem()},
		{graphtest.Random(500, rng.Seed(5).Stream()), Options{Top: 2, Levels: 2, Samples: 3, CoreSize: 9}, everyProblem()},
		{graphtest.Random(300, rng.Seed(6).Stream()), Options{NoRefine: true, NoBound: true}, everyProblem()},
		{large, Options{Effort: EffortFast, NoRefine: true, NoBound: true}, []Problem{Sparsest{}, everyProblem()[3]}},
	} {
		first := solverOn(t, c.g, c.options)
		var want []*Result
		for _, p := range c.problems {
			result, err := first.Solve(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			result.Elapsed, want = 0, append(want, result)
		}
		before, _ := first.index.Spent()
		jtrees, err := first.Decompose(t.Context(), maxSamples)
		if after, _ := first.index.Spent(); err != nil || after != before {
			t.Fatalf("Decompose built for %v more, %v", after-before, err)
		}
		reuse := c.options
		reuse.Levels, reuse.Samples, reuse.CoreSize, reuse.JTrees = 0, 0, 0, jtrees
		for i, p := range c.problems {
			if !reflect.DeepEqual(solve(t, c.g, p, reuse), want[i]) {
				t.Errorf("%T differs on the stored j-trees of %d nodes", p, c.g.Nodes())
			}
		}
		if err := jtrees[0].Check(&Graph{arrays: c.g}); err != nil {
			t.Error(err)
		}
	}
}

func TestOnlyProblemsThatUseTheIndexBuildIt(t *testing.T) {
	for _, p := range everyProblem() {
		s := solverOn(t, graphtest.Grid(12, 24), Options{})
		if _, err := s.Solve(t.Context(), p); err != nil {
			t.Fatal(err)
		}
		want := 12
		switch p.(type) {
		case Partition, Balanced, MinCut:
			want = 0
		}
		if got := s.index.Built(); got != want {
			t.Errorf("%T built %d j-trees, want %d", p, got, want)
		}
	}
}

func TestDecomposeBuildsLittleOnceTimeIsUp(t *testing.T) {
	for _, p := range []Problem{Partition{Parts: 2}, Sparsest{}} {
		s := solverOn(t, graphtest.Grid(80, 80), Options{TimeLimit: time.Nanosecond, Samples: 5000})
		if _, err := s.Solve(t.Context(), p); err != nil {
			t.Fatal(err)
		}
		most := max(1, s.index.Built())
		if jtrees, err := s.Decompose(t.Context(), 5000); err != nil || len(jtrees) != most || most == 5000 {
			t.Errorf("%T: %d j-trees, want %d; %v", p, len(jtrees), most, err)
		}
	}
}

func TestCheckNoticesAnyAlteredEdge(t *testing.T) {
	for seed := range rng.Seed(60) {
		g := graphtest.Random(20, seed.Stream())
		j := decompose(t, g, Options{Seed: uint64(seed), Levels: int(seed % 3)})[0]
		if slices.Reverse(j.Edges); j.Check(&Graph{arrays: g}) != nil {
			t.Fatalf("seed %d: %v", seed, j.Check(&Graph{arrays: g}))
		}
		for i, e := range j.Edges {
			heavier, unknown, moved, deleted := j, j, j, j
			heavier.Edges, unknown.Edges, moved.Edges = slices.Clone(j.Edges), slices.Clone(j.Edges), slices.Clone(j.Edges)
			heavier.Edges[i].Capacity, unknown.Edges[i].Capacity, moved.Edges[i].Dst = e.Capacity*1.000001+1e-30, math.NaN(), e.Src
			deleted.Edges = slices.Delete(slices.Clone(j.Edges), i, i+1)
			for kind, altered := range []JTree{heavier, unknown, moved, deleted} {
				if altered.Check(&Graph{arrays: g}) == nil {
					t.Fatalf("seed %d: change %d to %+v passed", seed, kind, e)
				}
			}
		}
	}
}

func TestStoredJTreesServeEveryProblem(t *testing.T) {
	g := graphtest.Grid(12, 24)
	jtrees := decompose(t, g, Options{Seed: 3})
	reuse := Options{Seed: 4, JTrees: jtrees, NoBound: true}
	if !reflect.DeepEqual(decompose(t, g, reuse), jtrees) {
		t.Error("other j-trees came back")
	}
	for _, p := range everyProblem() {
		if got, fresh := solve(t, g, p, reuse).Cuts[0].Objective, solve(t, g, p, Options{NoBound: true}).Cuts[0].Objective; got > 1.2*fresh {
			t.Errorf("%T: %g on stored j-trees, %g on new ones", p, got, fresh)
		}
	}
	if _, err := NewSolver(&Graph{arrays: graphtest.Grid(20, 20)}, reuse); err == nil || !strings.Contains(err.Error(), "does not fit") {
		t.Errorf("j-trees of another graph: %v", err)
	}
}
