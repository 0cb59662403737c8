// Package multiway finds light cuts that keep nodes of different labels apart.
//
// The paper's method (section 4.4) solves the problem on a tree of each sample
// (tree.go). Isolating cuts (isolate.go) give another start, within 2 − 2/k of the
// optimum for k labels, and expansion moves improve the best of these.
package multiway

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/expand"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// budgets are for each effort. Work is the lesser of passes over the graph and
// steps, but a few passes at least.
var budgets = [...]struct{ starts, reach, passes, steps int }{
	search.Fast:    {starts: 1, reach: 2, passes: 100, steps: 20e6},
	search.Default: {starts: 2, reach: 8, passes: 500, steps: 100e6},
	search.Strong:  {starts: 6, reach: 32, passes: 5000, steps: 1000e6},
}

func work(t task) int {
	b, size := budgets[t.Effort], t.Graph.Nodes()+len(t.Graph.Head)
	return max(min(b.passes*size, b.steps), b.passes/20*size)
}

// solve adds cuts to t.Found, and returns a lower bound.
func solve(t task) (lower float64) {
	if t.parts == 2 {
		return solveTwo(t)
	}
	starts := onSamples(t)
	if !t.Refine && !t.Bound {
		return 0
	}
	isolated, ok := isolate(t.Graph, t.labels, t.parts, t.Pool)
	if t.Refine && ok {
		refine(t, isolated, starts)
	}
	if !t.Bound || !ok {
		return 0
	}
	return bound(t, isolated)
}

// solveTwo takes one maximum flow.
func solveTwo(t task) (lower float64) {
	part, solved := Separate(t.Task, t.labels, nil)
	return expand.FromFlow(t.Task, makeMinimal(t.Graph, t.labels, part), solved, func() { onSamples(t) })
}

// onSamples adds a cut from each sample, and returns them.
func onSamples(t task) []search.Candidate {
	return expand.OnSamples(t.Task, func(f *tree.Forest) []int32 {
		return onTree(f, f.Loads(t.Graph), t.labels, t.parts)
	}, func(part []int32) []int32 { return makeMinimal(t.Graph, t.labels, part) })
}

// refine improves the isolating cuts, and the best of the other starts.
func refine(t task, isolated isolation, starts []search.Candidate) {
	b := budgets[t.Effort]
	first := t.Judge(isolated.cut(), "isolating")
	t.Found.SawUnrefined(first.Objective)
	expand.BestFirst(starts)
	starts = append([]search.Candidate{first}, starts...)
	moves := expand.Moves{Graph: t.Graph, Labels: isolated.labels, Reach: b.reach, Work: work(t), Pool: t.Pool}
	t.Pool.Each(len(starts), func(i int) {
		part := slices.Clone(starts[i].Part)
		if i < b.starts {
			isolated.impose(part)
			moves.Improve(part, t.Seed.For("expand").At(i).Stream())
		}
		starts[i] = t.Judge(makeMinimal(t.Graph, t.labels, part), starts[i].Method)
	})
	for _, c := range starts {
		t.Found.Add(c)
	}
}

// makeMinimal leaves no cut edge needless: each piece of a part that holds no terminal
// joins a neighbour, along the heaviest edges first. It changes and returns part.
func makeMinimal(g *graph.Graph, labels, part []int32) []int32 {
	piece, count := g.Components(part)
	label := graph.Filled[int32](count, graph.None)
	for v, l := range labels {
		label[piece[v]] = max(label[piece[v]], l)
	}
	if !slices.Contains(label, graph.None) {
		return part
	}
	between := g.Contract(piece, count, nil).EdgeList()
	slices.SortStableFunc(between, func(a, b graph.Edge) int { return cmp.Compare(b.Capacity, a.Capacity) })
	joined := graph.NewSets(count)
	for _, e := range between {
		if a, b := label[joined.Find(e.Src)], label[joined.Find(e.Dst)]; min(a, b) == graph.None {
			joined.Union(e.Src, e.Dst)
			label[joined.Find(e.Src)] = max(a, b)
		}
	}
	for v, p := range piece {
		part[v] = max(0, label[joined.Find(p)])
	}
	return part
}

func addTerminal(f *maxflow.Network, v graph.Node, source bool) {
	if source {
		f.AddSource(v, math.Inf(1))
	} else {
		f.AddSink(v, math.Inf(1))
	}
}
