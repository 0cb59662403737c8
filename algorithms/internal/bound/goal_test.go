package bound

import (
	"slices"
	"testing"
	"time"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/internal/checker"
	"github.com/cutsql/cutsql/internal/par"
)

func TestAGoalStopsAtItsGapAndReportsProgress(t *testing.T) {
	g := graphtest.Grid(60, 40).Reweighted(graph.Filled(2400, 0.3)) // which leaves it to flows
	prove := func(goal Goal) (gap float64, told []float64) {
		task := sparsest(g).task(1)
		task.Effort = search.Fast
		task.Found.Add(task.Judge(side(2400, graph.NewSets(1200)), "given"))
		goal.Progress = func(lower float64) { told = append(told, lower) }
		lower := goal.Ratio(task, g.Weight, 0, func([]int32) {})
		if !slices.IsSorted(told) || told[len(told)-1] != lower {
			t.Errorf("the bound is %v, and its progress %v", lower, told)
		}
		return task.Found.Best() / lower, told
	}
	plain, _ := prove(Goal{})
	longer, all := prove(Goal{Budget: 10})
	stopped, some := prove(Goal{Budget: 10, Gap: 2})
	if !(longer < plain && longer < stopped && stopped <= 2 && len(some) < len(all)) {
		t.Errorf("the gap is %v, with more work %v after %d steps, and with a target %v after %d", plain, longer, len(all), stopped, len(some))
	}
}

func TestARandomGraphGetsManyRoots(t *testing.T) {
	const n = 4000
	random := rng.Seed(1).Stream()
	edges := make([]graph.Edge, 5*n)
	for i := range edges {
		edges[i] = graph.Edge{Src: graph.Node(i % n), Dst: graph.Node(random.Intn(n)), Capacity: 1}
	}
	p := partition(graph.Build(n, edges, nil), 2, 0)
	// Half of all pairs cross a bisection, by paths of about four edges, so no flow proves much over 2500.
	if lower := p.prove(p.task(1)); lower < 1200 {
		t.Errorf("the bound is %v", lower)
	}
}

func TestAProofThatIsInterruptedStillChecks(t *testing.T) {
	for seed := range 24 {
		random := rng.Seed(seed).Stream()
		g := graphtest.Grid(50, 60)
		if seed%2 == 0 {
			g = graph.Build(3000, graphtest.RandomEdges(3000, 9000, random), nil)
		}
		p, plain := partition(g, 2, 0), plainProblem(g, checker.Partition)
		plain.Parts, plain.Limit = 2, 1500
		task := p.task(seed)
		task.Found.Add(task.Judge(side(3000, graph.NewSets(1500)), "given"))
		pool, release := par.New(t.Context(), 2, time.Duration(1+random.Intn(40))*time.Millisecond)
		task.Pool, task.KeepProof = pool, true
		lower := p.prove(task)
		release()
		if err := checker.Check(plain, task.Certificate, lower); err != nil || lower > task.Found.Best() {
			t.Errorf("seed %d: the bound is %v and the cut %v; the checker says %v", seed, lower, task.Found.Best(), err)
		}
	}
}
