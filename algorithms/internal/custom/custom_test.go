package custom

import (
	"math"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tasktest"
)

// perNode is the factor of the sparsest cut with unit weights.
func perNode(part []int32) float64 {
	ones := 0
	for _, side := range part {
		ones += int(side)
	}
	return 1 / float64(min(ones, len(part)-ones))
}

func TestAgainstBruteForce(t *testing.T) {
	const cases = 500
	missed := 0
	for seed := range cases {
		random := rng.Seed(seed).Stream()
		g := graphtest.Random(4+random.Intn(8), random)
		p, edges, optimum := &Problem{g: g, factor: perNode}, g.EdgeList(), math.Inf(1)
		objective := func(part []int32) float64 { return graphtest.Crossing(edges, part) * perNode(part) }
		graphtest.EachCut(g.Nodes(), func(part []int32) { optimum = min(optimum, objective(part)) })
		searched, enumerated := tasktest.New(g, p.Evaluate, seed), tasktest.New(g, p.Evaluate, seed)
		if answer, ok := p.Enumerate(enumerated); !ok || answer.NoProof || !graphtest.Close(answer.Lower, optimum) {
			t.Fatalf("seed %d: enumeration gives %+v, and the optimum is %g", seed, answer, optimum)
		}
		answer := p.Solve(searched)
		cut := searched.Found.Cuts()[0]
		if !answer.NoProof || answer.Lower != 0 || !graphtest.Close(cut.Objective, objective(cut.Part)) {
			t.Fatalf("seed %d: the answer is %+v, and the cut %+v", seed, answer, cut)
		}
		if !graphtest.Close(cut.Objective, optimum) {
			missed++
		}
	}
	if missed > cases/10 {
		t.Errorf("missed the optimum in %d of %d cases", missed, cases)
	}
}

func TestAFactorThatIsNoNumberFromZeroForbidsTheCut(t *testing.T) {
	g := graphtest.Grid(5, 5)
	for _, factor := range []float64{math.Inf(1), math.NaN(), -1} {
		p := &Problem{g: g, factor: func([]int32) float64 { return factor }}
		task := tasktest.New(g, p.Evaluate, 1)
		if p.Solve(task); len(task.Found.Cuts()) > 0 {
			t.Errorf("a factor of %g allows %+v", factor, task.Found.Cuts()[0].Value)
		}
	}
}

func TestCallsAreBudgetedOnALargeGraph(t *testing.T) {
	g, calls := graphtest.Grid(1, 20_000), 0
	p := &Problem{g: g, factor: func(part []int32) float64 {
		calls++
		return perNode(part)
	}}
	task := tasktest.New(g, p.Evaluate, 1)
	task.Effort, task.Index = search.Fast, jtree.NewIndex(g, 1, jtree.Shape{Count: 1, Forests: 1}, nil)
	task.Samples = nil
	// The tree and the descent get minCalls each, and each result is judged once.
	if p.Solve(task); calls > 2*minCalls+2 || task.Found.Best() > 1.25/10_000 {
		t.Errorf("%d calls found %g, and the optimum is 0.0001", calls, task.Found.Best())
	}
}
