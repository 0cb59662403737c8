package evolve

import (
	"math"
	"reflect"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tasktest"
	"github.com/cutsql/cutsql/internal/par"
)

func partitionTask(g *graph.Graph, parts int, limit float64, seed int) (*search.Task, constraint.Goal) {
	return tasktest.New(g, tasktest.EdgeCut(g, parts, limit), seed), constraint.Goal{Max: graph.Filled(parts, limit)}
}

func TestAgainstBruteForce(t *testing.T) {
	const cases = 150
	missed := 0
	for seed := range cases {
		random := rng.Seed(seed).Stream()
		g := graphtest.Random(6+random.Intn(7), random)
		total := graph.Total(g.Weight)
		task, goal := partitionTask(g, 2, 0.6*total, seed)
		if minSide := float64(seed%3) * total / 4; seed%3 == 2 {
			Partition(task, goal, graph.Marks{})
		} else {
			task = tasktest.New(g, tasktest.Sparsity(g, g.Weight, minSide), seed)
			if r := NewRatio(task, g.Weight, minSide, &Memo{}); !r.Settled() {
				r.Search()
			}
		}
		optimum := math.Inf(1)
		graphtest.EachCut(g.Nodes(), func(part []int32) { optimum = min(optimum, task.Evaluate(part).Objective) })
		if !graphtest.Close(task.Found.Best(), optimum) {
			missed++
		}
	}
	if missed > cases/30 {
		t.Errorf("missed the optimum in %d of %d cases", missed, cases)
	}
}

// The coarse levels' wider limits can cost an offspring a little, but selection
// must never lose the best member.
func TestGenerationsImproveThePopulation(t *testing.T) {
	g, improved := graphtest.Grid(45, 45), 0
	for seed := range 8 {
		task, goal := partitionTask(g, 7, 298, seed)
		p := newPopulation(task, g, goal, 4)
		p.plan.AnnealNarrow = 0 // leaves recombination as the only source of gains
		p.initialize(nil)
		before := p.members[0].Objective
		p.evolve()
		for _, member := range p.members {
			if want := task.Evaluate(member.Part); member.Objective != want.Objective {
				t.Fatalf("seed %d: a member scores %+v, recounted %+v", seed, member.Score, want)
			}
		}
		if after := p.members[0].Objective; after > before {
			t.Errorf("seed %d: the best cut rose from %g to %g", seed, before, after)
		} else if after < before {
			improved++
		}
	}
	if improved == 0 {
		t.Error("recombination improved no population")
	}
}

func TestThreadsAndStopping(t *testing.T) {
	g := graphtest.Grid(30, 30)
	var tasks []*search.Task
	for _, pool := range []*par.Pool{nil, tasktest.Pool(t, 3), tasktest.Stopped(t)} {
		task, goal := partitionTask(g, 5, 186, 1)
		task.Pool, tasks = pool, append(tasks, task)
		if Partition(task, goal, graph.Marks{}); len(task.Found.Cuts()) == 0 {
			t.Fatalf("search %d left no cut", len(tasks))
		}
	}
	if !reflect.DeepEqual(tasks[0].Found.Cuts(), tasks[1].Found.Cuts()) {
		t.Error("the cuts depend on the threads")
	}
}
