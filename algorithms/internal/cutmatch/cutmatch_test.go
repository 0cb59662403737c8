package cutmatch

import (
	"math"
	"reflect"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tasktest"
)

func ratio(g *graph.Graph, measure []float64, balance float64) *instance {
	return &instance{Graph: g, Measure: measure, MinSide: balance * graph.Total(measure)}
}

func (p *instance) Evaluate(part []int32) search.Value {
	return tasktest.Sparsity(p.Graph, p.Measure, p.MinSide)(part)
}

func (p *instance) task(seed int) *search.Task { return tasktest.New(p.Graph, p.Evaluate, seed) }

// randomProblem is a sparsest cut, a balanced one or a conductance problem.
func randomProblem(random *rng.Stream) *instance {
	g := graphtest.Random(3+random.Intn(8), random)
	if kind := random.Intn(3); kind < 2 || g.Edges() == 0 {
		return ratio(g, g.Weight, float64(kind%2)/3)
	}
	return ratio(g, g.Volumes(), 0)
}

func optimum(p *instance) float64 {
	best := math.Inf(1)
	graphtest.EachCut(p.Graph.Nodes(), func(part []int32) { best = min(best, p.Evaluate(part).Objective) })
	return best
}

func bestOf(t *testing.T, p *instance, task *search.Task) float64 {
	t.Helper()
	best := math.Inf(1)
	for _, c := range Cuts(task, p.Measure, p.MinSide) {
		if !c.Feasible() || c.Value != task.Evaluate(c.Part) || c.Method != "flow" {
			t.Fatalf("the cut %v is worth %v", c, task.Evaluate(c.Part))
		}
		best = min(best, c.Objective)
	}
	return best
}

func TestAgainstBruteForce(t *testing.T) {
	const cases = 3000
	missed, none := 0, 0
	for seed := range cases {
		p := randomProblem(rng.Seed(seed).Stream())
		got, want := bestOf(t, p, p.task(seed)), optimum(p)
		if !graphtest.Close(got, want) {
			missed++
		}
		if got == math.Inf(1) && want < got {
			none++
		}
	}
	if missed > cases/15 || none > cases/500 {
		t.Errorf("of %d cases, %d missed the optimum and %d found no cut", cases, missed, none)
	}
}

func TestFindsTheWaistOfAGrid(t *testing.T) {
	g := graphtest.Grid(30, 90)
	for _, balance := range []float64{0, 1.0 / 3, 0.5} {
		p := ratio(g, g.Weight, balance)
		if got, waist := bestOf(t, p, p.task(1)), 30.0/(30*45); got > 1.4*waist {
			t.Errorf("balance %g: sparsity %g, and the waist has %g", balance, got, waist)
		}
	}
}

func TestThreadsAndStopping(t *testing.T) {
	g := graphtest.Grid(30, 30)
	p := ratio(g, g.Weight, 0.4)
	one, many, stopped := p.task(1), p.task(1), p.task(1)
	many.Pool, stopped.Pool = tasktest.Pool(t, 3), tasktest.Stopped(t)
	if !reflect.DeepEqual(Cuts(one, p.Measure, p.MinSide), Cuts(many, p.Measure, p.MinSide)) {
		t.Error("the cuts depend on the threads")
	}
	if bestOf(t, p, stopped) == math.Inf(1) {
		t.Error("a stopped search left no cut")
	}
}
