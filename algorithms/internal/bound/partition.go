package bound

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// cellParts is the most parts' worth of weight in a cell.
const cellParts = 4

// Partition returns a capacity that no partition into so many parts, each of
// weight at most limit, is below.
//
// A flow across the whole graph knows nothing of small parts, so the graph is
// split into cells of a few parts each. Any partition must break up each cell,
// and as they share no edge, their bounds add up.
func Partition(t *search.Task, parts int, limit float64) (lower float64) {
	if t.Found.Best() == 0 || t.Pool.Stopped() {
		return 0
	}
	var known []int32
	if cuts := t.Found.Cuts(); len(cuts) > 0 {
		known = cuts[0].Part
	}
	label, count := t.Graph.Components(groupParts(t, known, parts))
	maxPart, plan := limit*(1+slack), planFor(t.Effort, t.Graph.Edges())
	plan.passes -= plan.passes / 5 // in step with a partition's search, which is quicker than a ratio's
	cells := piecesFrom(maxPart*(1+2*slack), t.Graph, t.Graph.Weight, label, count)
	whole := graph.Whole(t.Graph.Cap)
	least := make([]float64, len(cells))
	t.Pool.Each(len(cells), func(i int) {
		c := cells[i]
		if c.graph.Edges() == 0 || t.Pool.Stopped() {
			return
		}
		need, aim := c.inside*(1-slack)-maxPart, math.Inf(1)
		if known != nil {
			aim = c.graph.Cut(within(c, known))
		}
		p := newProver(c.graph, c.mass, need, plan, t.Seed.For("bound").At(i), t.Pool)
		p.limit = maxPart / c.inside // no piece of a tree is heavier than a part
		update := func() bool {
			if least[i] = p.rate * need * (1 - slack); whole {
				least[i] = math.Ceil(least[i])
			}
			return least[i]*(1+closeEnough) >= aim
		}
		p.run(aim/need, update)
		update()
	})
	if lower = graph.Total(least); whole && lower < 0x1p53 {
		return lower
	}
	return lower * (1 - route.Margin(0))
}

// groupParts labels the nodes with groups of parts that are closely tied, or
// returns nil for one group.
func groupParts(t *search.Task, part []int32, parts int) []int32 {
	if part == nil || parts <= cellParts {
		return nil
	}
	ties := t.Graph.Contract(part, parts, t.Pool).EdgeList()
	slices.SortStableFunc(ties, func(a, b graph.Edge) int { return cmp.Compare(b.Capacity, a.Capacity) })
	groups, size := graph.NewSets(parts), graph.Filled[int32](parts, 1)
	for _, e := range ties {
		a, b := groups.Find(e.Src), groups.Find(e.Dst)
		if both := size[a] + size[b]; int(both) <= cellParts && groups.Union(a, b) {
			size[a], size[b] = both, both
		}
	}
	label, _ := groups.Labels()
	return pick(label, part)
}
