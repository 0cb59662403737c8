// Package cutmatch finds sparse and balanced cuts by maximum flows on j-trees
// (section 4.3 of the paper): Theorem 4.8 is here, Lemma 4.7 in trim.go, Lemma 4.6
// in fold.go, and Sherman's algorithm in game.go and chain.go.
//
// It departs from the paper as follows, and so has no proven ratio.
//   - The game's embedding and matchings are on the core: a node of the envelope
//     shares its root's place. Supplies, flows and cuts are on the whole j-tree.
//   - A chain has two matchings, and the embedding is a lazy walk in four
//     dimensions. Sherman's inner multiplicative weights are left out.
//   - Rounds and work are budgeted. In place of a binary search on the sparsity,
//     each flow's supplies are a random multiple of the best sparsity so far.
//   - Capacities are trimmed in each j-tree, not before sampling, because all
//     problems share the index.
//   - Most games are on j-trees whose envelopes are clusters, which cut meshes better
//     than those of the index.
//   - The balance asked for is met, by a sweep where a flow's cut falls short.
package cutmatch

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

const (
	coreExponent = 0.8 // Theorem 4.8's l for k = 1
	leastCore    = 64  // below this, a smaller core saves nothing
)

// budgets are for each effort. The games on clusters together get so many steps, or
// passes over the graph if that is more, and half as many games again are played on the
// index. Each has at most rounds · log₂ n rounds.
var budgets = [...]struct{ games, rounds, steps, passes int }{
	search.Fast:    {games: 1, rounds: 1, steps: 30e6, passes: 100},
	search.Default: {games: 4, rounds: 2, steps: 200e6, passes: 300},
	search.Strong:  {games: 16, rounds: 4, steps: 2000e6, passes: 3000},
}

// instance asks for the least capacity over the lighter side's measure.
type instance struct {
	Graph   *graph.Graph
	Measure []float64
	MinSide float64 // the least measure of a side; 0 for no limit
}

// Cuts returns the best cut of the game on each of a few j-trees, and the rough
// cut of Lemma 4.7: all judged, feasible and unrefined. It returns one at least,
// even if the pool has stopped, unless heavy nodes make the balance hard to meet.
func Cuts(t *search.Task, measure []float64, minSide float64) []search.Candidate {
	p := &instance{Graph: t.Graph, Measure: measure, MinSide: minSide}
	order, bottleneck := roughCut(p)
	rough := t.Judge(bestPrefix(p, order), "flow")
	if rough.Objective == 0 {
		return []search.Candidate{rough}
	}
	trim, guess := newTrimming(p, bottleneck, rough.Objective), rough.Objective
	if !rough.Feasible() {
		guess = t.Graph.Cap.Total() / graph.Total(measure)
	}
	b, n := budgets[t.Effort], t.Graph.Nodes()
	games := min(b.games, t.Samples.Count, 1+n/leastCore)
	work := max(b.steps, b.passes*(t.Graph.Nodes()+len(t.Graph.Head))) / games
	cuts := make([]search.Candidate, games+min((games+1)/2, t.JTrees()))
	floor := max(leastCore, int(math.Pow(float64(n), coreExponent)))
	t.Pool.Each(len(cuts), func(i int) {
		if t.Pool.Stopped() || guess == 0 {
			return
		}
		random := t.Seed.For("flow").At(i).Stream()
		var board jtree.JTree
		if i < games {
			board = t.Samples.DrawAbove(i, floor, t.Pool).JTree(t.Graph)
		} else {
			board = t.Index.JTree(i - games)
		}
		flowTree := newFlowTree(board, measure, trim, random)
		cuts[i] = play(t, p, flowTree, guess, b.rounds*bits.Len(uint(n)), work, random)
	})
	return slices.DeleteFunc(append(cuts, rough), func(c search.Candidate) bool { return c.Part == nil || !c.Feasible() })
}
