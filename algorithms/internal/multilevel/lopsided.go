package multilevel

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/refine"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// lead is a cut that may be worth judging. It lists one side, since there may be many.
type lead struct {
	side      []graph.Node
	objective float64
	method    string
	refined   bool
}

// searchAllSizes searches for even cuts, and on the same samples for those with
// a small side: subtrees, cuts of the cores, and subsets of the even cut's sides.
func (r *Ratio) searchAllSizes() {
	p, t := r.all, r.all.task
	found := make([][]lead, t.Samples.Count)
	r.searchEven(func(i int, sample *jtree.Sample) {
		if t.Pool.Stopped() {
			return
		}
		c := p.newCycle(p.seed.For("lopsided").At(i))
		// A spanning tree of the graph holds every bridge, which a ball may hide.
		if i%2 == 0 && t.Samples.Stored == nil {
			found[i] = r.subtrees(tree.LowStretch(p.g, nil, c.random))
		} else {
			found[i] = r.subtrees(sample.Tree(c.random))
		}
		found[i] = append(found[i], r.lopsidedCores(c, sample)...)
	})
	leads := slices.Concat(found...)
	slices.SortStableFunc(leads, func(a, b lead) int { return cmp.Compare(a.objective, b.objective) })
	leads = slices.CompactFunc(leads, func(a, b lead) bool { return slices.Equal(a.side, b.side) && a.refined == b.refined })
	for batch := range slices.Chunk(leads[:min(len(leads), 2*len(found)*t.Found.Top())], 2*brood) {
		var rough []search.Candidate
		for _, l := range batch {
			if l.objective > hopeless*t.Found.Bar() && l.objective >= t.Found.Unrefined() || t.Pool.Stopped() {
				continue
			}
			part := make([]int32, p.g.Nodes())
			for _, v := range l.side {
				part[v] = 1
			}
			if l.refined {
				t.Found.Add(t.Judge(part, l.method))
			} else {
				rough = append(rough, t.Judge(part, l.method))
			}
		}
		r.Improve(rough...)
	}
	if t.Refine && p.plan.corridor > 0 {
		r.trimSides(r.even.members[0])
	}
}

// subtrees returns the best cuts of a single edge of the forest.
func (r *Ratio) subtrees(f *tree.Forest) (leads []lead) {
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
		leads = append(leads, lead{side: slices.Clone(f.Subtree(v)), objective: objective[v], method: "tree"})
	}
	return leads
}

// lopsidedCores cuts the sample's core with no care for balance, and follows the
// cuts down the levels for as long as they are not the even search's business.
func (r *Ratio) lopsidedCores(c *cycle, sample *jtree.Sample) []lead {
	cuts := c.cutCore(sample.Core)
	leads := []lead{{side: sideOne(sample.Project(cuts[0].Part)), objective: cuts[0].Objective, method: "core"}}
	if !r.all.task.Refine {
		return leads
	}
	for _, level := range slices.Backward(sample.Levels) {
		if cuts = c.step(level, cuts); level.Graph != nil {
			cuts = slices.DeleteFunc(cuts, func(cut refine.Cut) bool {
				return slices.Max(graph.PartWeights(level.Graph.Weight, cut.Part, 2)) <= r.even.goal.Max[0]
			})
		}
		if len(cuts) == 0 {
			return leads
		}
	}
	best := c.local(fittest(cuts, 1)[0])
	return append(leads, lead{side: sideOne(best.Part), objective: best.Objective, method: "core", refined: true})
}

func sideOne(part []int32) (side []graph.Node) {
	for v, p := range part {
		if p == 1 {
			side = append(side, graph.Node(v))
		}
	}
	return side
}

// trimSides finds the best subset of each side of a ragged cut. Any small cut
// that the ragged one does not run through is such a subset. On a smooth cut the
// flows would be slow, and the levels see the small cuts well.
func (r *Ratio) trimSides(even refine.Cut) {
	p := r.all
	var trimmed [2]refine.Cut
	p.task.Pool.Each(2, func(side int) {
		c := p.newCycle(p.seed.For("trim").At(side))
		c.refiner.Load(p.g, p.goal, refine.Cut{Part: slices.Clone(even.Part)})
		if c.refiner.Ragged() || len(p.g.Head) <= 4*p.plan.corridor {
			c.refiner.Trim(int32(side), len(p.g.Head))
			trimmed[side] = c.local(c.refiner.Cut())
		}
	})
	for _, cut := range trimmed {
		if cut.Part != nil {
			p.rank(cut, "core")
		}
	}
}
