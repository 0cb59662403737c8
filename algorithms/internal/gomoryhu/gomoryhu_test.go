package gomoryhu

import (
	"math"
	"math/big"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// cutTree returns the tree, and the capacity above each node.
func cutTree(t *testing.T, g *graph.Graph) (*tree.Forest, []float64) {
	t.Helper()
	parent, capacity := graph.Filled[graph.Node](g.Nodes(), graph.None), make([]float64, g.Nodes())
	for _, e := range Tree(g, func(int, int) {}, nil) {
		parent[e.Src], capacity[e.Src] = e.Dst, e.Capacity
	}
	f := tree.NewForest(parent)
	if f == nil || int(f.Size[f.Order[0]]) != g.Nodes() {
		t.Fatalf("the parents %v are no spanning tree", parent)
	}
	return f, capacity
}

// exactCut sums a cut without rounding, and then rounds it.
func exactCut(g *graph.Graph, part []int32) float64 {
	sum := new(big.Float).SetPrec(600)
	for _, e := range g.EdgeList() {
		if part[e.Src] != part[e.Dst] {
			sum.Add(sum, big.NewFloat(e.Capacity))
		}
	}
	rounded, _ := sum.Float64()
	return rounded
}

// wild gives the edges capacities from a few magnitudes between 1e-60 and 1e60, so that
// large cuts tie but for small edges.
func wild(n int, edges []graph.Edge, random *rng.Stream) *graph.Graph {
	for i := range edges {
		edges[i].Capacity = float64(1+random.Intn(2)) * math.Pow(10, float64(29*random.Intn(5)-58))
	}
	return graph.Build(n, edges, nil)
}

// If each tree edge's cut has its capacity, and no cut between its ends has less, then the
// tree is a cut tree.
func TestEveryEdgeIsAMinimumCutByBruteForce(t *testing.T) {
	for seed := range rng.Seed(1500) {
		random := seed.Stream()
		n := 2 + random.Intn(8)
		g := graphtest.Random(n, random)
		if seed%2 == 0 {
			g = wild(n, graphtest.RandomEdges(n, random.Intn(4*n), random), random)
		}
		f, capacity := cutTree(t, g)
		for _, v := range f.Order[1:] {
			if cut := exactCut(g, f.Side(v)); cut != capacity[v] {
				t.Fatalf("seed %d: the edge above %d has the capacity %g, and its cut %g", seed, v, capacity[v], cut)
			}
		}
		graphtest.EachCut(n, func(part []int32) {
			cut := exactCut(g, part)
			for _, v := range f.Order[1:] {
				if part[v] != part[f.Parent[v]] && cut < capacity[v] {
					t.Fatalf("seed %d: the edge above %d has the capacity %g, but cut %v only %g", seed, v, capacity[v], part, cut)
				}
			}
		})
	}
}

// checkByFlows checks one edge in stride against its cut and a maximum flow.
func checkByFlows(t *testing.T, name any, g *graph.Graph, stride int) {
	t.Helper()
	f, capacity := cutTree(t, g)
	flow := maxflow.New(g)
	for i, v := range f.Order[1:] {
		if i%stride != 0 {
			continue
		}
		flow.Reset()
		flow.AddSource(v, math.Inf(1))
		flow.AddSink(f.Parent[v], math.Inf(1))
		if flow.Solve(nil); !graphtest.Close(flow.Value(), capacity[v]) || !graphtest.Close(g.Cut(f.Side(v)), capacity[v]) {
			t.Fatalf("%v: the edge above %d has the capacity %g, its cut %g, and the flow %g", name, v, capacity[v], g.Cut(f.Side(v)), flow.Value())
		}
	}
}

// These are large enough for searches to stop early, and to look from the other end.
func TestEveryEdgeEqualsAMaximumFlow(t *testing.T) {
	for seed := range rng.Seed(60) {
		random := seed.Stream()
		n := 300
		edges := graphtest.RandomEdges(n, n+random.Intn(2*n), random)
		if seed%3 > 0 {
			edges = graphtest.Grid(15, 20).EdgeList()
			for i := range edges {
				edges[i].Capacity = math.Floor(math.Exp(6*random.Float())) - 1
			}
		}
		g := graph.Build(n, edges, nil)
		if seed%4 == 0 {
			g = wild(n, edges, random)
		}
		checkByFlows(t, seed, g, 1)
	}
}

func TestRealGraphs(t *testing.T) {
	for _, name := range []string{"pgp", "4elt", "barcelona"} {
		edges, n := graphtest.Shared(t, name+".edges")
		checkByFlows(t, name, graph.Build(n, edges, nil), 1+n/50)
	}
}

func TestALongPathRingAndStar(t *testing.T) {
	const n = 100_000
	ring := graph.Build(n, append(graphtest.Grid(1, n).EdgeList(), graph.Edge{Dst: n - 1, Capacity: 1}), nil)
	for g, want := range map[*graph.Graph]float64{graphtest.Grid(1, n): 1, graphtest.Star(n): 1, ring: 2} {
		f, _ := cutTree(t, g)
		load := f.Loads(g)
		for _, v := range f.Order[1:] {
			if load[v] != want {
				t.Fatalf("the cut above node %d is %g, want %g", v, load[v], want)
			}
		}
	}
}
