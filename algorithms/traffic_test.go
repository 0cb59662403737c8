package algorithms

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// network has one link, and one demand, for a pair at most.
type network struct {
	nodes          int
	directed, wild bool
	links, demands []Edge
	closed         []int32
}

func randomNetwork(seed, mostNodes int) network {
	random := rand.New(rand.NewPCG(uint64(seed), 10))
	n := network{nodes: 2 + random.IntN(mostNodes-1), directed: seed%3 > 0, wild: seed%5 == 0}
	amount := func() float64 {
		if n.wild {
			return math.Pow(10, 40*random.Float64()-20)
		}
		return float64(1+random.IntN(20)) / 3
	}
	for len(n.demands) == 0 {
		n.links = nil
		for i := range int32(n.nodes * n.nodes) {
			e := Edge{Src: i / int32(n.nodes), Dst: i % int32(n.nodes)}
			if e.Src == e.Dst || e.Src > e.Dst && !n.directed {
				continue
			}
			if random.IntN(n.nodes) < 4 {
				n.links = append(n.links, Edge{e.Src, e.Dst, amount() * float64(min(1, random.IntN(10)))})
			}
			if random.IntN(n.nodes*n.nodes) < 6 {
				n.demands = append(n.demands, Edge{e.Src, e.Dst, amount()})
			}
		}
	}
	for range random.IntN(3) * (seed % 2) {
		n.closed = append(n.closed, random.Int32N(int32(n.nodes)))
	}
	return n
}

func (n network) solve(t *testing.T, p Problem, search bool, options Options) *Result {
	t.Helper()
	build := NewGraph
	if n.directed {
		build = NewDirectedGraph
	}
	g, err := build(n.nodes, n.links, nil)
	if err == nil {
		g, err = g.WithoutTransit(n.closed)
	}
	if err != nil {
		t.Fatal(err)
	}
	s, err := NewSolver(g, options)
	if err != nil {
		t.Fatal(err)
	}
	s.alwaysSearch = search
	result, err := s.Solve(t.Context(), p)
	if err != nil {
		t.Fatalf("%+v: %v", n, err)
	}
	return result
}

// checkRouting holds flows against the demands, and against the capacity of each link.
func (n network) checkRouting(t *testing.T, links []Edge, added []float64, r Routing, rate float64) {
	t.Helper()
	load, arrives, scale := make([]float64, len(links)), map[[2]int32]float64{}, map[[2]int32]float64{}
	for _, f := range r.Flows {
		e := slices.IndexFunc(links, func(l Edge) bool {
			return l.Src == f.Src && l.Dst == f.Dst || !n.directed && l.Src == f.Dst && l.Dst == f.Src
		})
		if e < 0 || f.Flow < 0 || f.Src != f.Origin && slices.Contains(n.closed, f.Src) {
			t.Fatalf("%+v: the flow %v is not allowed", n, f)
		}
		load[e] += f.Flow
		for v, sign := range map[int32]float64{f.Src: -1, f.Dst: 1} {
			pair := [2]int32{f.Origin, v}
			if !n.directed {
				slices.Sort(pair[:])
			}
			arrives[pair], scale[pair] = arrives[pair]+sign*f.Flow, scale[pair]+f.Flow
		}
	}
	for _, d := range n.demands {
		arrives[[2]int32{d.Src, d.Dst}] -= rate * d.Capacity
	}
	for pair, surplus := range arrives {
		if pair[0] != pair[1] && math.Abs(surplus) > 1e-12*scale[pair] {
			t.Fatalf("%+v: the pair %v gets %g too much", n, pair, surplus)
		}
	}
	for e, l := range links {
		if added != nil {
			l.Capacity = (l.Capacity + added[e]) * (1 + 1e-12)
		}
		if load[e] > l.Capacity || math.Abs(load[e]-r.Load[e]) > 1e-12*load[e] {
			t.Fatalf("%+v: %v carries %g, and is said to carry %g", n, l, load[e], r.Load[e])
		}
	}
}

func TestRatesBracketTheLinearProgram(t *testing.T) {
	const cases = 500
	loose := 0
	for seed := range cases {
		n := randomNetwork(seed, 6)
		exact, result := n.exactRate(), n.solve(t, Demand{Demands: n.demands}, seed%4 > 0, Options{KeepProof: true})
		got := result.Traffic
		if !got.Routed || got.AtLeast > exact || got.AtMost < exact*(1-1e-15) || got.AtMost > result.Cuts[0].Objective || (exact == 0) != (got.Unroutable != nil) {
			t.Fatalf("seed %d: the rate is %g, and not as in %+v", seed, exact, got)
		}
		if n.checkRouting(t, got.Links, nil, got.Routing, got.AtLeast); got.AtMost > 1.003*got.AtLeast {
			loose++
			t.Logf("seed %d: %g to %g, for %g", seed, got.AtLeast, got.AtMost, exact)
		}
	}
	if loose > cases/200 {
		t.Errorf("%d of %d pairs of rates are over 0.3%% apart", loose, cases)
	}
}

func TestPlansBracketTheLinearProgram(t *testing.T) {
	const cases = 600
	dear := 0
	for seed := range cases {
		n := randomNetwork(seed, 5)
		costs, rate := slices.Clone(n.links), float64(1+seed%7)/2
		for e := range costs {
			costs[e].Capacity = float64((seed + e*e) % 6)
		}
		exact, result := n.exactUpgrade(rate, costs), n.solve(t, Demand{Demands: n.demands, UpgradeTo: rate, Costs: costs}, true, Options{KeepProof: true})
		plan := result.Upgrade
		if math.IsInf(exact, 1) != (plan.Unroutable != nil) || (plan.Added == nil) != (plan.Unroutable != nil) && len(n.links) > 0 {
			t.Fatalf("seed %d: the least cost is %g, and the plan %+v", seed, exact, plan)
		}
		if plan.Added == nil {
			continue
		}
		cost, scale := 0.0, 0.0
		for e, added := range plan.Added {
			cost, scale = cost+added*costs[e].Capacity, scale+plan.Routing.Load[e]*costs[e].Capacity
		}
		if plan.AtLeast > exact || plan.Cost < exact-1e-12*scale || math.Abs(cost-plan.Cost) > 1e-12*cost {
			t.Fatalf("seed %d: the least cost is %g, and the plan %+v", seed, exact, plan)
		}
		if n.checkRouting(t, result.Traffic.Links, plan.Added, plan.Routing, rate); plan.Cost > 1.02*plan.AtLeast {
			dear++
			t.Logf("seed %d: %g to %g, for %g", seed, plan.AtLeast, plan.Cost, exact)
		}
	}
	if dear > cases/30 {
		t.Errorf("%d of %d plans are over 2%% above their bounds", dear, cases)
	}
}

func TestDirectedCutsAgainstBruteForce(t *testing.T) {
	const cases = 600
	missed := 0
	for seed := range cases {
		n := randomNetwork(seed, 11)
		n.directed, n.closed = true, nil
		sparsest, minimum := math.Inf(1), math.Inf(1)
		for set := range 1 << n.nodes {
			leaving := func(list []Edge) (sum float64) {
				for _, e := range list {
					sum += e.Capacity * float64(set>>e.Src&^(set>>e.Dst)&1)
				}
				return sum
			}
			if demand := leaving(n.demands); demand > 0 {
				sparsest = min(sparsest, leaving(n.links)/demand)
			}
			if set&3 == 1 {
				minimum = min(minimum, leaving(n.links))
			}
		}
		result := n.solve(t, Demand{Demands: n.demands}, true, Options{})
		if result.LowerBound > sparsest*(1+1e-15) || result.Cuts[0].Objective < sparsest*(1-1e-15) {
			t.Fatalf("seed %d: the sparsest cut is %g, and the result %+v", seed, sparsest, result)
		}
		if result.Cuts[0].Objective > sparsest*1.003 {
			missed++
		}
		result = n.solve(t, Multiway{Terminals: [][]int32{{0}, {1}}}, true, Options{})
		if got := result.Cuts[0].Objective; math.Abs(got-minimum) > 1e-12*minimum || result.LowerBound != got {
			t.Fatalf("seed %d: the minimum cut is %g, and the result %+v", seed, minimum, result)
		}
	}
	if missed > cases/100 {
		t.Errorf("%d of %d sparsest cuts were missed", missed, cases)
	}
}

func TestAnSTCutIsTheMostThatCanBeSent(t *testing.T) {
	for seed := 1; seed < 600; seed += 2 {
		n := randomNetwork(seed, 6)
		n.demands = []Edge{{0, 1, 1}}
		if got, want := n.solve(t, Multiway{Terminals: [][]int32{{0}, {1}}}, true, Options{}).Cuts[0].Objective, n.exactRate(); math.Abs(got-want) > 1e-12*want {
			t.Fatalf("seed %d: the cut is %g, and the flow %g", seed, got, want)
		}
	}
}

// after returns the network with a matrix and without what has failed.
func (n network) after(matrix []Edge, f Failure) network {
	at := func(e Edge) bool { return slices.Contains(f.Nodes, e.Src) || slices.Contains(f.Nodes, e.Dst) }
	n.demands = slices.DeleteFunc(slices.Clone(matrix), at)
	n.links = slices.DeleteFunc(slices.Clone(n.links), func(e Edge) bool {
		return at(e) || slices.Contains(f.Links, [2]int32{e.Src, e.Dst}) || slices.Contains(f.Links, [2]int32{e.Dst, e.Src})
	})
	return n
}

func TestScenariosBracketTheLinearProgram(t *testing.T) {
	loose, all := 0, 0
	for seed := range 120 {
		n := randomNetwork(seed, 5)
		p := Demand{Failures: []Failure{{Links: [][2]int32{{1, 0}}}, {Nodes: []int32{1}}, {Links: [][2]int32{{0, 1}, {0, int32(n.nodes - 1)}}}}}
		for i := range 1 + seed%4*3 {
			matrix := slices.Clone(n.demands[i%len(n.demands):])
			matrix[0].Capacity *= float64(1 + i)
			p.Matrices = append(p.Matrices, matrix)
		}
		result, worst := n.solve(t, p, seed%2 == 0, Options{Threads: 1, KeepProof: true}), math.Inf(1)
		for _, s := range result.Scenarios {
			exact := n.after(p.Matrices[s.Matrix], append([]Failure{{}}, p.Failures...)[s.Failure+1]).exactRate()
			if s.AtLeast > exact || s.AtMost < exact*(1-1e-15) || (s.Cut < 0) != math.IsInf(exact, 1) || s.Cut >= 0 && !s.Routed {
				t.Fatalf("seed %d: the rate is %g, and not as in %+v", seed, exact, s)
			}
			if all++; s.Cut >= 0 && s.AtMost > 1.01*s.AtLeast {
				loose++
				t.Logf("seed %d: %+v, for %g", seed, s, exact)
			}
			if s.Failure < 0 {
				worst = min(worst, exact)
			}
		}
		got := result.Traffic
		if len(result.Scenarios) != 4*len(p.Matrices) || got.AtLeast > worst || got.AtMost < worst*(1-1e-15) || result.LowerBound > result.Cuts[0].Objective {
			t.Fatalf("seed %d: the worst rate is %g, and the result %+v", seed, worst, got)
		}
		n.after(p.Matrices[got.Matrix], Failure{}).checkRouting(t, got.Links, nil, got.Routing, got.AtLeast)
		again := n.solve(t, p, seed%2 == 0, Options{Threads: 3, KeepProof: true})
		if again.Elapsed = result.Elapsed; !reflect.DeepEqual(again, result) {
			t.Fatalf("seed %d: three threads give another result", seed)
		}
	}
	if loose > all/200 {
		t.Errorf("%d of %d pairs of rates are over 1%% apart", loose, all)
	}
}
