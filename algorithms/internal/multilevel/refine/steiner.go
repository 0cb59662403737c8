package refine

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// The costs of a path through a node, where one of the part's own costs 1.
const (
	foreignCost = 10  // if it lies in another part
	sharedCost  = 100 // for each other tree that holds it; this doubles in each round
)

// The most rounds in which trees make way for each other.
const (
	routingRounds     = 12
	softRoutingRounds = 3
)

// joinFixed gives each part a tree through its fixed nodes, if it finds trees that share
// no node. As in McMurchie and Ebeling's PathFinder, trees that collide are routed again,
// while the nodes that they fight over grow dearer. A round takes O(k m log n) at worst.
func (r *Refiner) joinFixed() {
	n := r.g.Nodes()
	if n == r.unroutable || n < 4*r.unroutable && r.goal.Soft {
		return // it failed on much the same graph
	}
	s := steiner{
		Refiner: r, holders: make([]int32, n), history: make([]float64, n), shared: sharedCost,
		distance: graph.Filled(n, math.Inf(1)), before: make([]graph.Node, n),
	}
	fixed, trees := make([][]graph.Node, r.goal.Parts()), make([][]graph.Node, r.goal.Parts())
	for v, p := range r.g.Fixed {
		if p != graph.None {
			fixed[p] = append(fixed[p], graph.Node(v))
		}
	}
	rounds, contested := routingRounds, func(v graph.Node) bool { return s.holders[v] > 1 }
	if r.goal.Soft {
		rounds = softRoutingRounds
	}
	for round := 0; round < rounds && (round == 0 || !r.pool.Stopped()); round++ {
		for _, p := range r.random.Perm(len(fixed)) {
			if len(fixed[p]) > 1 && (round == 0 || slices.ContainsFunc(trees[p], contested)) {
				s.hold(trees[p], -1)
				trees[p] = s.route(p, fixed[p])
				s.hold(trees[p], 1)
			}
		}
		if slices.Max(s.holders) <= 1 {
			for p, tree := range trees {
				for _, v := range tree {
					r.part[v] = int32(p)
				}
			}
			r.link()
			return
		}
		for v, holders := range s.holders {
			if holders > 1 {
				s.history[v] += s.shared / 2
			}
		}
		s.shared *= 2
	}
	r.unroutable = n
}

type steiner struct {
	*Refiner
	holders []int32   // the trees that hold each node
	history []float64 // what earlier collisions add to a node's cost
	shared  float64

	distance []float64 // scratch: +Inf between routes
	before   []graph.Node
}

func (s *steiner) hold(tree []graph.Node, change int32) {
	for _, v := range tree {
		s.holders[v] += change
	}
}

// route is Takahashi and Matsuyama's heuristic for Steiner trees: the tree grows by the
// shortest path to the nearest fixed node, as far as any can be reached.
func (s *steiner) route(p int32, fixed []graph.Node) (tree []graph.Node) {
	g, queue := s.g, s.queue(0)
	var seen []graph.Node
	reach := func(v, from graph.Node, distance float64) {
		s.distance[v], s.before[v], seen = distance, from, append(seen, v)
		queue.Set(v, -distance)
	}
	reach(fixed[s.random.Intn(len(fixed))], graph.None, 0)
	for left := len(fixed) - 1; left > 0 && queue.Len() > 0; {
		v, _ := queue.Pop()
		if g.Fixed[v] == p && s.distance[v] > 0 {
			for left--; s.distance[v] > 0; v = s.before[v] {
				tree = append(tree, v)
				reach(v, s.before[v], 0)
			}
			continue
		}
		heads, _ := g.Arcs(v)
		for _, u := range heads {
			distance := s.distance[v] + 1 + s.history[u] + s.shared*float64(s.holders[u])
			if s.part[u] != p {
				distance += foreignCost
			}
			if distance < s.distance[u] && (!s.fixed(u) || g.Fixed[u] == p) {
				reach(u, v, distance)
			}
		}
	}
	queue.Clear()
	for _, v := range seen {
		s.distance[v] = math.Inf(1)
	}
	return tree
}
