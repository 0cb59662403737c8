package mincut

import (
	"math"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tasktest"
)

func newTask(g *graph.Graph, seed int) *search.Task {
	return tasktest.New(g, New(g).Evaluate, seed)
}

// byFlowsAlone skips the contractions, which leave little of a small graph.
func byFlowsAlone(g *graph.Graph) float64 {
	s := shrinking{g: g, cluster: graph.NewSets(g.Nodes()), bound: math.Inf(1)}
	s.try([]graph.Node{0})
	s.finishByFlows()
	return g.Cut(s.best)
}

func check(t *testing.T, g *graph.Graph, seed int, want float64) {
	t.Helper()
	task := newTask(g, seed)
	if lower := solve(task); lower != task.Found.Best() || !graphtest.Close(lower, want) {
		t.Fatalf("seed %d: cut %g with bound %g, want %g", seed, task.Found.Best(), lower, want)
	}
	if got := byFlowsAlone(g); want > 0 && !graphtest.Close(got, want) {
		t.Fatalf("seed %d: flows alone find %g, want %g", seed, got, want)
	}
}

func TestEqualsBruteForce(t *testing.T) {
	for seed := range 6000 {
		random := rng.Seed(seed).Stream()
		n := 2 + random.Intn(9)
		edges := graphtest.RandomEdges(n, n+random.Intn(5*n), random)
		want := math.Inf(1)
		graphtest.EachCut(n, func(part []int32) { want = min(want, graphtest.Crossing(edges, part)) })
		check(t, graph.Build(n, edges, nil), seed, want)
	}
}

func TestEqualsTheLeastFlowOnRingsOfClusters(t *testing.T) {
	for seed := range 1000 {
		random := rng.Seed(seed).Stream()
		size, clusters := 4+random.Intn(6), 2+random.Intn(5)
		n := size * clusters
		edges := graphtest.RandomEdges(n, n*size, random)
		for i := range edges {
			from := i % clusters
			to := from
			if i < 3*clusters {
				to = (from + 1) % clusters
			}
			edges[i].Src, edges[i].Dst = int32(from*size+random.Intn(size)), int32(to*size+random.Intn(size))
		}
		g, want := graph.Build(n, edges, nil), math.Inf(1)
		f := maxflow.New(g)
		for v := range graph.Node(n - 1) {
			f.Reset()
			f.AddSource(v, math.Inf(1))
			f.AddSink(v+1, math.Inf(1))
			f.Solve(nil)
			want = min(want, f.Value())
		}
		check(t, g, seed, want)
	}
}

// torus wraps a grid round both ways. One row is a cycle.
func torus(rows, columns int) *graph.Graph {
	var edges []graph.Edge
	for v := range rows * columns {
		right, below := v-v%columns+(v+1)%columns, (v+columns)%(rows*columns)
		edges = append(edges, graph.Edge{Src: int32(v), Dst: int32(right), Capacity: 1}, graph.Edge{Src: int32(v), Dst: int32(below), Capacity: 1})
	}
	return graph.Build(rows*columns, edges, nil)
}

type shape struct {
	g    *graph.Graph
	want float64
}

func shapes(side int) map[string]shape {
	n := side * side
	return map[string]shape{
		"path": {graphtest.Grid(1, n), 1}, "star": {graphtest.Star(n), 1}, "grid": {graphtest.Grid(side, side), 2},
		"cycle": {torus(1, n), 2}, "tube": {torus(4, n/4), 4}, "torus": {torus(side, side), 4},
	}
}

func TestRegularShapes(t *testing.T) {
	for name, s := range shapes(200) {
		if got := solve(newTask(s.g, 1)); got != s.want {
			t.Errorf("%s: %g, want %g", name, got, s.want)
		}
	}
}

func BenchmarkMillionNodes(b *testing.B) {
	for name, s := range shapes(1000) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				solve(newTask(s.g, 1))
			}
		})
	}
}

func TestTopGivesFurtherCuts(t *testing.T) {
	task := newTask(graphtest.Grid(8, 8), 1)
	task.Found = search.NewRanking(task.Graph, 5)
	lower, cuts := solve(task), task.Found.Cuts()
	if lower != 2 || len(cuts) != 5 || cuts[3].Objective != 2 || cuts[4].Objective != 3 {
		t.Errorf("bound %g with cuts %v, want the four corners and a cut of 3", lower, cuts)
	}
}

func TestStoppedSolveProvesNothing(t *testing.T) {
	task := newTask(torus(6, 6), 1)
	task.Pool = tasktest.Stopped(t)
	if lower := solve(task); lower != 0 || len(task.Found.Cuts()) != 1 || task.Found.Cuts()[0].Method == "exact" {
		t.Errorf("bound %g with cuts %v", lower, task.Found.Cuts())
	}
}
