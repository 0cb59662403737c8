package multicut

import (
	"math"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/exact"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/tasktest"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

func randomPairs(g *graph.Graph, count int, random *rng.Stream) *Problem {
	n, pairs := g.Nodes(), make([]graph.Edge, count)
	for i := range pairs {
		v := random.Intn(n)
		pairs[i] = graph.Edge{Src: int32(v), Dst: int32((v + 1 + random.Intn(n-1)) % n), Capacity: 1}
	}
	return &Problem{g: g, demands: graph.Build(n, pairs, nil)}
}

func newTask(p *Problem, seed int) task { return task{tasktest.New(p.g, p.Evaluate, seed), p.demands} }

func optimum(p *Problem) float64 {
	return p.Evaluate(exact.Cuts(newTask(p, 0).Task, p.space(), 1)[0]).Objective
}

func checkMinimal(t *testing.T, p *Problem, part []int32) {
	t.Helper()
	if used := slices.Compact(slices.Sorted(slices.Values(part))); int(used[len(used)-1]) != len(used)-1 {
		t.Fatalf("the parts %v have holes", part)
	}
	piece, _ := p.g.Components(part)
	needed := map[[2]int32]bool{}
	for _, pair := range p.demands.EdgeList() {
		a, b := piece[pair.Src], piece[pair.Dst]
		needed[[2]int32{a, b}], needed[[2]int32{b, a}] = true, true
	}
	for _, e := range p.g.EdgeList() {
		if part[e.Src] != part[e.Dst] && !needed[[2]int32{piece[e.Src], piece[e.Dst]}] {
			t.Fatalf("the cut %v does not need the edge %v", part, e)
		}
	}
}

func TestAgainstBruteForce(t *testing.T) {
	const cases = 3000
	missed := 0
	for seed := range cases {
		random := rng.Seed(seed).Stream()
		p := randomPairs(graphtest.Random(3+random.Intn(6), random), 1+random.Intn(8), random)
		task, want := newTask(p, seed), optimum(p)
		lower, got := solve(task), task.Found.Best()
		if lower > want*(1+1e-14) || got > 2.1*lower || p.demands.Edges() == 1 && lower != got {
			t.Fatalf("seed %d: cut %g and bound %g, where the optimum is %g", seed, got, lower, want)
		}
		checkMinimal(t, p, task.Found.Cuts()[0].Part)
		if !graphtest.Close(got, want) {
			missed++
		}
	}
	if missed > cases/50 {
		t.Errorf("missed the optimum in %d of %d cases", missed, cases)
	}
}

// Without a cut to stop at, the packing runs until its budget ends.
func TestFlowIsNeverAboveTheOptimum(t *testing.T) {
	for seed := range 3000 {
		random := rng.Seed(seed).Stream()
		p := randomPairs(graphtest.Random(3+random.Intn(6), random), 1+random.Intn(8), random)
		flow := newPacking(p.g, p.demands, nil).grow(100+random.Intn(10000), 100, math.Inf(1))
		if want := optimum(p); !(flow <= want) {
			t.Fatalf("seed %d: the flow %g is above the optimum %g", seed, flow, want)
		}
	}
}

func TestTreesAreSolvedWithinTwice(t *testing.T) {
	for seed := range 2000 {
		random := rng.Seed(seed).Stream()
		n := 3 + random.Intn(6)
		edges := graphtest.RandomEdges(n, n, random)[1:]
		for i := range edges {
			edges[i].Src, edges[i].Dst = int32(i+1), int32(random.Intn(i+1))
		}
		p := randomPairs(graph.Build(n, edges, nil), 1+random.Intn(8), random)
		f := tree.LowStretch(p.g, nil, random)
		if got, want := p.Evaluate(onTree(f, f.Loads(p.g), p.demands)).Objective, optimum(p); got > 2*want*(1+1e-12) {
			t.Fatalf("seed %d: %g, where the optimum is %g", seed, got, want)
		}
	}
}

func TestThreadsAndStopping(t *testing.T) {
	for _, pairs := range []int{1, 20, 2000} {
		p := randomPairs(graphtest.Grid(40, 40), pairs, rng.Seed(1).Stream())
		one, many, stopped := newTask(p, 1), newTask(p, 1), newTask(p, 1)
		many.Pool, stopped.Pool = tasktest.Pool(t, 3), tasktest.Stopped(t)
		if solve(one) != solve(many) || !slices.Equal(one.Found.Cuts()[0].Part, many.Found.Cuts()[0].Part) {
			t.Errorf("%d pairs: the result depends on the threads", pairs)
		}
		checkMinimal(t, p, one.Found.Cuts()[0].Part)
		if lower := solve(stopped); lower != 0 || len(stopped.Found.Cuts()) == 0 {
			t.Errorf("%d pairs: a stopped solve proves %g with %d cuts", pairs, lower, len(stopped.Found.Cuts()))
		}
	}
}

// Searches that each scanned the hub would spend the budget on a few pairs.
func TestPairsThroughAHubAreAllRouted(t *testing.T) {
	const leaves = 4000
	var spokes, pairs []graph.Edge
	for v := int32(1); v <= leaves; v++ {
		if spokes = append(spokes, graph.Edge{Dst: v, Capacity: 1}); v%2 == 0 {
			pairs = append(pairs, graph.Edge{Src: v - 1, Dst: v, Capacity: 1})
		}
	}
	p := newPacking(graph.Build(leaves+1, spokes, nil), graph.Build(leaves+1, pairs, nil), nil)
	if flow := p.grow(300*leaves, 3, leaves/2); flow != leaves/2 {
		t.Errorf("the flow is %g, want %d", flow, leaves/2)
	}
}
