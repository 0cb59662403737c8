package algorithms

import (
	"context"
	"errors"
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

func newTestSolver(t *testing.T, nodes int, edges []Edge, weights []float64, options Options) *Solver {
	t.Helper()
	g, err := NewGraph(nodes, edges, weights)
	if err != nil {
		t.Fatal(err)
	}
	return solverOn(t, g.arrays, options)
}

func solverOn(t *testing.T, g *graph.Graph, options Options) *Solver {
	t.Helper()
	s, err := NewSolver(&Graph{arrays: g}, options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func solve(t *testing.T, g *graph.Graph, p Problem, options Options) *Result {
	t.Helper()
	result, err := solverOn(t, g, options).Solve(t.Context(), p)
	if err != nil {
		t.Fatalf("%T: %v", p, err)
	}
	result.Elapsed = 0
	return result
}

// everyProblem suits any graph of 100 nodes or more.
func everyProblem() []Problem {
	demands := []Edge{{0, 99, 2}, {7, 50, 1}, {20, 81, 0.5}}
	return []Problem{
		Sparsest{}, Balanced{Balance: 0.4}, Conductance{}, Demand{Demands: demands}, Multicut{Demands: demands}, MinCut{},
		Partition{Parts: 2, Imbalance: 0.03}, Partition{Parts: 5, Imbalance: 0.03}, Multiway{Terminals: [][]int32{{0, 1}, {55}, {99}}},
		Custom{Factor: func(side []int32) float64 { return 1 / (0.5 + float64(side[3]^side[90])) }},
	}
}

func TestThreadsDoNotChangeResults(t *testing.T) {
	for _, g := range []*graph.Graph{graphtest.Grid(60, 75), graphtest.Random(800, rng.Seed(5).Stream())} {
		for _, p := range everyProblem() {
			if one, many := solve(t, g, p, Options{Threads: 1, Top: 2}), solve(t, g, p, Options{Threads: 5, Top: 2}); !reflect.DeepEqual(one, many) {
				t.Errorf("%T: objective %g on one thread, %g on five", p, one.Cuts[0].Objective, many.Cuts[0].Objective)
			}
		}
	}
}

func TestKnownOptima(t *testing.T) {
	cycle := graph.Build(2048, append(graphtest.Grid(1, 2048).EdgeList(), graph.Edge{Dst: 2047, Capacity: 1}), nil)
	for _, c := range []struct {
		name    string
		g       *graph.Graph
		problem Problem
		want    float64
	}{
		{"cycle", cycle, Partition{Parts: 2}, 2},
		{"cycle in four", cycle, Partition{Parts: 4}, 4},
		{"grid", graphtest.Grid(30, 60), Partition{Parts: 2}, 30},
		{"grid", graphtest.Grid(30, 60), Sparsest{}, 30.0 / 900},
		{"star", graphtest.Star(3000), Partition{Parts: 3}, 2000},
		{"star", graphtest.Star(3000), Balanced{Balance: 0.5}, 1},
		{"a part for each node", graphtest.Grid(5, 8), Partition{Parts: 40}, 67},
		{"room for all in one part", graphtest.Grid(1, 200), Partition{Parts: 3, Imbalance: 10}, 2},
		{"no edges", graph.Build(100, []Edge{}, nil), Partition{Parts: 7}, 0},
		{"no weights", graphtest.Grid(1, 200).Reweighted(make([]float64, 200)), Partition{Parts: 3}, 2},
	} {
		if got := solve(t, c.g, c.problem, Options{NoBound: true}).Cuts[0].Objective; got != c.want {
			t.Errorf("%s, %+v: got %g, want %g", c.name, c.problem, got, c.want)
		}
	}
}

func TestAPathAndAStarOfAMillionNodes(t *testing.T) {
	const n = 1_000_000
	options := Options{Effort: EffortFast}
	if got := solve(t, graphtest.Grid(1, n), Sparsest{}, options).Cuts[0].Objective; got != 2.0/n {
		t.Errorf("path: got %g", got)
	}
	if got := solve(t, graphtest.Star(n), Partition{Parts: 2}, options).Cuts[0].Objective; got != n/2 {
		t.Errorf("star: got %g", got)
	}
}

func TestTopCutsAreTheSeparateBottlenecks(t *testing.T) {
	// Three chains of 10 nodes hang off a grid, by links of capacity 0.1, 0.2 and 0.3.
	edges := graphtest.Grid(10, 10).EdgeList()
	for v := graph.Node(100); v < 130; v++ {
		if edges = append(edges, graph.Edge{Src: v - 1, Dst: v, Capacity: 1}); v%10 == 0 {
			edges[len(edges)-1] = graph.Edge{Src: 3 * (v - 100), Dst: v, Capacity: float64(v/10-9) / 10}
		}
	}
	var capacities []float64
	for _, cut := range solve(t, graph.Build(130, edges, nil), Sparsest{}, Options{Top: 6}).Cuts {
		capacities = append(capacities, cut.Capacity)
	}
	if capacities[0] != 0.1 || !slices.Contains(capacities, 0.2) || !slices.Contains(capacities, 0.3) {
		t.Errorf("the top cuts have capacities %v", capacities)
	}
}

func TestAnExpiredTimeLimitStillGivesAnAllowedCut(t *testing.T) {
	g := graphtest.Grid(80, 80)
	for _, p := range append(everyProblem(), Partition{Parts: 900}) {
		cut := solve(t, g, p, Options{TimeLimit: time.Nanosecond, Effort: EffortStrong}).Cuts[0]
		if scored, err := Score(&Graph{arrays: g}, p, cut.Part); err != nil || scored.Objective != cut.Objective {
			t.Errorf("%T: objective %g, scored as %g, %v", p, cut.Objective, scored.Objective, err)
		}
	}
}

func TestCancellingIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := solverOn(t, graphtest.Grid(20, 20), Options{})
	_, solveErr := s.Solve(ctx, Sparsest{})
	if _, err := s.Decompose(ctx, 1); !errors.Is(err, context.Canceled) || !errors.Is(solveErr, context.Canceled) {
		t.Errorf("got %v and %v", solveErr, err)
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	pair := []Edge{{0, 1, 1}}
	for _, c := range []struct {
		edges   []Edge
		weights []float64
		options Options
		problem Problem
		want    string
	}{
		{edges: []Edge{{0, 2, 1}}, want: "nodes run from 0 to 1"},
		{edges: []Edge{{0, 1, math.NaN()}}, want: "edge 0 has the value NaN"},
		{weights: []float64{1, -1}, want: "node 1 has the value -1"},
		{weights: []float64{1}, want: "1 weights for 2 nodes"},
		{options: Options{Effort: "hard"}, want: "fast, default or strong"},
		{options: Options{Top: -1}, want: "number of top cuts"},
		{edges: pair, want: "a problem are needed"},
		{edges: pair, weights: []float64{1, 9}, problem: Balanced{Balance: 1.0 / 3}, want: "no such cut exists"},
		{edges: pair, problem: Partition{Parts: 3}, want: "2 nodes cannot fill 3 parts"},
		{edges: pair, problem: Demand{Demands: []Edge{{0, 1, 0}}}, want: "no demand above 0"},
		{edges: pair, problem: Multiway{Terminals: [][]int32{{0}, {0}}}, want: "node 0 has the labels 0 and 1"},
	} {
		g, err := NewGraph(2, c.edges, c.weights)
		var s *Solver
		if err == nil {
			s, err = NewSolver(g, c.options)
		}
		if err == nil {
			_, err = s.Solve(t.Context(), c.problem)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestAnEarlierProblemDoesNotChangeResults(t *testing.T) {
	for _, g := range []*graph.Graph{graphtest.Grid(20, 35), graphtest.Random(300, rng.Seed(5).Stream())} {
		shared := solverOn(t, g, Options{Top: 2})
		third := Balanced{Balance: 1.0 / 3}
		for _, p := range []Problem{Sparsest{}, third, Conductance{}, third, Balanced{Balance: 0.45}, Sparsest{}} {
			got, err := shared.Solve(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			if got.Elapsed = 0; !reflect.DeepEqual(got, solve(t, g, p, Options{Top: 2})) {
				t.Errorf("%#v differs from that of a new solver", p)
			}
		}
	}
}

// A graph this large is built, coarsened and refined in shards.
func TestThreadsDoNotChangeThePartitionsOfALargeGraph(t *testing.T) {
	const nodes = 45_000
	random, edges := rng.Seed(1).Stream(), make([]graph.Edge, 230_000)
	for i := range edges {
		edges[i] = graph.Edge{Src: int32(i % nodes), Dst: int32((i + 1 + random.Intn(300)) % nodes), Capacity: 0.1 + random.Float()}
	}
	g := graph.Build(nodes, edges, nil)
	for parts, effort := range map[int]Effort{2: EffortDefault, 100: EffortFast} {
		p, one := Partition{Parts: parts, Imbalance: 0.03}, Options{Threads: 1, Effort: effort, NoBound: true}
		many := one
		if many.Threads = 5; !reflect.DeepEqual(solve(t, g, p, one), solve(t, g, p, many)) {
			t.Errorf("%d parts differ on five threads", parts)
		}
	}
}
