package cutmatch

import (
	"math"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

// unfolded is the flowTree as one graph, on its places.
func unfolded(b *flowTree) *graph.Graph {
	var edges []graph.Edge
	for _, e := range b.core.EdgeList() {
		edges = append(edges, graph.Edge{Src: b.first[e.Src], Dst: b.first[e.Dst], Capacity: e.Capacity})
	}
	for v := range int32(len(b.node)) {
		if !slices.Contains(b.first, v) {
			edges = append(edges, graph.Edge{Src: v, Dst: b.parent[v], Capacity: b.capacity[v]})
		}
	}
	return graph.Build(len(b.node), edges, nil)
}

func TestFoldingGivesTheCutOfTheWholeJTree(t *testing.T) {
	for seed := range 2000 {
		random := rng.Seed(seed).Stream()
		g := graphtest.Random(4+random.Intn(40), random)
		if !graph.Whole(g.Cap.Occurring()) {
			continue // ties would fall either way
		}
		index := ratio(g, g.Weight, 0).task(seed).Index
		index.Build(1, nil)
		b := newFlowTree(index.JTree(0), g.Weight, trimming{ceiling: math.Inf(1)}, random)
		whole := unfolded(b)
		f := maxflow.New(whole)
		for v := range b.net {
			b.net[v] = float64(random.Intn(21) - 10)
			f.AddSource(graph.Node(v), max(0, b.net[v]))
			f.AddSink(graph.Node(v), max(0, -b.net[v]))
		}
		f.Solve(nil)
		from := []maxflow.Side{maxflow.Source, maxflow.Sink}[seed%2]
		capacity, _ := b.solve(from, nil)
		if want := f.Cut(from); !slices.Equal(b.side, want) || capacity != whole.Cut(want) || g.Cut(b.cut()) > capacity {
			t.Fatalf("seed %d: cut %v of %g, want %v of %g", seed, b.side, capacity, want, whole.Cut(want))
		}
	}
}
