package maxflow

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

// instance records the terminals given to a network. g.Cap holds the capacity of
// each arc, also where the two arcs of an edge differ.
type instance struct {
	g            *graph.Graph
	source, sink []float64
}

func (in instance) addRandom(f *Network, random *rng.Stream) {
	for _, e := range graphtest.RandomEdges(in.g.Nodes(), 1+random.Intn(in.g.Nodes()), random) {
		v, amount := e.Dst, e.Capacity
		if random.Intn(6) == 0 && in.source[v]+in.sink[v] < math.Inf(1) {
			amount = math.Inf(1)
		}
		if random.Intn(2) == 0 {
			in.source[v] += amount
			f.AddSource(v, amount)
		} else {
			in.sink[v] += amount
			f.AddSink(v, amount)
		}
	}
}

// cost is the capacity of the cut whose source side is the given part.
func (in instance) cost(part []int32, sourcePart int32) float64 {
	total := 0.0
	for v, p := range part {
		if p != sourcePart {
			total += in.source[v]
			continue
		}
		total += in.sink[v]
		for a := in.g.Start[v]; a < in.g.Start[v+1]; a++ {
			if part[in.g.Head[a]] != p {
				total += in.g.Cap.At(a)
			}
		}
	}
	return total
}

func (in instance) checkCuts(t *testing.T, f *Network) {
	t.Helper()
	small, large := in.cost(f.Cut(Source), 1), in.cost(f.Cut(Sink), 0)
	if !graphtest.Close(small, f.Value()) || !graphtest.Close(large, f.Value()) {
		t.Fatalf("the flow is %g, and its cuts %g and %g", f.Value(), small, large)
	}
}

func (in instance) checkFlows(t *testing.T, f *Network) {
	t.Helper()
	flow, sent := f.Flows(nil)
	slack, twin := 1e-11*f.Value(), in.g.Twins()
	for v := range graph.Node(in.g.Nodes()) {
		absorbed := sent[v]
		for a := in.g.Start[v]; a < in.g.Start[v+1]; a++ {
			if absorbed -= flow[a]; flow[a] > in.g.Cap.At(a) || flow[a] != -flow[twin[a]] {
				t.Fatalf("arc %d carries %g of %g, and its twin %g", a, flow[a], in.g.Cap.At(a), flow[twin[a]])
			}
		}
		if sent[v] < 0 || sent[v] > in.source[v]+slack || absorbed < -slack || absorbed > in.sink[v]+slack {
			t.Fatalf("node %d sends %g of %g and absorbs %g of %g", v, sent[v], in.source[v], absorbed, in.sink[v])
		}
	}
	if !graphtest.Close(graph.Total(sent), f.Value()) {
		t.Fatalf("the sources send %g, and the value is %g", graph.Total(sent), f.Value())
	}
}

func (in instance) checkByEnumeration(t *testing.T, f *Network) {
	t.Helper()
	exact := graph.Whole(in.g.Cap.Occurring()) && graph.Whole(in.source) && graph.Whole(in.sink)
	part := make([]int32, in.g.Nodes())
	for mask := range 1 << len(part) {
		for v := range part {
			part[v] = int32(mask >> v & 1)
		}
		cost := in.cost(part, 1)
		if cost < f.Value()*(1-1e-12) {
			t.Fatalf("the flow is %g, above the cut %v of %g", f.Value(), part, cost)
		}
		for v, p := range part {
			if exact && cost == f.Value() && f.side[v] == []Side{Source, Sink}[p] {
				t.Fatalf("the sides %v are not extreme: %v is a minimum cut too", f.side, part)
			}
		}
	}
}

func checkChanged(t *testing.T, f *Network, before []Side) {
	t.Helper()
	var want []graph.Node
	for v := range graph.Node(len(before)) {
		if f.Was(v) != before[v] {
			t.Fatalf("node %d was on side %d, not %d", v, before[v], f.Was(v))
		}
		if f.Side(v) != before[v] {
			want = append(want, v)
		}
	}
	if got := slices.Sorted(slices.Values(f.Changed())); !slices.Equal(got, want) {
		t.Fatalf("changed %v, want %v", got, want)
	}
}

// oneWay returns g with capacities drawn for each arc on its own, a third of them 0.
func oneWay(g *graph.Graph, random *rng.Stream) *graph.Graph {
	capacity := make([]float64, len(g.Head))
	for a, e := range graphtest.RandomEdges(g.Nodes(), len(capacity), random) {
		if random.Intn(3) > 0 {
			capacity[a] = e.Capacity
		}
	}
	return &graph.Graph{Start: g.Start, Head: g.Head, Cap: graph.CapacitiesOf(capacity), Weight: g.Weight}
}

func TestInfiniteArcsAreNeverCut(t *testing.T) {
	var f Network
	for seed := range 4000 {
		random := rng.Seed(seed).Stream()
		n := 3 + random.Intn(6)
		g := graphtest.Random(n, random)
		in := instance{oneWay(g, random), make([]float64, n), make([]float64, n)}
		for a := g.Start[1]; a < g.Start[n]; a++ { // the cut around the source stays finite
			if random.Intn(3) == 0 {
				in.g.Cap.All()[a] = math.Inf(1)
			}
		}
		f.LoadDirected(g, in.g.Cap.All())
		in.source[0], in.sink[n-1] = math.Inf(1), math.Inf(1)
		f.AddSource(0, math.Inf(1))
		f.AddSink(graph.Node(n-1), math.Inf(1))
		f.solve(1+random.Intn(8*n), nil)
		in.checkCuts(t, &f)
		in.checkByEnumeration(t, &f)
		in.checkFlows(t, &f)
	}
}

func TestFlowEqualsCutAfterEachAddition(t *testing.T) {
	var f Network
	for seed := range 24000 {
		random := rng.Seed(seed).Stream()
		n := 2 + random.Intn(7)
		if seed%4 == 0 {
			n = 10 + random.Intn(100)
		}
		g := graphtest.Random(n, random)
		in := instance{g, make([]float64, n), make([]float64, n)}
		if random.Intn(2) == 0 {
			f.Load(g)
		} else {
			in.g = oneWay(g, random)
			f.LoadDirected(g, in.g.Cap.All())
		}
		for range 4 {
			before := slices.Clone(f.side)
			in.addRandom(&f, random)
			if random.Intn(2) == 0 {
				f.Solve(nil)
			} else {
				f.solve(1+random.Intn(4*n), nil) // hands over to push-relabel early
			}
			checkChanged(t, &f, before)
			in.checkCuts(t, &f)
			if n < 10 {
				in.checkByEnumeration(t, &f)
			}
			if random.Intn(2) == 0 {
				in.checkFlows(t, &f)
			}
		}
	}
}

func widened(g *graph.Graph, capacity float64) *graph.Graph {
	return &graph.Graph{Start: g.Start, Head: g.Head, Cap: graph.Uniform(capacity, g.Start), Weight: g.Weight}
}

func TestSupplyAtEveryNodeTakesNearLinearWork(t *testing.T) {
	const n = 200_000
	for name, g := range map[string]*graph.Graph{
		"path": widened(graphtest.Grid(1, n), n), "ladder": widened(graphtest.Grid(n/4, 4), n/8),
		"grid": widened(graphtest.Grid(500, n/500), 250), "star": graphtest.Star(n),
	} {
		f := New(g)
		for v := range graph.Node(n / 2) {
			f.AddSource(v, 1)
			f.AddSink(n-1-v, 1)
		}
		f.Solve(nil)
		f.Flows(nil)
		if passes := f.Work() / (len(g.Head) + n); f.Value() != n/2 || passes > 100 {
			t.Errorf("%s: a flow of %g took %d passes", name, f.Value(), passes)
		}
	}
}

func TestSolvingAgainCostsOnlyTheChange(t *testing.T) {
	f := New(graphtest.Grid(300, 300))
	for v := range graph.Node(300) {
		f.AddSource(v, math.Inf(1))
		f.AddSink(300*300-1-v, math.Inf(1))
	}
	f.Solve(nil)
	first := f.Work()
	for v := range graph.Node(300) {
		f.AddSource(300+v, math.Inf(1))
		f.Solve(nil)
	}
	if f.Value() != 300 || f.Work()-first > 10*300 {
		t.Errorf("300 more sources gave a flow of %g for %d steps", f.Value(), f.Work()-first)
	}
}

func TestStoppedSolveStillSeparates(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	pool, release := par.New(ctx, 1, 0)
	defer release()
	for cancel(); !pool.Stopped(); {
	}
	f := New(graphtest.Grid(5, 5))
	f.AddSource(0, math.Inf(1))
	f.AddSink(24, math.Inf(1))
	if f.Solve(pool) || f.Side(0) != Source || f.Side(24) != Sink {
		t.Errorf("a stopped solve claims a maximum, or left the sides %v", f.side)
	}
}
