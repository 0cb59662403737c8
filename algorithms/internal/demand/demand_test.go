package demand

import (
	"math"
	"reflect"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/digraph"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tasktest"
)

// task is a problem with the means to solve it.
type task struct {
	*search.Task
	problem *Problem
}

func newTask(g *graph.Graph, demands []graph.Edge, seed int) task {
	p, err := New(Question{Links: digraph.Undirected(g), Matrices: [][]graph.Edge{digraph.Merge(demands, false)}})
	if err != nil {
		panic(err)
	}
	return task{tasktest.New(g, p.Evaluate, seed), p}
}

func solve(t task) (lower float64) { return t.problem.Solve(t.Task).Lower }

func randomPairs(n, count int, random *rng.Stream) []graph.Edge {
	pairs := make([]graph.Edge, count)
	for i := range pairs {
		v := random.Intn(n)
		pairs[i] = graph.Edge{Src: graph.Node(v), Dst: graph.Node((v + 1 + random.Intn(n-1)) % n), Capacity: 1}
	}
	return pairs
}

// smallCase returns a task of up to 12 nodes, and its optimum by brute force.
func smallCase(seed int) (task, float64) {
	random := rng.Seed(seed).Stream()
	n := 2 + random.Intn(11)
	edges := graphtest.Random(n, random).EdgeList()
	demands := append(graphtest.RandomEdges(n, random.Intn(3*n), random), randomPairs(n, 1, random)...)
	for _, list := range [][]graph.Edge{edges, demands} {
		if random.Intn(8) == 0 {
			for i := range list {
				list[i].Capacity = math.Pow(10, 120*random.Float()-60)
			}
		}
	}
	task, optimum := newTask(graph.Build(n, edges, nil), demands, seed), math.Inf(1)
	graphtest.EachCut(n, func(part []int32) { optimum = min(optimum, task.Evaluate(part).Objective) })
	return task, optimum
}

func TestAgainstBruteForce(t *testing.T) {
	const cases = 3000
	exact, tight := 0, 0
	for seed := range cases {
		task, optimum := smallCase(seed)
		task.Bound = seed%4 > 0
		lower := solve(task)
		if !(0 <= lower && lower <= optimum) || len(task.Found.Cuts()) == 0 {
			t.Fatalf("seed %d: the bound is %v, the optimum %v and the cut %v", seed, lower, optimum, task.Found.Best())
		}
		if graphtest.Close(task.Found.Best(), optimum) {
			exact++
		}
		if !task.Bound || 1.05*lower >= optimum {
			tight++
		}
	}
	t.Logf("of %d cases, %d are solved and %d bounded within 5%%", cases, exact, tight)
	if exact < cases*99/100 || tight < cases*95/100 {
		t.Fail()
	}
}

func TestBoundsHoldWithoutAGoodCut(t *testing.T) {
	for seed := range 1500 {
		task, optimum := smallCase(seed)
		if optimum == 0 {
			continue
		}
		task.Refine = false
		task.Effort = search.Fast
		if lower := solve(task); !(0 < lower && lower <= optimum) {
			t.Fatalf("seed %d: the bound is %v, and the optimum %v", seed, lower, optimum)
		}
		if c := task.Found.Cuts()[0]; c.Method != "tree" || c.Objective != task.Found.Unrefined() {
			t.Fatalf("seed %d: without refinement, the cut comes from %q", seed, c.Method)
		}
		var bulk Answer
		newSolver(task.Task, newWays(task.problem, task.Task), task.problem.usable, task.problem.pairs).routeInBulk(&bulk, false)
		if rate := bulk.Evidence.AtLeast; !(0 < rate && rate <= bulk.Lower && bulk.Lower <= optimum) {
			t.Fatalf("seed %d: in bulk the rate is %v, the bound %v and the optimum %v", seed, rate, bulk.Lower, optimum)
		}
		for e, l := range task.Graph.EdgeList() {
			if load := bulk.Evidence.Routing.Load[e]; load > l.Capacity {
				t.Fatalf("seed %d: in bulk, %v has the load %v", seed, l, load)
			}
		}
	}
}

// In K(2,3) with unit demands between all nodes that have no edge, every cut has
// room for the demands, yet only three quarters of them can be routed.
func TestTheBoundIsARateThatCanBeCarried(t *testing.T) {
	var edges, demands []graph.Edge
	for v := range graph.Node(5) {
		for u := range v {
			if e := (graph.Edge{Src: u, Dst: v, Capacity: 1}); u < 2 && v >= 2 {
				edges = append(edges, e)
			} else {
				demands = append(demands, e)
			}
		}
	}
	task := newTask(graph.Build(5, edges, nil), demands, 1)
	if lower := solve(task); task.Found.Best() != 1 || lower > 0.75 || lower < 0.74 {
		t.Errorf("the cut is %v and the bound %v, want 1 and 0.75", task.Found.Best(), lower)
	}
}

func TestTopListsEachBottleneckAlone(t *testing.T) {
	// Four small grids hang from a large one, by links of rising capacity.
	edges, n := graphtest.Grid(12, 12).EdgeList(), graph.Node(144)
	var demands []graph.Edge
	for i := range graph.Node(4) {
		for _, e := range graphtest.Grid(3, 3).EdgeList() {
			edges = append(edges, graph.Edge{Src: n + e.Src, Dst: n + e.Dst, Capacity: 1})
		}
		edges = append(edges, graph.Edge{Src: n, Dst: 40 * i, Capacity: float64(1+i) / 8})
		demands = append(demands, graph.Edge{Src: n + 8, Dst: 66, Capacity: 1})
		n += 9
	}
	task := newTask(graph.Build(int(n), edges, nil), demands, 1)
	task.Found = search.NewRanking(task.Graph, 4)
	solve(task)
	var got []float64
	for _, c := range task.Found.Cuts() {
		got = append(got, c.Objective)
	}
	if want := []float64{0.125, 0.25, 0.375, 0.5}; !reflect.DeepEqual(got, want) {
		t.Errorf("the top cuts are %v, want %v", got, want)
	}
}

func TestLongPathsAndWideStars(t *testing.T) {
	const n = 50_000
	for name, g := range map[string]*graph.Graph{"path": graphtest.Grid(1, n), "star": graphtest.Star(n)} {
		task := newTask(g, randomPairs(n, n, rng.Seed(1).Stream()), 1)
		task.Effort = search.Fast
		if lower := solve(task); lower != task.Found.Best() {
			t.Errorf("%s: the cut is %v and the bound %v", name, task.Found.Best(), lower)
		}
	}
}

func TestThreadsAndStopping(t *testing.T) {
	g, demands := graphtest.Grid(30, 30), randomPairs(900, 80, rng.Seed(1).Stream())
	alone, shared, stopped := newTask(g, demands, 1), newTask(g, demands, 1), newTask(g, demands, 1)
	shared.Pool, stopped.Pool = tasktest.Pool(t, 3), tasktest.Stopped(t)
	if a, b := solve(alone), solve(shared); a != b || !reflect.DeepEqual(alone.Found.Cuts(), shared.Found.Cuts()) {
		t.Errorf("one thread proves %v, and three %v", a, b)
	}
	if lower := solve(stopped); lower != 0 || len(stopped.Found.Cuts()) == 0 {
		t.Errorf("a stopped pool gives a bound of %v and %d cuts", lower, len(stopped.Found.Cuts()))
	}
}

func TestTrafficNetworks(t *testing.T) {
	for name, best := range map[string]float64{
		"anaheim": 0.618963494, "barcelona": 0.000383745758, "chicago": 0.619195046, "siouxfalls": 0.523934324,
	} {
		edges, n := graphtest.Shared(t, name+".edges")
		demands, _ := graphtest.Shared(t, name+".demands")
		task := newTask(graph.Build(n, edges, nil), demands, 1)
		if lower, cut := solve(task), task.Found.Best(); cut > best*(1+1e-8) || lower > cut || cut > 1.05*lower {
			t.Errorf("%s: the cut is %v and the bound %v, want %v", name, cut, lower, best)
		}
	}
}
