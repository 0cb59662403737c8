// Package separator finds the lightest set of nodes whose loss splits a graph: into
// two sides of limited weight, or between two sets of terminals. Capacities play no role.
package separator

import (
	"fmt"
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/exact"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// between is the separator's part. The sides are parts 0 and 1.
const between = 2

// Problem minimises the weight of a set of nodes that leaves no edge between two sides.
type Problem struct {
	g     *graph.Graph
	limit float64 // the most weight on a side
	side  []int32 // with terminals, each node's side or graph.None
	names problem.Names
}

// New limits each side to 1 − balance of the total weight, unless there are terminals.
func New(g *graph.Graph, balance float64, terminals [][]int32, names problem.Names) (*Problem, error) {
	if terminals != nil {
		return withTerminals(g, terminals, names)
	}
	if !(balance > 0 && balance <= 0.5) {
		return nil, fmt.Errorf("the balance is %g, and must be above 0 and at most 0.5", balance)
	}
	total := graph.Total(g.Weight)
	limit := (1 - balance) * total * (1 + search.Rounding)
	if graph.Whole(g.Weight) {
		limit = math.Floor(limit)
	}
	return &Problem{g: g, limit: limit, names: names}, nil
}

// withTerminals keeps each of two sets of terminals on its side, whatever the sides weigh.
func withTerminals(g *graph.Graph, terminals [][]int32, names problem.Names) (*Problem, error) {
	if len(terminals) != 2 {
		return nil, fmt.Errorf("a separator needs terminals of two labels, not %d", len(terminals))
	}
	side, err := problem.Labels(g, terminals, func(v graph.Node, _, _ int32) string { return names.Of(v) + " has both labels" })
	if err != nil {
		return nil, err
	}
	p := &Problem{g: g, limit: math.Inf(1), side: side, names: names}
	if u, v := crossingEdge(g, p.side); u != graph.None {
		return nil, fmt.Errorf("%w: %s have different labels and share an edge, so no other nodes separate them",
			problem.ErrInfeasible, names.Of(u, v))
	}
	return p, nil
}

// crossingEdge returns the ends of an edge from part 0 to part 1, or graph.None.
func crossingEdge(g *graph.Graph, part []int32) (u, v graph.Node) {
	for u := range graph.Node(g.Nodes()) {
		if part[u] == 0 {
			heads, _ := g.Arcs(u)
			for _, v := range heads {
				if part[v] == 1 {
					return u, v
				}
			}
		}
	}
	return graph.None, graph.None
}

// Evaluate implements [problem.Rules], in O(n + m). The capacity is that of the edges
// between the separator and the sides.
func (p *Problem) Evaluate(part []int32) search.Value {
	if p.Breach(part) != nil {
		return search.Forbidden(p.g.Cut(part))
	}
	return search.Value{Capacity: p.g.Cut(part), Objective: graph.PartWeights(p.g.Weight, part, 3)[between]}
}

// Breach implements [problem.Explainer].
func (p *Problem) Breach(part []int32) problem.Breach {
	if u, v := crossingEdge(p.g, part); u != graph.None {
		return func() string { return fmt.Sprintf("an edge joins %s, which lie in parts 0 and 1", p.names.Of(u, v)) }
	}
	for v, side := range p.side {
		if side != graph.None && side != part[v] {
			return func() string {
				return fmt.Sprintf("%s is a terminal of part %d, and lies in part %d", p.names.Of(graph.Node(v)), side, part[v])
			}
		}
	}
	for side, weight := range graph.PartWeights(p.g.Weight, part, 3)[:between] {
		if weight > p.limit {
			return func() string {
				return fmt.Sprintf("part %d weighs %.12g, which is %.6g above its limit of %.12g", side, weight, weight-p.limit, p.limit)
			}
		}
	}
	return nil
}

// Parts implements [problem.Rules].
func (p *Problem) Parts() int { return 3 }

// Renumber makes side 1 the lighter, unless the sides follow terminals.
func (p *Problem) Renumber(part []int32) {
	if weight := graph.PartWeights(p.g.Weight, part, 3); p.side == nil && weight[0] < weight[1] {
		for v, own := range part {
			if own != between {
				part[v] ^= 1
			}
		}
	}
}

// Advice implements [problem.Rules].
func (p *Problem) Advice() string { return problem.NoAdvice }

// Enumerate implements [problem.Problem]. Of equally light separators it prefers those
// with fewer nodes.
func (p *Problem) Enumerate(t *search.Task) (problem.Bound, bool) {
	return exact.Solve(t, exact.Space{Parts: 3, Numbered: true, Fixed: p.side, Tie: func(part []int32) (nodes float64) {
		for _, own := range part {
			nodes += float64(own / between)
		}
		return nodes
	}})
}

// Solve is exact with terminals. Without, it searches by the multilevel method, and
// proves a bound by routing.
func (p *Problem) Solve(t *search.Task) problem.Bound {
	if p.side != nil {
		return problem.Bound{Lower: p.minimumCut(t)}
	}
	newPopulation(t, p.limit).search()
	if !t.WorthBounding() {
		return problem.Bound{}
	}
	t.Samples = nil
	return problem.Bound{Lower: p.bound(t)}
}
