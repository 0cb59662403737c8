package evolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// proposal is a cut that may be worth judging. It lists one side, since there may be many.
type proposal struct {
	side      []graph.Node
	objective float64
	method    string
	refined   bool
}

// searchAllSizes searches for balanced cuts, and for those with a small side: subtrees
// in the index, cuts of the hierarchies' cores, and subsets of the balanced cut's sides.
func (r *Ratio) searchAllSizes() {
	p, t := r.all, r.all.task
	perTree, perSample := make([][]proposal, t.JTrees()), make([][]proposal, t.Samples.Count)
	t.Pool.Each(len(perTree), func(i int) {
		if !t.Pool.Stopped() {
			perTree[i] = r.subtrees(t.Forest(i))
		}
	})
	r.searchBalanced(func(i int, sample *jtree.Sample) {
		if !t.Pool.Stopped() {
			perSample[i] = r.unbalancedCores(p.newCycle(p.seed.For("lopsided").At(i)), sample)
		}
	})
	proposals := slices.Concat(append(perTree, perSample...)...)
	slices.SortStableFunc(proposals, func(a, b proposal) int { return cmp.Compare(a.objective, b.objective) })
	proposals = slices.CompactFunc(proposals, func(a, b proposal) bool { return slices.Equal(a.side, b.side) && a.refined == b.refined })
	for batch := range slices.Chunk(proposals[:min(len(proposals), 2*len(perSample)*t.Found.Top())], 2*p.plan.offspring) {
		var unrefined []search.Candidate
		for _, l := range batch {
			if l.objective > refineWithin*t.Found.Bar() && l.objective >= t.Found.Unrefined() || t.Pool.Stopped() {
				continue
			}
			part := make([]int32, p.g.Nodes())
			for _, v := range l.side {
				part[v] = 1
			}
			if l.refined {
				t.Found.Add(t.Judge(part, l.method))
			} else {
				unrefined = append(unrefined, t.Judge(part, l.method))
			}
		}
		r.Improve(unrefined...)
	}
	if t.Refine && p.plan.Corridor > 0 {
		r.mqiOnSides(r.balanced.members[0])
	}
}

// subtrees returns the best cuts of a single edge of the forest.
func (r *Ratio) subtrees(f *tree.Forest) (proposals []proposal) {
	t := r.all.task
	total, below := graph.Total(r.all.g.Weight), f.Sums(r.all.g.Weight)
	objective := f.Loads(t.Graph)
	for v, w := range below {
		if lighter := min(w, total-w); lighter > 0 && lighter >= r.minSide && int(f.Size[v]) < len(below) {
			objective[v] /= lighter
		} else {
			objective[v] = math.Inf(1)
		}
	}
	for _, v := range search.BestSubtrees(f, objective, math.Inf(1), t.Found.Top()) {
		proposals = append(proposals, proposal{side: slices.Clone(f.Subtree(v)), objective: objective[v], method: "tree"})
	}
	return proposals
}

// unbalancedCores cuts the sample's core at any balance. It uncoarsens the best cut that is
// too unbalanced for the balanced search, for as long as it stays so.
func (r *Ratio) unbalancedCores(c *cycle, sample *jtree.Sample) []proposal {
	cuts := c.Cuts(sample.Core)
	proposals := []proposal{{side: sideOne(sample.Project(cuts[0].Part)), objective: cuts[0].Objective, method: "core"}}
	unbalanced := func(g *graph.Graph, cut refine.Cut) bool {
		return g == nil || slices.Max(graph.PartWeights(g.Weight, cut.Part, 2)) > r.balanced.goal.Max[0]
	}
	first := slices.IndexFunc(cuts, func(cut refine.Cut) bool { return unbalanced(sample.Core, cut) })
	if !r.all.task.Refine || first < 0 {
		return proposals
	}
	cut := cuts[first]
	for _, level := range slices.Backward(sample.Levels) {
		if cut = c.Step(level, cut); !unbalanced(level.Graph, cut) {
			return proposals
		}
	}
	cut = c.Local(cut)
	return append(proposals, proposal{side: sideOne(cut.Part), objective: cut.Objective, method: "core", refined: true})
}

func sideOne(part []int32) (side []graph.Node) {
	for v, p := range part {
		if p == 1 {
			side = append(side, graph.Node(v))
		}
	}
	return side
}
