package graph_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

func TestBuildKeepsCutsAndIgnoresOrder(t *testing.T) {
	for seed := range rng.Seed(100) {
		edges := graphtest.RandomEdges(7, 30, seed.Stream())
		g := graph.Build(7, edges, nil)
		if slices.Reverse(edges); !reflect.DeepEqual(g, graph.Build(7, edges, nil)) {
			t.Fatalf("seed %d: the order of edges matters", seed)
		}
		graphtest.EachCut(7, func(part []int32) {
			if !graphtest.Close(g.Cut(part), graphtest.Crossing(edges, part)) {
				t.Fatalf("seed %d: cut %v changed", seed, part)
			}
		})
	}
}

func TestContractEqualsBuildingFromRenamedEdges(t *testing.T) {
	pool, release := par.New(t.Context(), 3, 0)
	defer release()
	for seed := range rng.Seed(12) {
		random := seed.Stream()
		n := []int{20, 30_000}[seed%2]
		edges, cluster, count := graphtest.RandomEdges(n, 2*n, random), random.Perm(n), 1+random.Intn(n/2)
		for v := range cluster {
			cluster[v] %= int32(count)
		}
		g := graph.Build(n, edges, nil)
		core := g.Contract(cluster, count, pool)
		for i, e := range edges {
			edges[i].Src, edges[i].Dst = cluster[e.Src], cluster[e.Dst]
		}
		want := graph.Build(count, edges, graph.PartWeights(g.Weight, cluster, count))
		got := graph.Build(count, core.EdgeList(), core.Weight)
		if !slices.Equal(core.Start, want.Start) || !slices.Equal(got.Head, want.Head) || !slices.Equal(got.Weight, want.Weight) ||
			!slices.EqualFunc(got.Cap.All(), want.Cap.All(), graphtest.Close) || !reflect.DeepEqual(core, g.Contract(cluster, count, nil)) {
			t.Fatalf("seed %d: the cores differ", seed)
		}
		twin := core.Twins()
		for v := range graph.Node(count) {
			for a := core.Start[v]; a < core.Start[v+1]; a++ {
				if core.Head[twin[a]] != v || twin[twin[a]] != a {
					t.Fatalf("seed %d: arc %d has the wrong twin", seed, a)
				}
			}
		}
	}
}

func TestHeapPopsTheLargestKey(t *testing.T) {
	random, heap, keys := rng.Seed(1).Stream(), graph.NewHeap(50), graph.Filled(50, -1.0)
	for range 2000 {
		v := graph.Node(random.Intn(50))
		keys[v] = float64(random.Intn(20))
		if heap.Set(v, keys[v]); random.Intn(3) == 0 {
			top, key := heap.Pop()
			if key != keys[top] || key != slices.Max(keys) || heap.Has(top) {
				t.Fatalf("popped %d with key %g from %v", top, key, keys)
			}
			keys[top] = -1
		}
	}
}
