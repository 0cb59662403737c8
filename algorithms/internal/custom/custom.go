// Package custom minimises a caller's own objective u(C)·f(C) on the index's
// j-trees (Theorem 4.1). It knows nothing of f, and each call of it may cost
// O(n), so on a large graph it must choose which cuts to ask about.
package custom

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

// nodesShown limits the calls of f for one tree, as nodes shown to it in all.
var nodesShown = [...]int{search.Fast: 1 << 21, search.Default: 1 << 24, search.Strong: 1 << 26}

// minCalls is allowed however large the graph is: a few for each size of side.
const minCalls = 128

// cutTrees adds the best single-edge cuts of a forest of each j-tree to t.Found.
func (p *Problem) cutTrees(t *search.Task) {
	calls := max(minCalls, nodesShown[t.Effort]/t.Graph.Nodes())
	for i := range t.JTrees() {
		if t.Pool.Stopped() && t.Found.Best() < math.Inf(1) {
			return
		}
		f := t.Forest(i)
		load := f.Loads(t.Graph)
		objective := graph.Filled(len(load), math.Inf(1))
		for asked, v := range promising(f, load, calls) {
			if objective[v] = p.objective(f.Side(v), load[v]); asked >= minCalls && t.Pool.Stopped() {
				break
			}
		}
		for _, v := range search.BestSubtrees(f, objective, math.Inf(1), t.Found.Top()) {
			cut := t.Judge(f.Side(v), "tree")
			if t.Found.AddUnrefined(cut); t.Refine {
				t.Found.Add(t.Judge(p.descend(t, cut, calls/t.Found.Top()), "tree"))
			}
		}
	}
}

// promising returns up to count tops of subtrees. It takes in turn, for each
// size of side to within a fifth, the lightest cut that it has not taken yet.
func promising(f *tree.Forest, load []float64, count int) []graph.Node {
	tops := slices.Clone(f.Order)
	slices.SortStableFunc(tops, func(a, b graph.Node) int { return cmp.Compare(load[a], load[b]) })
	turn, taken := make([]int, len(tops)), map[int]int{}
	for _, v := range tops {
		side := min(int(f.Size[v]), len(tops)-int(f.Size[v]))
		class := int(4 * math.Log2(float64(side+1)))
		turn[v] = taken[class]
		taken[class]++
	}
	slices.SortStableFunc(tops, func(a, b graph.Node) int { return cmp.Compare(turn[a], turn[b]) })
	return tops[:min(count, len(tops))]
}

// descend moves single nodes across the cut while that lowers the objective,
// asking about at most calls cuts.
func (p *Problem) descend(t *search.Task, cut search.Candidate, calls int) []int32 {
	part, value := slices.Clone(cut.Part), cut.Value
	for improved := true; improved; {
		improved = false
		for v := range graph.Node(len(part)) {
			var inside, crossing float64
			heads, caps := t.Graph.Arcs(v)
			for i, u := range heads {
				if part[u] == part[v] {
					inside += caps[i]
				} else {
					crossing += caps[i]
				}
			}
			if crossing == 0 {
				continue
			}
			if calls--; calls < 0 || t.Pool.Stopped() {
				return part
			}
			part[v] ^= 1
			capacity := max(0, value.Capacity-crossing) + inside
			if objective := p.objective(part, capacity); objective < value.Objective {
				value.Capacity, value.Objective, improved = capacity, objective, true
			} else {
				part[v] ^= 1
			}
		}
	}
	return part
}
