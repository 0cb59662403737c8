package shard

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms"
)

func TestPartitionsComeCloseToASingleMachine(t *testing.T) {
	p := algorithms.Partition{Parts: 4, Imbalance: 0.03}
	for name, n := range map[string]*network{"mesh": mesh(130), "social": social(10_000, 60_000, 20)} {
		t.Run(name, func(t *testing.T) {
			taskEdges := len(n.edges) / 8
			o := n.inShards(t, p, taskEdges, 1)
			if whole := n.inOnePiece(p); o.Objective > 1.15*whole {
				t.Errorf("the cut is %v, and %v in one piece", o.Objective, whole)
			}
			if o.engine.mostArcs > taskEdges*5/4 {
				t.Errorf("a task held %d edges, with a limit of %d", o.engine.mostArcs, taskEdges)
			}
		})
	}
}

func TestTheOrderOfRowsAndMessagesChangesNothing(t *testing.T) {
	n, random := social(1500, 6000, 10), rand.New(rand.NewPCG(3, 3))
	for i := range n.edges {
		n.edges[i].Capacity = random.Float64()
	}
	n.text = true
	p := algorithms.Partition{Parts: 3, Imbalance: 0.05}
	a, b := n.inShards(t, p, 2000, 1), n.inShards(t, p, 2000, 2)
	if a.Cut != b.Cut || !slices.Equal(a.part, b.part) || a.graph.Fingerprint != b.graph.Fingerprint {
		t.Errorf("got %+v, and then %+v", a.Cut, b.Cut)
	}
}

// inShards itself checks that each cut is allowed.
func TestTightLimitsAreMet(t *testing.T) {
	weighted, random := social(1200, 4000, 10), rand.New(rand.NewPCG(4, 4))
	for range weighted.nodes {
		weighted.weights = append(weighted.weights, float64(random.IntN(4))*random.Float64())
	}
	for i, c := range []struct {
		*network
		algorithms.Problem
	}{
		{mesh(35), algorithms.Partition{Parts: 7}},
		{social(1200, 4000, 10), algorithms.Partition{Parts: 5}},
		{mesh(36), algorithms.Balanced{Balance: 0.5}},
		{mesh(30), algorithms.Partition{Parts: 1}},
		{mesh(30), algorithms.Partition{Parts: 40, Imbalance: 2}},
		{weighted, algorithms.Partition{Parts: 3, Imbalance: 0.002, Constraints: &algorithms.Constraints{Sizes: []float64{1, 5, 2}}}},
		{weighted, algorithms.Balanced{Balance: 0.499}},
		{weighted, algorithms.Conductance{}},
	} {
		t.Run(fmt.Sprint(i), func(t *testing.T) { c.inShards(t, c.Problem, 1000, 1) })
	}
}

func TestPlantedCutsAreFound(t *testing.T) {
	// Two dense halves, which three edges join.
	halves, random := &network{nodes: 1000}, rand.New(rand.NewPCG(5, 5))
	for i := range 8000 {
		halves.link(i%1000, i%1000/500*500+random.IntN(500), 1)
	}
	for v := range 3 {
		halves.link(v, 999-v, 1)
	}
	for _, p := range []algorithms.Problem{algorithms.Sparsest{}, algorithms.Balanced{Balance: 1.0 / 3}, algorithms.Conductance{}} {
		if o := halves.inShards(t, p, 2000, 1); o.Capacity != 3 {
			t.Errorf("%T cuts %v between the halves", p, o.Capacity)
		}
	}
	// A pocket that is smaller than a cluster: each node of a mesh weighs little, but one.
	pocket := mesh(40)
	pocket.weights = slices.Repeat([]float64{1}, pocket.nodes)
	pocket.weights[820] = 300
	if o := pocket.inShards(t, algorithms.Sparsest{}, 1000, 1); o.Objective > 8.0/300 || o.part[820] != 1 {
		t.Errorf("the sparsest cut is %v, and the heavy node alone gives at most %v", o.Objective, 8.0/300)
	}
}

func TestAHubFillsNoTask(t *testing.T) {
	wheel, star := mesh(80), &network{nodes: 10_000}
	for v := range wheel.nodes {
		wheel.link(v, wheel.nodes, 0.01)
	}
	wheel.nodes++
	for v := 2; v < star.nodes; v++ {
		star.link(v%2, v, 1)
	}
	star.link(0, 1, 1)
	const taskEdges = 3000
	p := algorithms.Partition{Parts: 2, Imbalance: 0.03}
	for name, n := range map[string]*network{"a mesh with a hub": wheel, "two stars": star} {
		o := n.inShards(t, p, taskEdges, 1)
		if whole := n.inOnePiece(p); o.engine.mostArcs > taskEdges*5/4 || o.Objective > 1.25*whole {
			t.Errorf("%s: a task held %d edges, and the cut is %v against %v", name, o.engine.mostArcs, o.Objective, whole)
		}
	}
}

func TestComponentsAreCounted(t *testing.T) {
	n := mesh(30)
	for range 2000 {
		n.link(n.nodes, n.nodes+1, 1)
		n.nodes += 3
	}
	n.weights = slices.Repeat([]float64{1}, n.nodes)
	o := n.inShards(t, algorithms.Sparsest{}, 1500, 1)
	if o.graph.Components != 4001 || o.Objective != 0 {
		t.Errorf("%d components, and a cut of %v", o.graph.Components, o.Objective)
	}
}

func TestALimitThatNoCutMeetsIsAnError(t *testing.T) {
	n := mesh(20)
	n.weights = slices.Repeat([]float64{1}, n.nodes)
	n.weights[0] = 500
	g, err := Open(&memory{network: n, random: rand.New(rand.NewPCG(1, 1))}, len(n.edges), n.nodes, 600, fast)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := g.Solve(algorithms.Partition{Parts: 2}, 1); !errors.Is(err, algorithms.ErrNotFound) {
		t.Errorf("got %v", err)
	}
}
