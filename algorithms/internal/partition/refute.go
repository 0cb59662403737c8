package partition

import (
	"fmt"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
)

// margin is the share by which a computed weight must pass a limit to prove anything.
const margin = 1e-12

// refute looks for a short proof that no partition is allowed, in O(n + m) for each weight.
func (p *Problem) refute() error {
	for _, w := range p.weights {
		if heaviest, most := w.Most, slices.Max(w.limit); heaviest > most {
			node := "one node"
			if p.names != nil {
				node = p.names.Of(graph.Node(slices.Index(w.of, heaviest)))
			}
			return fmt.Errorf("a part may weigh %.6g%s, and %s weighs %g; allow more imbalance or ask for fewer parts", most, w.name, node, heaviest)
		}
		if lightest, least := w.Least, slices.Min(w.limit); lightest > least {
			return fmt.Errorf("part %d may weigh %.6g%s, and the lightest node weighs %g; give that part a larger size",
				slices.Index(w.limit, least), least, w.name, lightest)
		}
	}
	if p.Fixed != nil {
		if err := p.refuteFixed(); err != nil {
			return err
		}
	}
	if p.MaxMoved != nil {
		if err := p.refuteMoves(); err != nil {
			return err
		}
	}
	if p.Connected {
		return p.refuteConnected()
	}
	return nil
}

// fixedNodes lists the free nodes, and those fixed in each part.
func (p *Problem) fixedNodes() (free []graph.Node, fixed [][]graph.Node) {
	fixed = make([][]graph.Node, p.parts)
	for v, part := range p.Fixed {
		if part == graph.None {
			free = append(free, graph.Node(v))
		} else {
			fixed[part] = append(fixed[part], graph.Node(v))
		}
	}
	return free, fixed
}

func (p *Problem) refuteFixed() error {
	free, fixed := p.fixedNodes()
	for _, w := range p.weights {
		room := 0.0
		for part, nodes := range fixed {
			sum, limit := graph.Total(graph.Pick(w.of, nodes)), w.limit[part]
			if sum > limit*(1+margin) {
				return fmt.Errorf("the weight fixed in part %d (%s) is %.12g%s, which is %.6g above its limit of %.12g; allow more imbalance, or fix fewer nodes",
					part, p.names.Of(nodes...), sum, w.name, sum-limit, limit)
			}
			room = max(room, limit*(1+margin)-sum)
		}
		for _, v := range free {
			if w.of[v] > room {
				return fmt.Errorf("%s weighs %g%s, and the fixed nodes leave room for %.6g at most in any part; allow more imbalance, or fix fewer nodes",
					p.names.Of(v), w.of[v], w.name, room)
			}
		}
	}
	var empty []int
	for part, nodes := range fixed {
		if nodes == nil {
			empty = append(empty, part)
		}
	}
	if len(empty) > len(free) {
		return fmt.Errorf("part %d would be empty: the parts without a fixed node number %d, and the free nodes %d; ask for fewer parts, or fix fewer nodes",
			empty[len(free)], len(empty), len(free))
	}
	return nil
}

// refuteMoves adds up the nodes that must move, and what the parts then hold too much.
func (p *Problem) refuteMoves() error {
	held := make([]graph.Sum, p.parts)
	for v, part := range p.Start {
		if p.Fixed != nil && p.Fixed[v] != graph.None {
			part = p.Fixed[v]
		}
		if part != graph.None && int(part) < p.parts {
			held[part].Add(p.g.Weight[v])
		}
	}
	forced, shed, fullest, most := p.weightOf(p.mustMove), 0.0, 0, 0.0
	for part, limit := range p.weights[0].limit {
		if over := held[part].Value() - limit; over > limit*margin {
			if shed += over; over > most {
				fullest, most = part, over
			}
		}
	}
	need := forced + shed
	if need <= p.maxMoved || shed > 0 && need <= p.maxMoved+margin*graph.Total(p.g.Weight) {
		return nil
	}
	cause := fmt.Sprintf("part %d is %.6g above its limit", fullest, most)
	if forced > shed {
		var nodes []graph.Node
		for v := range p.Start {
			if p.mustMove(v) {
				nodes = append(nodes, graph.Node(v))
			}
		}
		cause = "the start's part is gone, or is not the fixed one, for " + p.names.Of(nodes...)
	}
	return fmt.Errorf("a weight of at least %.12g must move, and %s: %s; let a share of %g or more move",
		need, p.mayMove(), cause, math.Ceil(1e4*need/p.listed)/1e4)
}

// refuteConnected uses that a connected part lies within one component.
func (p *Problem) refuteConnected() error {
	component, count := p.g.Components(nil)
	if count > p.parts {
		return problem.TooManyComponents(component, count, p.parts, p.names)
	}
	first, members := graph.Group(component, count)
	for _, w := range p.weights {
		most, least := slices.Max(w.limit), constraint.Goal{Max: w.limit}.Least(w.Total)
		needed := 0
		for c, sum := range graph.PartWeights(w.of, component, count) {
			if sum < least {
				return fmt.Errorf("the component of %s weighs %.12g%s, and a part needs %.6g for the rest to fit in the others; allow more imbalance",
					p.names.Of(members[first[c]:first[c+1]]...), sum, w.name, least)
			}
			if needed++; sum > most {
				needed += int(math.Ceil(sum/most*(1-margin))) - 1
			}
		}
		if needed > p.parts {
			return fmt.Errorf("the graph's %d components need %d connected parts of weight %.6g%s, and there are %d; allow more imbalance",
				count, needed, most, w.name, p.parts)
		}
		if err := p.refuteHanging(w, least, most); err != nil {
			return err
		}
	}
	if p.Fixed != nil {
		return p.refuteWalls()
	}
	return nil
}

// refuteHanging uses that a piece too light to hold a part shares its cut vertex's part.
func (p *Problem) refuteHanging(w weight, least, most float64) error {
	parent, sets := p.g.Reweighted(w.of).Hanging(least), graph.NewSets(p.g.Nodes())
	for v, up := range parent {
		if up != graph.None {
			sets.Union(graph.Node(v), up)
		}
	}
	label, count := sets.Labels()
	sums := graph.PartWeights(w.of, label, count)
	for v, up := range parent {
		if sum := sums[label[v]]; up == graph.None && sum > most*(1+margin) {
			return fmt.Errorf("%s and the nodes that reach the rest only through it weigh %.12g%s, which is %.6g more than a connected part may; "+
				"allow more imbalance or ask for fewer parts", p.names.Of(graph.Node(v)), sum, w.name, sum-most)
		}
	}
	return nil
}

// refuteWalls looks for two nodes fixed in one part that no path joins, but through
// nodes fixed in others.
func (p *Problem) refuteWalls() error {
	_, fixed := p.fixedNodes()
	region, count := p.g.Components(p.Fixed)
	sets := graph.NewSets(count)
	for part, nodes := range fixed {
		var touched []int32
		for _, v := range nodes {
			heads, _ := p.g.Arcs(v)
			for _, u := range heads {
				if p.Fixed[u] == graph.None && sets.Union(region[u], region[v]) {
					touched = append(touched, region[u])
				}
			}
		}
		for _, v := range nodes {
			if sets.Find(region[v]) != sets.Find(region[nodes[0]]) {
				return fmt.Errorf("%s are fixed in part %d, and no path joins them that avoids the nodes fixed in other parts",
					p.names.Of(nodes[0], v), part)
			}
		}
		for _, r := range touched {
			sets[r] = r
		}
	}
	return nil
}
