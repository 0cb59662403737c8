package initial

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
)

// relaxed runs a method that knows of weights alone. If the goal has other constraints,
// it then fits the method's cuts to those, as Mt-KaHyPar does for fixed nodes.
func (p *Partitioner) relaxed(g *graph.Graph, method func(*Partitioner, *graph.Graph) []refine.Cut) []refine.Cut {
	if !p.Goal.Connected && !g.Pinned() {
		return method(p, g)
	}
	free := *p
	free.Goal.Connected, free.Goal.Moves = false, nil
	cuts := method(&free, g.Marked(graph.Marks{More: g.More}))
	for i, cut := range cuts {
		if g.Fixed != nil {
			renumber(p.Goal, cut.Part, fixedTies(g, cut.Part))
		}
		cuts[i] = p.improved(g, cut.Part)
	}
	return cuts
}

func (p *Partitioner) improved(g *graph.Graph, part []int32) refine.Cut {
	p.Refiner.Load(g, p.GoalOn(g), refine.Cut{Part: part})
	p.Improve(g)
	return p.Refiner.Cut()
}

// ties sums what speaks for giving the first part of a pair the number of the second.
type ties map[[2]int32]float64

// fixedTies counts the edges from free nodes to fixed ones.
func fixedTies(g *graph.Graph, part []int32) ties {
	t := ties{}
	for v, fixed := range g.Fixed {
		if fixed != graph.None {
			heads, caps := g.Arcs(graph.Node(v))
			for i, u := range heads {
				if g.Fixed[u] == graph.None {
					t[[2]int32{part[u], fixed}] += caps[i]
				}
			}
		}
	}
	return t
}

// MatchHomes renumbers the parts so that much weight is at home. A part with a fixed
// node keeps its number.
func MatchHomes(g *graph.Graph, goal constraint.Goal, part []int32) {
	t := ties{}
	for v, home := range g.Home {
		if g.Fixed != nil && g.Fixed[v] != graph.None {
			t[[2]int32{part[v], part[v]}] = math.Inf(1)
		} else if home != graph.None {
			t[[2]int32{part[v], home}] += g.Weight[v]
		}
	}
	renumber(goal, part, t)
}

// renumber swaps the numbers of parts with the same limits, by a greedy matching of
// the strongest ties.
func renumber(goal constraint.Goal, part []int32, t ties) {
	pairs := make([][2]int32, 0, len(t))
	for pair := range t {
		if goal.Alike(pair[0], pair[1]) {
			pairs = append(pairs, pair)
		}
	}
	slices.SortFunc(pairs, func(a, b [2]int32) int { return cmp.Or(cmp.Compare(t[b], t[a]), slices.Compare(a[:], b[:])) })
	number, holder, settled := graph.NewSets(goal.Parts()), graph.NewSets(goal.Parts()), make([]bool, goal.Parts())
	for _, pair := range pairs {
		own, wanted := pair[0], pair[1]
		if other := holder[wanted]; !settled[own] && !settled[other] {
			number[other], holder[number[own]] = number[own], other
			number[own], holder[wanted], settled[own] = wanted, own, true
		}
	}
	for v, p := range part {
		part[v] = number[p]
	}
}
