// Package multicut finds light cuts that keep the two ends of each pair apart.
//
// The paper's method (section 4.4) solves the problem on a tree of each sample
// (tree.go). A flow between the pairs (packing.go) proves the bound, and its
// lengths suggest another cut. Expansion moves improve the best of these.
package multicut

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/certificate"
	"github.com/cutsql/cutsql/algorithms/internal/expand"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multiway"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// budgets are for each effort. Work is the lesser of passes over the graph and
// steps, but a few passes at least.
var budgets = [...]struct{ starts, reach, patience, passes, steps int }{
	search.Fast:    {starts: 1, reach: 1, patience: 3, passes: 100, steps: 20e6},
	search.Default: {starts: 4, reach: 4, patience: 8, passes: 1000, steps: 100e6},
	search.Strong:  {starts: 8, reach: 16, patience: 40, passes: 10000, steps: 1000e6},
}

func work(t task) int {
	b, size := budgets[t.Effort], t.Graph.Nodes()+len(t.Graph.Head)+len(t.demands.Head)
	return max(min(b.passes*size, b.steps), b.passes/20*size)
}

// solve adds cuts to t.Found, and returns a lower bound.
func solve(t task) (lower float64) {
	if labels := twoSets(t.demands); labels != nil {
		return solveTwoSets(t, labels)
	}
	starts := onSamples(t)
	if !t.Refine && !t.Bound || t.Pool.Stopped() {
		return 0
	}
	p := newPacking(t.Graph, t.demands, t.Pool)
	lower = p.grow(work(t), budgets[t.Effort].patience, t.Found.Best())
	if t.Refine && lower < t.Found.Bar() && !t.Pool.Stopped() {
		starts = append(starts, t.Judge(byLengths(p), "lengths"), t.Judge(cover(t.Graph, t.demands, make([]int32, t.Graph.Nodes())), "isolating"))
		for _, c := range starts {
			t.Found.SawUnrefined(c.Objective)
		}
		refine(t, append(starts, byRegions(t)...))
	}
	if !t.Bound {
		return 0
	}
	if t.KeepProof {
		t.Certificate = p.certify()
	}
	return lower
}

// twoSets labels two sets of nodes 0 and 1 if the pairs are all those between them.
func twoSets(pairs *graph.Graph) []int32 {
	labels := graph.Filled[int32](pairs.Nodes(), graph.None)
	zeros, _ := pairs.Arcs(pairs.Head[0])
	ones, _ := pairs.Arcs(zeros[0])
	if len(zeros)*len(ones) != pairs.Edges() {
		return nil
	}
	for _, v := range ones {
		labels[v] = 1
	}
	for _, v := range zeros {
		partners, _ := pairs.Arcs(v)
		if len(partners) != len(ones) || slices.ContainsFunc(partners, func(u graph.Node) bool { return labels[u] != 1 }) {
			return nil
		}
		labels[v] = 0
	}
	return labels
}

func solveTwoSets(t task, labels []int32) (lower float64) {
	var sink certificate.Record // from which a checker finds the two sets
	sink.Step(t.demands.Head[0])
	part, solved := multiway.Separate(t.Task, labels, sink)
	return expand.FromFlow(t.Task, makeMinimal(t.Graph, t.demands, part), solved, func() { onSamples(t) })
}

// onSamples adds a cut from each sample, and returns them.
func onSamples(t task) []search.Candidate {
	return expand.OnSamples(t.Task, func(f *tree.Forest) []int32 {
		return onTree(f, f.Loads(t.Graph), t.demands)
	}, func(part []int32) []int32 { return makeMinimal(t.Graph, t.demands, part) })
}

// byLengths rounds the fractional multicut: the shortest edges join first.
func byLengths(p *packing) []int32 {
	edges := slices.Clone(p.edges)
	for e := range edges {
		edges[e].Capacity = -p.length[e]
	}
	return joinHeaviestFirst(p.pairs, edges)
}

// refine makes every start minimal, and improves the best.
func refine(t task, starts []search.Candidate) {
	b := budgets[t.Effort]
	moves := expand.Moves{Graph: t.Graph, Apart: t.demands, Reach: b.reach, Work: work(t) / b.starts, Pool: t.Pool}
	expand.BestFirst(starts)
	t.Pool.Each(len(starts), func(i int) {
		part := makeMinimal(t.Graph, t.demands, starts[i].Part)
		if i < b.starts {
			moves.Improve(part, t.Seed.For("expand").At(i).Stream())
			part = makeMinimal(t.Graph, t.demands, part)
		}
		starts[i] = t.Judge(part, starts[i].Method)
	})
	for _, c := range starts {
		t.Found.Add(c)
	}
}
