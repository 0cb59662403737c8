package multiway

import (
	"math"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/exact"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tasktest"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// randomLabels gives each label a node, and some labels more.
func randomLabels(g *graph.Graph, parts int, random *rng.Stream) *Problem {
	labels := graph.Filled[int32](g.Nodes(), graph.None)
	for i, v := range random.Perm(g.Nodes())[:min(g.Nodes(), parts+random.Intn(3))] {
		labels[v] = int32(i % parts)
	}
	return &Problem{g: g, parts: parts, labels: labels}
}

func newTask(p *Problem, seed int) task {
	return task{tasktest.New(p.g, p.Evaluate, seed), p.parts, p.labels}
}

func optimum(p *Problem) float64 {
	return p.Evaluate(exact.Cuts(newTask(p, 0).Task, p.space(), 1)[0]).Objective
}

func checkNoEdgeIsNeedless(t *testing.T, p *Problem, part []int32) {
	t.Helper()
	piece, count := p.g.Components(part)
	anchored := make([]bool, count)
	for v, l := range p.labels {
		anchored[piece[v]] = anchored[piece[v]] || l != graph.None
	}
	for _, e := range p.g.EdgeList() {
		if part[e.Src] != part[e.Dst] && (!anchored[piece[e.Src]] || !anchored[piece[e.Dst]]) {
			t.Fatalf("the cut %v for labels %v does not need the edge %v", part, p.labels, e)
		}
	}
}

func TestAgainstBruteForce(t *testing.T) {
	const cases = 4000
	missed := 0
	for seed := range cases {
		random := rng.Seed(seed).Stream()
		n := 4 + random.Intn(7)
		p := randomLabels(graphtest.Random(n, random), 2+random.Intn(3), random)
		task, want := newTask(p, seed), optimum(p)
		lower, got := solve(task), task.Found.Best()
		if lower > want*(1+1e-14) || got > 2*lower*(1+1e-5) || p.parts == 2 && lower != got {
			t.Fatalf("seed %d: cut %g and bound %g, where the optimum is %g", seed, got, lower, want)
		}
		checkNoEdgeIsNeedless(t, p, task.Found.Cuts()[0].Part)
		if !graphtest.Close(got, want) {
			missed++
		}
	}
	if missed > cases/200 {
		t.Errorf("missed the optimum in %d of %d cases", missed, cases)
	}
}

// A poor cut makes the subgradient steps long.
func TestBoundHoldsBesideUnrefinedCuts(t *testing.T) {
	for seed := range 2000 {
		random := rng.Seed(seed).Stream()
		p := randomLabels(graphtest.Random(6+random.Intn(5), random), 3+random.Intn(2), random)
		task := newTask(p, seed)
		isolated, _ := isolate(p.g, p.labels, p.parts, nil)
		part := make([]int32, len(p.labels))
		for v, l := range p.labels {
			part[v] = max(0, l)
		}
		task.Found.Add(task.Judge(part, "poor"))
		if lower, want := bound(task, isolated), optimum(p); lower > want {
			t.Fatalf("seed %d: the bound %g is above the optimum %g", seed, lower, want)
		}
	}
}

func TestIsolatingCutsAreMinimum(t *testing.T) {
	for seed := range 2000 {
		random := rng.Seed(seed).Stream()
		p := randomLabels(graphtest.Random(12+random.Intn(30), random), 3+random.Intn(9), random)
		isolated, _ := isolate(p.g, p.labels, p.parts, nil)
		for own, got := range isolated.capacity {
			two := slices.Clone(p.labels)
			for v, l := range two {
				if two[v] = min(l, 0); int(l) == own {
					two[v] = 1
				}
			}
			part, _ := Separate(&search.Task{Graph: p.g}, two, nil)
			if want := p.g.Cut(part); math.Abs(got-want) > 1e-12*graph.Total(isolated.capacity) {
				t.Fatalf("seed %d: label %d is isolated by %g, want %g", seed, own, got, want)
			}
		}
	}
}

func TestTreesAreSolvedExactly(t *testing.T) {
	for seed := range 2000 {
		random := rng.Seed(seed).Stream()
		n := 5 + random.Intn(6)
		edges := graphtest.RandomEdges(n, n, random)[1:]
		for i := range edges {
			edges[i].Src, edges[i].Dst = int32(i+1), int32(random.Intn(i+1))
		}
		p := randomLabels(graph.Build(n, edges, nil), 2+random.Intn(3), random)
		f := tree.LowStretch(p.g, nil, random)
		got := p.Evaluate(onTree(f, f.Loads(p.g), p.labels, p.parts)).Objective
		if want := optimum(p); !graphtest.Close(got, want) {
			t.Fatalf("seed %d: %g, want %g", seed, got, want)
		}
	}
}

func TestThreadsAndStopping(t *testing.T) {
	for _, parts := range []int{2, 5, 60} {
		p := randomLabels(graphtest.Grid(40, 40), parts, rng.Seed(1).Stream())
		one, many, stopped := newTask(p, 1), newTask(p, 1), newTask(p, 1)
		many.Pool, stopped.Pool = tasktest.Pool(t, 3), tasktest.Stopped(t)
		if solve(one) != solve(many) || !slices.Equal(one.Found.Cuts()[0].Part, many.Found.Cuts()[0].Part) {
			t.Errorf("%d labels: the result depends on the threads", parts)
		}
		if lower := solve(stopped); lower != 0 || len(stopped.Found.Cuts()) == 0 {
			t.Errorf("%d labels: a stopped solve proves %g with %d cuts", parts, lower, len(stopped.Found.Cuts()))
		}
	}
}
