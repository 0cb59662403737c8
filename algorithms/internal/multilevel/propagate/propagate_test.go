package propagate

import (
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

func TestClustersKeepTheirLimitAndClassOnAnyThreads(t *testing.T) {
	const limit = 10
	for seed := range rng.Seed(9) {
		random := seed.Stream()
		g := []*graph.Graph{
			graphtest.Grid(300, 400), graphtest.Star(5000), graph.Build(40_000, graphtest.RandomEdges(39_000, 220_000, random), nil),
		}[seed%3]
		var class []int32
		for v := 0; seed >= 6 && v < g.Nodes(); v++ {
			class = append(class, int32(random.Intn(2)))
		}
		cluster, count := Clusters(g, class, limit, seed.Stream(), par.Of(4))
		if alone, _ := Clusters(g, class, limit, seed.Stream(), nil); !slices.Equal(cluster, alone) {
			t.Fatalf("seed %d: the clusters depend on the threads", seed)
		}
		if class == nil && 2*count > g.Nodes() {
			t.Errorf("seed %d: %d clusters of %d nodes", seed, count, g.Nodes())
		}
		first, members := graph.Group(cluster, count)
		for c := range count {
			nodes := members[first[c]:first[c+1]]
			if classes := graph.Pick(class, nodes); len(nodes) == 0 || len(nodes) > limit || class != nil && slices.Min(classes) != slices.Max(classes) {
				t.Fatalf("seed %d: cluster %d has the nodes %v of the classes %v", seed, c, nodes, classes)
			}
		}
	}
}

func TestNoClusterSpansAWeakEdge(t *testing.T) {
	const cliques, size = 300, 5
	var edges []graph.Edge
	for v := range graph.Node(cliques * size) {
		for u := v - v%size; u < v; u++ {
			edges = append(edges, graph.Edge{Src: u, Dst: v, Capacity: 1e20})
		}
		edges = append(edges, graph.Edge{Src: v, Dst: (v + size) % (cliques * size), Capacity: 1e-20})
	}
	cluster, count := Clusters(graph.Build(cliques*size, edges, nil), nil, 100, rng.Seed(1).Stream(), nil)
	for _, e := range edges {
		if e.Capacity < 1 && cluster[e.Src] == cluster[e.Dst] {
			t.Fatalf("nodes %d and %d share a cluster", e.Src, e.Dst)
		}
	}
	if count > 2*cliques {
		t.Errorf("%d clusters of %d cliques", count, cliques)
	}
}
