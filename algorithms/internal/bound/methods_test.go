package bound

import (
	"math"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/internal/checker"
)

func never(float64) bool { return false }

// Graphs that brute force reaches would not get these methods, so this forces them, also on
// capacities that overflow single precision. Each returns whether it took its rarest step.
func TestEveryMethodStaysBelowTheOptimum(t *testing.T) {
	for name, method := range map[string]func(p *prover, g *graph.Graph) bool{
		"electrical bushes": func(p *prover, _ *graph.Graph) bool {
			c := newCycles(p, 2, 1)
			c.byCurrent, p.holds, p.method = true, true, c
			p.run(1, never)
			p.evenOut()
			return c.held.booth.turns > 0
		},
		"bushes that are let go": func(p *prover, _ *graph.Graph) bool {
			c := newCycles(p, 2, 1)
			c.mostArcs, p.holds, p.method = 1, true, c
			p.run(1, never)
			p.evenOut()
			return c.held.settled != nil
		},
		"flows that are not held": func(p *prover, _ *graph.Graph) bool {
			p.holds, p.method = false, newCycles(p, 1, 1)
			p.run(1, never)
			p.evenOut()
			return p.flows > 1
		},
		"reweighed steps": func(p *prover, g *graph.Graph) bool {
			p.region = newRegion(p.rules, route.NewNetwork(g), g.Weight, graph.NewSets(g.Nodes()))
			p.method = newSteps(p, newCore(g, p.region, 1), 2)
			p.mostTerms = 8
			p.run(1, never)
			p.evenOut()
			return len(p.terms) > 1 && p.terms[0].factor != 1
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			tight, rare := 0, 0
			for seed := range 120 {
				g := awkward(14+seed%2, rng.Seed(seed).Stream())
				c, outside := heaviestComponent(g, g.Weight)
				if outside > 0 || c.inside == 0 || c.graph.Edges() == 0 || c.nodes != nil {
					continue
				}
				limit := c.inside * 0.6
				optimum := leastBisection(g, limit)
				task, plain := partition(g, 2, 0.2).task(seed), plainProblem(g, checker.Partition)
				task.KeepProof, plain.Parts, plain.Limit = true, 2, limit
				p := newProver(task, c, rules{share: 1, aim: optimum, limit: limit * (1 + slack), spare: limit * (1 + slack)}, 20, rng.Seed(seed))
				p.smallWorld = seed%3 == 0
				if method(p, g) {
					rare++
				}
				if err := checker.Check(plain, sealTrees(p.sections()), p.lower); !(p.lower <= optimum) || err != nil {
					t.Fatalf("seed %d: the bound is %v and the optimum %v; the checker says %v", seed, p.lower, optimum, err)
				}
				if 2*p.lower >= optimum {
					tight++
				}
			}
			if tight < 45 || rare < 20 {
				t.Errorf("only %d bounds are within twice the optimum, and %d took the rarest step", tight, rare)
			}
		})
	}
}

func leastBisection(g *graph.Graph, limit float64) float64 {
	weight, cut := subsetSums(g)
	optimum := math.Inf(1)
	for set, capacity := range cut {
		if max(weight[set], weight[len(cut)-1-set]) <= limit {
			optimum = min(optimum, capacity)
		}
	}
	return optimum
}

func TestShiftsLowerTheCongestionOfTheSameBushes(t *testing.T) {
	g := graphtest.Grid(60, 60)
	c, _ := heaviestComponent(g, g.Weight)
	p := newProver(partition(g, 2, 0).task(1), c, rules{share: 1, aim: 60, limit: 1800, spare: 1800}, 1, 1)
	cycle := newCycles(p, 2, 1)
	p.until = float64(12 * p.pass())
	cycle.build(p.until, math.Inf(1), never)
	before, flows := p.lower, p.flows
	cycle.held.equalize(30, never)
	cycle.held.round()
	if p.findLevel(); p.lower < 1.15*before || p.lower > 60 || p.flows != flows {
		t.Errorf("%d flows prove %v, and after shifts %v", flows, before, p.lower)
	}
}

// A large capacity or weight must not overflow the single precision of the shifts.
func TestBoundsScaleWithTheUnits(t *testing.T) {
	gap := func(capacity, weight float64) float64 {
		edges := graphtest.Grid(40, 40).EdgeList()
		for i := range edges {
			edges[i].Capacity = capacity
		}
		g := graph.Build(1600, edges, graph.Filled(1600, weight))
		p := balanced(g, 0.4)
		task := p.task(1)
		task.Found.Add(task.Judge(side(1600, graph.NewSets(800)), "given"))
		return task.Found.Best() / p.prove(task)
	}
	for _, units := range [][2]float64{{0.3, 0.7}, {1e-60, 1e60}, {1e60, 1e-60}} {
		if got := gap(units[0], units[1]); !(got >= 1 && got < 1.15) {
			t.Errorf("capacities of %g and weights of %g give the gap %v", units[0], units[1], got)
		}
	}
}
