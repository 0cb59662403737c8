package branch

import (
	"math"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/tasktest"
	"github.com/cutsql/cutsql/internal/checker"
)

// sparse returns a graph of whole numbers. Many have a cut so small that groups are made.
func sparse(n int, random *rng.Stream) *graph.Graph {
	weight, most := graph.Filled(n, 1.0), []int{1, 1, 3, 1000}[random.Intn(4)]
	if random.Intn(2) == 0 {
		for v := 2; v < n; v++ {
			weight[v] = float64(random.Intn(5))
		}
	}
	var edges []graph.Edge
	for v := 1; v < n+random.Intn(2*n); v++ {
		if random.Intn(40) > 0 {
			edges = append(edges, graph.Edge{Src: graph.Node(v % n), Dst: graph.Node((v + n - 1 - random.Intn(3)) % n), Capacity: float64(1 + random.Intn(most))})
		}
	}
	return graph.Build(n, edges, weight)
}

// optimum tries every cut, in Gray-code order. Whole numbers do not round.
func optimum(g *graph.Graph, limit float64, ratio bool) float64 {
	in, total := make([]bool, g.Nodes()), graph.Total(g.Weight)
	least, capacity, weight := math.Inf(1), 0.0, 0.0
	for step := 1; step < 1<<(g.Nodes()-1); step++ {
		v := graph.Node(0)
		for step>>v&1 == 0 {
			v++
		}
		heads, caps := g.Arcs(v)
		for i, u := range heads {
			if capacity += caps[i]; in[u] != in[v] {
				capacity -= 2 * caps[i]
			}
		}
		if in[v], weight = !in[v], weight+g.Weight[v]; !in[v] {
			weight -= 2 * g.Weight[v]
		}
		if lighter := min(weight, total-weight); lighter > 0 && total-lighter <= limit {
			if objective := capacity / lighter; ratio && objective < least {
				least = objective
			} else if !ratio && capacity < least {
				least = capacity
			}
		}
	}
	return least
}

func TestProvesTheOptimumAndNoMore(t *testing.T) {
	proofs, grouped := 0, 0
	for seed := range 400 {
		random := rng.Seed(seed).Stream()
		n := 14 + seed%4
		if seed%50 == 0 {
			n = 20
		}
		g, ratio, balance := sparse(n, random), seed/4%2 == 0, float64(1+random.Intn(8))/16
		if ratio && random.Intn(3) == 0 {
			balance = 0
		}
		total := graph.Total(g.Weight)
		limit := total - math.Ceil(balance*total)
		plain, evaluate := checker.Problem{Kind: checker.Partition, Weights: g.Weight, Parts: 2, Limit: limit}, tasktest.EdgeCut(g, 2, limit)
		if ratio {
			plain, evaluate = checker.Problem{Kind: checker.Sparsest, Weights: g.Weight, Balance: balance}, tasktest.Sparsity(g, g.Weight, total-limit)
		}
		for _, e := range g.EdgeList() {
			plain.Edges = append(plain.Edges, checker.Edge(e))
		}
		least, p := optimum(g, limit, ratio), New(g, limit, ratio, rng.Seed(seed), nil)
		if p == nil || math.IsInf(least, 1) {
			continue
		}
		for _, target := range []float64{least, least*1.3 + 0.01} {
			if target == 0 {
				continue
			}
			p.Work = 1 << 40
			lower, proof := p.Prove(target)
			if proof == nil || lower > least || lower < least-4/(total*total) || !ratio && lower != least {
				t.Fatalf("seed %d: aiming at %v proves %v, and the optimum is %v", seed, target, lower, least)
			}
			if p.Better != nil && evaluate(p.Better).Objective >= target {
				t.Fatalf("seed %d: the better cut has %v, for a target of %v", seed, evaluate(p.Better).Objective, target)
			}
			if err := checker.Check(plain, proof, least); err != nil || checker.Check(plain, proof, math.Nextafter(least, 1e9)) == nil {
				t.Fatalf("seed %d: the optimum fails with %v, or a higher bound passes", seed, err)
			}
			if proofs++; p.grouped {
				grouped++
			}
		}
	}
	if proofs < 600 || grouped < 100 {
		t.Errorf("only %d proofs, %d of them with groups", proofs, grouped)
	}
}

func TestAGridIsBisectedOptimallyOrGivenUp(t *testing.T) {
	g := graphtest.Grid(12, 30)
	for _, c := range []struct {
		work    int
		stopped bool
		want    float64
	}{{1 << 30, false, 12}, {1000, false, 0}, {1 << 30, true, 0}} {
		p := New(g, 190, false, 1, nil)
		if p.Work = c.work; c.stopped {
			p.pool = tasktest.Stopped(t)
		}
		if lower, proof := p.Prove(13); lower != c.want || (proof == nil) != (lower == 0) {
			t.Errorf("%+v: the bound is %v", c, lower)
		}
	}
}
