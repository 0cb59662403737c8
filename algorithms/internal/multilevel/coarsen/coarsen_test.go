package coarsen

import (
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/tasktest"
)

func randomParts(n, parts int, random *rng.Stream) []int32 {
	part := make([]int32, n)
	for v := range part {
		part[v] = int32(random.Intn(parts))
	}
	return part
}

// checkCore recounts a random cut of the core on the graph.
func checkCore(t *testing.T, g *graph.Graph, sample *jtree.Sample, random *rng.Stream) {
	t.Helper()
	coarse := randomParts(sample.Core.Nodes(), 3, random)
	fine := sample.Project(coarse)
	if got, want := sample.Core.Cut(coarse), graphtest.Crossing(g.EdgeList(), fine); !graphtest.Close(got, want) {
		t.Fatalf("a cut has capacity %g in the core, and %g in the graph", got, want)
	}
	got, want := graph.PartWeights(sample.Core.Weight, coarse, 3), graph.PartWeights(g.Weight, fine, 3)
	if !slices.EqualFunc(got, want, graphtest.Close) {
		t.Fatalf("parts weigh %v in the core, and %v in the graph", got, want)
	}
}

func TestAHierarchyKeepsCutsAndWeights(t *testing.T) {
	for seed := range rng.Seed(200) {
		random := seed.Stream()
		g := graphtest.Random(20+random.Intn(200), random)
		checkCore(t, g, Hierarchy(g, 8, random, nil), random)
	}
	if n := Hierarchy(graphtest.Grid(40, 40), 24, rng.Seed(1).Stream(), nil).Core.Nodes(); n > 24 || n < 2 {
		t.Errorf("a grid is coarsened to %d nodes, want 2 to 24", n)
	}
}

func TestDrawUsesTheGivenWeightsAndLeavesNodesForEachPart(t *testing.T) {
	g := graphtest.Grid(40, 40)
	for seed := range rng.Seed(10) {
		goal := constraint.Goal{Max: make([]float64, 2+seed)}
		samples := tasktest.New(g, nil, int(seed)).Samples
		for _, weighted := range []*graph.Graph{g.Reweighted(g.Volumes()), g} {
			sample := Draw(samples, 0, weighted, goal, nil)
			checkCore(t, weighted, sample, seed.Stream())
			if n := sample.Core.Nodes(); n == g.Nodes() || goal.Parts() > 2 && n < nodesInPart*goal.Parts() {
				t.Errorf("the core has %d nodes for %d parts", n, goal.Parts())
			}
		}
	}
}

func TestAnOverlayKeepsBothParents(t *testing.T) {
	g := graphtest.Grid(20, 20)
	for seed := range rng.Seed(50) {
		random := seed.Stream()
		parts, shift := 2+random.Intn(4), random.Intn(20)
		first, second := make([]int32, 400), make([]int32, 400)
		for v := range first {
			first[v], second[v] = int32(v*parts/400), int32((v+shift)%20*parts/20)
		}
		sample, part := Overlay(g, constraint.Goal{Max: make([]float64, parts)}, first, second, random, nil)
		n := sample.Core.Nodes()
		if n > 200 || !slices.Equal(sample.Project(part), first) {
			t.Fatalf("seed %d: a core of %d nodes is too large, or loses the first parent", seed, n)
		}
		if !slices.Equal(sample.Project(onCore(sample.Project(graph.NewSets(n)), second, n)), second) {
			t.Fatalf("seed %d: a cluster spans two parts of the second parent", seed)
		}
	}
}
