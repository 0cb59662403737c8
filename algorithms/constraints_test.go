package algorithms

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

func instanceOf(g *graph.Graph) instance {
	in := instance{weights: g.Weight}
	for _, e := range g.EdgeList() {
		in.edges = append(in.edges, Edge(e))
	}
	return in
}

// planted returns a graph and a random mix of constraints, which stripes of a grid meet.
// Some graphs have hubs or leaves, and some a component for each stripe or two.
func planted(random *rng.Stream) (*graph.Graph, Partition) {
	const columns = 12
	c, kind := &Constraints{Connected: random.Intn(2) == 0}, random.Intn(4)
	var stripe []int32
	for part := range int32(2 + random.Intn(5)) {
		rows := 2 + random.Intn(6)
		c.Sizes, stripe = append(c.Sizes, float64(rows)), append(stripe, slices.Repeat([]int32{part}, rows*columns)...)
	}
	n := len(stripe)
	edges := slices.DeleteFunc(graphtest.Grid(n/columns, columns).EdgeList(), func(e graph.Edge) bool {
		return kind == 1 && stripe[e.Src]/2 != stripe[e.Dst]/2 || kind == 2 && e.Src%columns > 8 && e.Dst > e.Src+1
	})
	for i := 0; kind == 3 && i < n; i++ {
		edges = append(edges, graph.Edge{Src: int32(random.Intn(4) * n / 4), Dst: int32(random.Intn(n)), Capacity: 0.5})
	}
	byColumn := func() []float64 {
		weights := make([]float64, columns)
		for v := range weights {
			weights[v] = float64(1 + random.Intn(4)*random.Intn(2))
		}
		return slices.Repeat(weights, n/columns)
	}
	for range random.Intn(3) {
		c.MoreWeights = append(c.MoreWeights, byColumn())
	}
	if random.Intn(2) == 0 {
		c.Fixed = graph.Filled[int32](n, graph.None)
		for _, v := range random.Perm(n)[:n/20] {
			c.Fixed[v] = stripe[v]
		}
	}
	if share := 0.25; random.Intn(2) == 0 {
		c.Start, c.MaxMoved = slices.Clone(stripe), &share
		for _, v := range random.Perm(n)[:n/15] {
			c.Start[v] = int32(random.Intn(len(c.Sizes)+2) - 1)
		}
	}
	return graph.Build(n, edges, byColumn()), Partition{Parts: len(c.Sizes), Imbalance: 0.05, Constraints: c}
}

func TestAnyMixOfConstraintsIsMet(t *testing.T) {
	const cases = 120
	missed := 0
	for seed := range uint64(cases) {
		g, p := planted(rng.Seed(seed).Stream())
		result, err := solverOn(t, g, Options{Seed: seed, Top: 1 + int(seed%2)}).Solve(t.Context(), p)
		if errors.Is(err, ErrNotFound) {
			t.Logf("seed %d: %v", seed, err)
			missed++
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for _, cut := range result.Cuts {
			if want := instanceOf(g).constrained(p, cut.Part); !graphtest.Close(cut.Objective, want) {
				t.Errorf("seed %d: a cut has the objective %g, not %g", seed, want, cut.Objective)
			}
		}
	}
	if missed > cases/40 {
		t.Errorf("found no partition in %d of %d cases", missed, cases)
	}
}

func TestConstraintsGiveOneAnswerOnAnyThreadsAndAValidOneInNoTime(t *testing.T) {
	for seed := range uint64(12) {
		g, partition := planted(rng.Seed(seed).Stream())
		for _, p := range []Problem{partition, Separator{Balance: 0.4}, Separator{Terminals: [][]int32{{5}, {int32(g.Nodes() - 5)}}}} {
			if one, four := solve(t, g, p, Options{Threads: 1}), solve(t, g, p, Options{Threads: 4}); !reflect.DeepEqual(one, four) {
				t.Errorf("seed %d: %T differs on four threads", seed, p)
			}
			result, err := solverOn(t, g, Options{TimeLimit: time.Nanosecond}).Solve(t.Context(), p)
			if _, mayFail := p.(Partition); err != nil && (!mayFail || !errors.Is(err, ErrNotFound)) ||
				err == nil && !graphtest.Close(result.Cuts[0].Objective, instanceOf(g).constrained(p, result.Cuts[0].Part)) {
				t.Errorf("seed %d: in no time, %T gives %+v, %v", seed, p, result, err)
			}
		}
	}
}

// blocks cuts a 24 by 24 grid into four squares, numbered as no fresh partition is.
func blocks() (*graph.Graph, []int32) {
	part := make([]int32, 24*24)
	for v := range part {
		part[v] = int32(3 - v/24/12*2 - v%24/12)
	}
	return graphtest.Grid(24, 24), part
}

func TestABestStartComesBackAsItIs(t *testing.T) {
	g, start := blocks()
	withNew := slices.Clone(start)
	for v := 0; v < len(start); v += 7 {
		withNew[v] = -1
	}
	for _, from := range [][]int32{start, withNew} {
		got := solve(t, g, Partition{Parts: 4, Imbalance: 0.03, Constraints: &Constraints{Start: from}}, Options{}).Cuts[0]
		if !slices.Equal(got.Part, start) {
			t.Errorf("a cut of 48 became another of %g", got.Objective)
		}
	}
}

func TestARepairMovesNoMoreThanItMay(t *testing.T) {
	g, start := blocks()
	for _, c := range []struct {
		parts        int
		least, share float64 // that must move, and that may
	}{{4, 0, 0}, {3, 0.25, 0.25}, {3, 0.25, 0.4}, {5, 0.17, 0.175}, {5, 0.17, 0.3}, {8, 0.48, 0.5}, {1, 0.75, 0.75}} {
		p := Partition{Parts: c.parts, Imbalance: 0.03, Constraints: &Constraints{Start: start, MaxMoved: &c.share}}
		if part := solve(t, g, p, Options{}).Cuts[0].Part; !instanceOf(g).allows(p, part) {
			t.Errorf("%+v: the partition is not allowed", c)
		}
		if c.share = c.least - 0.01; c.share > 0 {
			if _, err := solverOn(t, g, Options{}).Solve(t.Context(), p); !errors.Is(err, ErrInfeasible) {
				t.Errorf("%+v: got %v", c, err)
			}
		}
	}
}

func TestAPoorStartEndsAsWellAsNone(t *testing.T) {
	g, start := blocks()
	rng.Seed(1).Stream().Shuffle(start)
	if got := solve(t, g, Partition{Parts: 4, Imbalance: 0.03, Constraints: &Constraints{Start: start}}, Options{}).Cuts[0].Objective; got > 50 {
		t.Errorf("the cut is %g, and the best 48", got)
	}
}

func TestOnePart(t *testing.T) {
	for _, g := range []*graph.Graph{graphtest.Grid(1, 2), graphtest.Grid(20, 20)} {
		r := solve(t, g, Partition{Parts: 1}, Options{NoBound: true})
		if cut := r.Cuts[0]; slices.Max(cut.Part) != 0 || cut.Parts != 1 || cut.Objective != 0 || cut.Balance != 1 || !r.HasBound {
			t.Errorf("got %+v", r)
		}
	}
}

func TestAConnectedSideIsNotPaddedWithLeaves(t *testing.T) {
	// Two hubs share an edge. One has 40 leaves, and the other 14.
	edges := []graph.Edge{{Dst: 1, Capacity: 10}}
	for v := int32(2); v < 56; v++ {
		edges = append(edges, graph.Edge{Src: v / 42, Dst: v, Capacity: 0.1})
	}
	g := graph.Build(56, edges, nil)
	for connected, want := range map[bool]float64{false: 0.1, true: 10.0 / 15} {
		if got := solve(t, g, Balanced{Balance: 0.25, Connected: connected}, Options{}).Cuts[0].Objective; !graphtest.Close(got, want) {
			t.Errorf("connected %v: the objective is %g, want %g", connected, got, want)
		}
	}
}

func TestConstraintsAreRefusedWithTheCause(t *testing.T) {
	name := func(v int32) string { return fmt.Sprintf("%c", 'a'+v) }
	path, none, half := graphtest.Grid(1, 6), 0.0, 0.5
	apart := graph.Build(6, []Edge{{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 4, 1}, {4, 5, 0}}, nil)
	in := func(parts int, c Constraints) Problem {
		c.NodeName, c.WeightNames = name, []string{"rows", "bytes"}[:2*len(c.MoreWeights)]
		return Partition{Parts: parts, Constraints: &c}
	}
	for _, c := range []struct {
		g    *graph.Graph
		p    Problem
		kind error
		want string
	}{
		{path, in(0, Constraints{}), nil, "at least 1 part"},
		{path, in(3, Constraints{Sizes: []float64{1, 1}}), nil, "2 sizes for 3 parts"},
		{path, in(0, Constraints{Sizes: []float64{1, 0}}), nil, "part 1 has the size 0"},
		{path, in(2, Constraints{MoreWeights: [][]float64{{1}}}), nil, "weight 2 has 1 values for 6 nodes"},
		{path, in(2, Constraints{MoreWeights: [][]float64{{1, 1, 1, 1, 1, -1}}}), nil, "node 5 has the value -1"},
		{path, in(2, Constraints{Fixed: []int32{0, 2, -1, -1, -1, -1}}), nil, "node b is fixed in part 2, but parts run from 0 to 1"},
		{path, in(2, Constraints{MaxMoved: &half}), nil, "needs a start"},
		{path, in(2, Constraints{MoreWeights: [][]float64{{1, 1, 9, 1, 1, 1}}}), ErrInfeasible, "may weigh 7 in bytes, and node c weighs 9"},
		{path, in(2, Constraints{Fixed: []int32{1, 1, 1, -1, 1, 0}}), ErrInfeasible, "part 1 (nodes a, b, c and e) is 4, which is 1 above its limit of 3"},
		{path, in(4, Constraints{Fixed: []int32{0, 0, 1, 1, 3, 3}}), ErrInfeasible, "part 2 would be empty"},
		{path, in(2, Constraints{Start: []int32{0, 0, 0, 0, 0, 1}, MaxMoved: &none}), ErrInfeasible, "part 0 is 2 above its limit; let a share of 0.3334"},
		{path, in(2, Constraints{Start: []int32{0, 0, 7, 1, 1, 7}, MaxMoved: &none}), ErrInfeasible, "for nodes c and f"},
		{path, in(2, Constraints{Connected: true, Fixed: []int32{0, -1, 1, -1, 0, -1}}), ErrInfeasible, "nodes a and e are fixed in part 0, and no path"},
		{graphtest.Star(30), in(3, Constraints{Connected: true}), ErrInfeasible, "node a and the nodes that reach the rest only through it weigh 30, which is 20 more"},
		{apart, in(1, Constraints{Connected: true}), ErrInfeasible, "2 components, and each needs a connected part of its own, of 1 in all; the smallest holds node f"},
		{apart, in(2, Constraints{Connected: true}), ErrInfeasible, "the component of node f weighs 1"},
		{apart, Balanced{Balance: 0.3, Connected: true}, ErrInfeasible, "two components, and one side weighs 1, and each needs 2"},
		{graphtest.Grid(1, 21).Reweighted(graph.Filled(21, 2.0)), in(2, Constraints{}), ErrNotFound, "weighs 22, which is 1 above its limit of 21"},
		{path, Separator{}, nil, "the balance is 0"},
		{path, Separator{Terminals: [][]int32{{0}}}, nil, "two labels, not 1"},
		{path, Separator{Terminals: [][]int32{{0, 2}, {3}}, NodeName: name}, ErrInfeasible, "nodes c and d have different labels and share an edge"},
	} {
		_, err := solverOn(t, c.g, Options{}).Solve(t.Context(), c.p)
		if err == nil || !strings.Contains(err.Error(), c.want) ||
			errors.Is(err, ErrInfeasible) != errors.Is(c.kind, ErrInfeasible) || errors.Is(err, ErrNotFound) != errors.Is(c.kind, ErrNotFound) {
			t.Errorf("got %v, want %v with %q", err, c.kind, c.want)
		}
	}
}
