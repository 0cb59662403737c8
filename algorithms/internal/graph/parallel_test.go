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

func TestSortedEdgesBuildTheSameGraphAsAnyOthers(t *testing.T) {
	for seed := range rng.Seed(4) {
		n := []int{1 << 14, 50_001}[seed%2]
		edges := graph.Build(n, graphtest.RandomEdges(n-7, 90_000, seed.Stream()), nil).EdgeList()
		for i := 0; seed >= 2 && i < len(edges); i++ {
			edges[i].Capacity = 2.5
		}
		sorted := graph.Build(n, edges, nil)
		slices.Reverse(edges)
		if want := graph.Build(n, edges, nil); !reflect.DeepEqual(sorted, want) || sorted.Cap.Equal() != (seed >= 2) {
			t.Errorf("seed %d: the graphs differ", seed)
		}
	}
}

func TestPassesOnThreadsMatchPlainLoops(t *testing.T) {
	const n = 100_000
	random, pool := rng.Seed(1).Stream(), par.Of(3)
	edges := graphtest.RandomEdges(n, 2*n, random)
	g := graph.Build(n, edges, nil)
	for _, count := range []int{1, 64, 1 << 14, 70_001} {
		label, want := random.Perm(n), make([]float64, count)
		for v := range label {
			label[v] %= int32(count)
			want[label[v]] += float64(v)
		}
		first, members := graph.GroupOn(pool, label, count)
		if wantFirst, wantMembers := graph.Group(label, count); !slices.Equal(first, wantFirst) || !slices.Equal(members, wantMembers) {
			t.Errorf("%d labels are grouped otherwise", count)
		}
		numbers := make([]float64, n)
		for v := range numbers {
			numbers[v] = float64(v)
		}
		if !slices.Equal(graph.PartWeightsOn(pool, numbers, label, count), want) || !graphtest.Close(g.CutOn(pool, label), graphtest.Crossing(edges, label)) {
			t.Errorf("%d parts have other weights, or another cut", count)
		}
		numbers[count] = 0.5
		if got, want := graph.Summarize(pool, numbers), (graph.Summary{Total: n*(n-1)/2 - float64(count) + 0.5, Most: n - 1}); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestSplitKeepsTheEdgesWithinEachPart(t *testing.T) {
	for seed := range rng.Seed(50) {
		random := seed.Stream()
		g, part := graphtest.Random(30, random), random.Perm(30)
		for v := range part {
			part[v] %= 3
		}
		var got []graph.Edge
		subgraph, members := g.Split(part, 3)
		for p, nodes := range members {
			for _, e := range subgraph(p).EdgeList() {
				got = append(got, graph.Edge{Src: nodes[e.Src], Dst: nodes[e.Dst], Capacity: e.Capacity})
			}
		}
		want := slices.DeleteFunc(g.EdgeList(), func(e graph.Edge) bool { return part[e.Src] != part[e.Dst] })
		if !slices.Equal(graph.Build(30, got, nil).EdgeList(), want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}
