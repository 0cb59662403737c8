package bound

import (
	"math"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/exact"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tasktest"
)

// awkward returns a small graph. One in four has capacities or weights from the
// whole allowed range.
func awkward(n int, random *rng.Stream) *graph.Graph {
	g := graphtest.Random(n, random)
	edges, wild := g.EdgeList(), func() float64 { return math.Pow(10, 120*random.Float()-60) }
	if random.Intn(8) == 0 {
		for i := range edges {
			edges[i].Capacity = wild()
		}
	}
	if random.Intn(8) == 0 {
		for v := range g.Weight {
			g.Weight[v] = wild()
		}
	}
	return graph.Build(n, edges, g.Weight)
}

// instance is a problem with its prover.
type instance struct {
	g        *graph.Graph
	parts    int
	evaluate func(part []int32) search.Value
	prove    func(t *search.Task) float64
}

func (p instance) task(seed int) *search.Task { return tasktest.New(p.g, p.evaluate, seed) }

func sparsest(g *graph.Graph) instance { return balanced(g, 0) }

func balanced(g *graph.Graph, balance float64) instance {
	minSide := balance * graph.Total(g.Weight)
	return instance{g, 2, tasktest.Sparsity(g, g.Weight, minSide), func(t *search.Task) float64 {
		return Ratio(t, g.Weight, minSide, func([]int32) {})
	}}
}

func partition(g *graph.Graph, parts int, imbalance float64) instance {
	limit := graph.Total(g.Weight) / float64(parts) * (1 + imbalance)
	return instance{g, parts, tasktest.EdgeCut(g, parts, limit), func(t *search.Task) float64 { return Partition(t, parts, limit) }}
}

func TestNoCutIsBelowTheBound(t *testing.T) {
	problems := map[string]func(*graph.Graph, *rng.Stream) instance{
		"sparsest":    func(g *graph.Graph, _ *rng.Stream) instance { return sparsest(g) },
		"conductance": func(g *graph.Graph, _ *rng.Stream) instance { return sparsest(g.Reweighted(g.Volumes())) },
		"balanced":    func(g *graph.Graph, r *rng.Stream) instance { return balanced(g, float64(1+r.Intn(6))/12) },
		"partition": func(g *graph.Graph, r *rng.Stream) instance {
			return partition(g, 2+r.Intn(2), float64(r.Intn(5))/4)
		},
	}
	for name, define := range problems {
		solved, within2 := 0, 0
		for seed := range 1500 {
			random := rng.Seed(seed).For(name).Stream()
			p := define(awkward(2+random.Intn(8), random), random)
			cuts := exact.Cuts(p.task(seed), exact.Space{Parts: p.parts}, 4)
			if len(cuts) == 0 {
				continue
			}
			task := p.task(seed)
			if seed%3 > 0 { // the best cut, a poor one or none
				task.Found.Add(task.Judge(cuts[(seed%3-1)*(len(cuts)-1)], "given"))
			}
			optimum, lower := p.evaluate(cuts[0]).Objective, p.prove(task)
			if !(0 <= lower && lower <= optimum) {
				t.Fatalf("%s, seed %d: the bound is %v and the optimum %v", name, seed, lower, optimum)
			}
			if solved++; 2*lower >= optimum {
				within2++
			}
		}
		if solved < 500 || 2*within2 < solved {
			t.Errorf("%s: %d of %d bounds are within twice the optimum", name, within2, solved)
		}
	}
}

func TestGridsAreBoundedClosely(t *testing.T) {
	g := graphtest.Grid(40, 60)
	for _, c := range []struct {
		name          string
		problem       instance
		optimum, most float64
	}{
		{"sparsest", sparsest(g), 40.0 / 1200, 1.3},
		{"balanced", balanced(g, 1.0/3), 40.0 / 1200, 1.3},
		{"halves", partition(g, 2, 0), 40, 1.3},
		{"sixths", partition(g, 6, 0), 140, 1.8},
	} {
		if gap := c.optimum / c.problem.prove(c.problem.task(1)); gap < 1 || gap > c.most {
			t.Errorf("%s: the gap is %v, want 1 to %v", c.name, gap, c.most)
		}
	}
}

func TestTreesAreProvenExactly(t *testing.T) {
	const n = 200_000
	for name, c := range map[string]struct {
		graph *graph.Graph
		from  int // the best cut has the nodes from here on in part 1
	}{"path": {graphtest.Grid(1, n), n / 2}, "star": {graphtest.Star(n), n - 1}} {
		p := sparsest(c.graph)
		task := p.task(1)
		task.Found.Add(task.Judge(side(n, graph.NewSets(n)[c.from:]), "given"))
		if lower := p.prove(task); lower != task.Found.Best() {
			t.Errorf("%s: the bound is %v, want %v", name, lower, task.Found.Best())
		}
	}
}

func TestBalanceLiftsTheBoundAboveAWhisker(t *testing.T) {
	edges := append(graphtest.Grid(20, 20).EdgeList(), graph.Edge{Src: 0, Dst: 400, Capacity: 1e-3})
	g := graph.Build(402, edges, nil) // and one node apart
	p := balanced(g, 1.0/3)
	if gap := 0.1 / p.prove(p.task(1)); gap < 1 || gap > 1.6 {
		t.Errorf("the gap is %v", gap)
	}
}

func TestSuggestsTheBottleneck(t *testing.T) {
	edges := graphtest.Grid(10, 20).EdgeList()
	for i, e := range edges {
		if e.Src%20 == 7 && e.Dst%20 == 8 {
			edges[i].Capacity = 0.01
		}
	}
	task := sparsest(graph.Build(200, edges, nil)).task(1)
	Ratio(task, task.Graph.Weight, 0, func(part []int32) { task.Found.Add(task.Judge(part, "routing")) })
	if !graphtest.Close(task.Found.Best(), 0.1/80) {
		t.Errorf("the best suggestion is %v, want %v", task.Found.Best(), 0.1/80)
	}
}

func TestThreadsAndStopping(t *testing.T) {
	g := graphtest.Grid(50, 50)
	for _, p := range []instance{sparsest(g), partition(g, 4, 0.03)} {
		alone, shared, stopped := p.task(1), p.task(1), p.task(1)
		alone.Effort, shared.Effort = search.Fast, search.Fast
		shared.Pool, stopped.Pool = tasktest.Pool(t, 3), tasktest.Stopped(t)
		if a, b, c := p.prove(alone), p.prove(shared), p.prove(stopped); a != b || a == 0 || c != 0 {
			t.Errorf("one thread proves %v, three %v, and a stopped pool %v", a, b, c)
		}
	}
}
