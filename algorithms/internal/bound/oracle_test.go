package bound

import (
	"math"
	"math/bits"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/internal/checker"
)

// subsetSums returns, for each set of nodes as a mask, its weight and the capacity that
// leaves it. It only adds, so that wild capacities do not cancel.
func subsetSums(g *graph.Graph) (weight, cut []float64) {
	weight, cut = make([]float64, 1<<g.Nodes()), make([]float64, 1<<g.Nodes())
	edges, all := g.EdgeList(), len(cut)-1
	for set := 1; set <= all; set++ {
		if weight[set] = weight[set&(set-1)] + g.Weight[bits.TrailingZeros(uint(set))]; set > all/2 {
			cut[set] = cut[all^set]
			continue
		}
		for _, e := range edges {
			cut[set] += e.Capacity * float64((set>>e.Src^set>>e.Dst)&1)
		}
	}
	return weight, cut
}

// bestOfTwo returns the allowed two-sided cut of least objective, or nil.
func bestOfTwo(n int, weight, cut []float64, objective func(cut, light, heavy float64) float64) (part []int32) {
	least, all := math.Inf(1), len(cut)-1
	for set := 1; set <= all/2; set++ {
		if x := objective(cut[set], min(weight[set], weight[all^set]), max(weight[set], weight[all^set])); x < least {
			least, part = x, make([]int32, n)
			for v := range part {
				part[v] = int32(set >> v & 1)
			}
		}
	}
	return part
}

func plainProblem(g *graph.Graph, kind checker.Kind) checker.Problem {
	p := checker.Problem{Kind: kind, Weights: g.Weight}
	for _, e := range g.EdgeList() {
		p.Edges = append(p.Edges, checker.Edge(e))
	}
	return p
}

// Without a known cut, a graph this small is routed through its core. With one, it is
// routed by splits, and a bisection is then taken case by case.
func TestBoundsHoldAboveTheExactSolversSize(t *testing.T) {
	proven := 0
	for seed := range 120 {
		random := rng.Seed(seed).Stream()
		n := 14 + seed%3
		if seed%30 == 0 {
			n = 17 + seed/30
		}
		g := awkward(n, random)
		weight, cut := subsetSums(g)
		balance, imbalance, total := float64(1+random.Intn(5))/12, float64(random.Intn(4))/10, graph.Total(g.Weight)
		ratio := func(share float64) func(cut, light, heavy float64) float64 {
			return func(cut, light, _ float64) float64 {
				if light == 0 || light < share*total {
					return math.Inf(1)
				}
				return cut / light
			}
		}
		limit := total / 2 * (1 + imbalance)
		plain := []checker.Problem{plainProblem(g, checker.Sparsest), plainProblem(g, checker.Sparsest), plainProblem(g, checker.Partition)}
		plain[1].Balance, plain[2].Parts, plain[2].Limit = balance, 2, limit
		for i, c := range []struct {
			instance
			objective func(cut, light, heavy float64) float64
		}{
			{sparsest(g), ratio(0)}, {balanced(g, balance), ratio(balance)},
			{partition(g, 2, imbalance), func(cut, _, heavy float64) float64 {
				if heavy > limit {
					return math.Inf(1)
				}
				return cut
			}},
		} {
			best := bestOfTwo(n, weight, cut, c.objective)
			if best == nil || !c.evaluate(best).Feasible() {
				continue
			}
			for _, known := range [][]int32{nil, best, side(n, random.Perm(n)[:n/2])} {
				task := c.task(seed)
				if task.KeepProof = true; known != nil {
					task.Found.Add(task.Judge(known, "given"))
				}
				lower, optimum := c.prove(task), c.evaluate(best).Objective
				if err := checker.Check(plain[i], task.Certificate, lower); !(lower <= optimum) || err != nil {
					t.Fatalf("seed %d, problem %d: the bound is %v and the optimum %v; the checker says %v", seed, i, lower, optimum, err)
				}
				if lower*1.5 >= optimum {
					proven++
				}
			}
		}
	}
	if proven < 600 {
		t.Errorf("only %d bounds are within 1.5 times the optimum", proven)
	}
}

// bestOfMany returns the least capacity between any number of parts of limited weight.
func bestOfMany(weight, cut []float64, limit float64) float64 {
	least := make([]float64, len(cut))
	for set := 1; set < len(cut); set++ {
		least[set] = math.Inf(1)
		first := set & -set
		for rest := set ^ first; ; rest = (rest - 1) & (set ^ first) {
			if part := rest | first; weight[part] <= limit && cut[part]/2+least[set^part] < least[set] {
				least[set] = cut[part]/2 + least[set^part]
			}
			if rest == 0 {
				break
			}
		}
	}
	return least[len(least)-1]
}

func TestSmallTreesBoundManyParts(t *testing.T) {
	for seed := range 40 {
		random := rng.Seed(seed).Stream()
		g, parts := awkward(14, random), 3+random.Intn(5)
		weight, cut := subsetSums(g)
		plain := plainProblem(g, checker.Partition)
		plain.Parts, plain.Limit = parts, graph.Total(g.Weight)/float64(parts)*1.25
		p := partition(g, parts, 0.25)
		task := p.task(seed)
		if task.KeepProof = true; seed%4 > 0 { // a cut to aim at, allowed or not
			part := graph.NewSets(14)
			task.Found.Add(search.Candidate{Part: part, Value: search.Value{Objective: g.Cut(part)}})
		}
		lower, optimum := p.prove(task), bestOfMany(weight, cut, plain.Limit)
		if err := checker.Check(plain, task.Certificate, lower); !(lower <= optimum*(1+route.Margin(64))) || err != nil {
			t.Fatalf("seed %d: the bound is %v and the optimum %v; the checker says %v", seed, lower, optimum, err)
		}
	}
}

// Graphs this large are routed through balls within balls, which no brute force reaches.
func TestTheCheckerAgreesOnLargerGraphs(t *testing.T) {
	for seed := range 36 {
		random := rng.Seed(seed).Stream()
		g := awkward(1500, random)
		if seed%2 == 0 {
			edges := graphtest.Grid(1+random.Intn(60), 50).EdgeList()
			for i, e := range graphtest.RandomEdges(2, len(edges), random) {
				edges[i].Capacity = e.Capacity
			}
			g = graph.Build(3000, edges, nil)
		}
		p, plain := sparsest(g), plainProblem(g, checker.Sparsest)
		switch seed % 3 {
		case 1:
			p, plain.Balance = balanced(g, 0.4), 0.4
		case 2:
			p, plain.Kind, plain.Parts, plain.Limit = partition(g, 8, 0), checker.Partition, 8, graph.Total(g.Weight)/8
		}
		plainTask, task := p.task(seed), p.task(seed)
		plainTask.Effort, task.Effort, task.KeepProof = search.Fast, search.Fast, true
		lower := p.prove(task)
		if err := checker.Check(plain, task.Certificate, lower); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		if without := p.prove(plainTask); without != lower || plainTask.Certificate != nil {
			t.Errorf("seed %d: the bound is %v with a certificate, and %v without", seed, lower, without)
		}
	}
}

func TestDemandLeavesACertificate(t *testing.T) {
	positive := 0
	for seed := range 60 {
		random := rng.Seed(seed).Stream()
		g, demands := awkward(14, random), graph.Build(14, graphtest.RandomEdges(14, 20, random), nil)
		_, cut := subsetSums(g)
		_, crossing := subsetSums(demands)
		task, plain := sparsest(g).task(seed), plainProblem(g, checker.Demand)
		task.KeepProof, plain.Demands = true, plainProblem(demands, checker.Demand).Edges
		rate := Demand(task, demands)
		for set := range cut {
			if cut[set] < rate*crossing[set] {
				t.Fatalf("seed %d: the rate is %v, and a cut allows %v", seed, rate, cut[set]/crossing[set])
			}
		}
		if err := checker.Check(plain, task.Certificate, rate); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		if rate > 0 {
			positive++
		}
	}
	if positive < 30 {
		t.Errorf("only %d rates are above 0", positive)
	}
}
