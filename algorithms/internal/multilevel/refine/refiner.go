package refine

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/par"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

// Refiner holds one cut with its running totals, and the scratch space to
// improve it. Load a cut, call any of the improvements, and take Cut. No
// improvement makes the score worse or empties a part.
type Refiner struct {
	pool   *par.Pool
	random *rng.Stream

	g        *graph.Graph
	goal     constraint.Goal
	part     []int32
	capacity float64
	weight   []float64 // of each part
	count    []int32   // of each part's nodes

	constrained bool // the goal is not plain, and constraints is in use
	constraints

	node   []node
	listed []graph.Node // the nodes whose entry in node is valid: the boundary at least
	pass   int32

	queue      [2]*graph.Heap
	moves      []move
	connection []float64 // scratch: a node's capacity to each part
	adjacent   []int32   // scratch: the parts that it has any to

	network maxflow.Network
	local   []graph.Node // scratch: graph.None, except while a corridor is opened
}

type node struct {
	gain    float64 // capacity to other parts, less that to its own; exact for two parts, else an upper bound
	outside int32   // neighbours in other parts
	stamp   int32   // 0 if not listed, else at least 1; the pass in which it last moved
}

type move struct {
	node graph.Node
	from int32
}

// New returns a refiner for graphs of up to n nodes.
func New(n int, random *rng.Stream, pool *par.Pool) *Refiner {
	return &Refiner{
		pool: pool, random: random, node: make([]node, n), pass: 1,
		queue: [2]*graph.Heap{graph.NewHeap(n), graph.NewHeap(n)},
	}
}

// Load takes over a cut of g, whose parts will be changed in place. It takes
// O(n), and visits only the edges near the boundary of a projected cut. It puts fixed
// nodes in their parts, and connects the parts if the goal asks that, in O(n + m).
func (r *Refiner) Load(g *graph.Graph, goal constraint.Goal, c Cut) {
	for _, v := range r.listed {
		r.node[v].stamp = 0
	}
	parts := goal.Parts()
	r.g, r.goal, r.part, r.listed, r.capacity = g, goal, c.Part, r.listed[:0], 0
	if len(r.weight) != parts {
		r.weight, r.count, r.connection = make([]float64, parts), make([]int32, parts), make([]float64, parts)
	}
	if r.constrained = !goal.Plain(g); r.constrained && r.loadConstraints() {
		c.boundary = nil
	}
	clear(r.weight)
	clear(r.count)
	for v, p := range c.Part {
		r.weight[p] += g.Weight[v]
		r.count[p]++
	}
	for _, v := range c.boundary {
		r.listIfCut(v)
	}
	if c.boundary == nil {
		for v := range graph.Node(g.Nodes()) {
			r.listIfCut(v)
		}
	}
}

func (r *Refiner) listIfCut(v graph.Node) {
	entry, crossing := r.measure(v)
	if entry.outside > 0 {
		r.node[v], r.listed = entry, append(r.listed, v)
		r.capacity += crossing / 2
	}
}

// measure counts v's gain from scratch.
func (r *Refiner) measure(v graph.Node) (entry node, crossing float64) {
	heads, caps := r.g.Arcs(v)
	part, own := r.part, r.part[v]
	var sum [2]float64
	for i, u := range heads {
		var away int32
		if part[u] != own {
			away = 1
		}
		sum[away] += caps[i]
		entry.outside += away
	}
	entry.gain, entry.stamp = sum[1]-sum[0], 1
	return entry, sum[1]
}

func (r *Refiner) list(v graph.Node) {
	r.node[v], _ = r.measure(v)
	r.listed = append(r.listed, v)
}

func (r *Refiner) listAll() {
	for v := range graph.Node(r.g.Nodes()) {
		if r.node[v].stamp == 0 {
			r.list(v)
		}
	}
}

// listBoundary forgets the listed nodes that have left the boundary.
func (r *Refiner) listBoundary() {
	kept := r.listed[:0]
	for _, v := range r.listed {
		if r.node[v].outside > 0 {
			kept = append(kept, v)
		} else {
			r.node[v].stamp = 0
		}
	}
	r.listed = kept
}

// Boundary counts the nodes with a neighbour in another part.
func (r *Refiner) Boundary() (count int) {
	for _, v := range r.listed {
		if r.node[v].outside > 0 {
			count++
		}
	}
	return count
}

// WideBoundary reports that over an eighth of the nodes are on the boundary, as in a
// social network. A node off the boundary may then be the cheapest one to move.
func (r *Refiner) WideBoundary() bool { return 8*r.Boundary() > r.g.Nodes() }

// Score is the score of the cut, from running totals.
func (r *Refiner) Score() constraint.Score {
	s := r.goal.Score(max(0, r.capacity), r.weight)
	if r.constrained {
		s.Excess += r.furtherExcess()
		s.Objective += r.moveCost()
	}
	return s
}

// Cut returns the cut as it stands. An excess that is left for later does not count.
func (r *Refiner) Cut() Cut {
	r.listBoundary()
	score := r.Score()
	if score.Excess <= r.tolerated() {
		score.Excess = 0
	}
	return Cut{Part: r.part, Score: score, Scattered: r.constrained && r.strays > 0, boundary: append([]graph.Node{}, r.listed...)}
}

// move puts v in another part, in O(degree).
func (r *Refiner) move(v graph.Node, to int32) {
	if r.node[v].stamp == 0 {
		r.list(v)
	}
	if r.constrained {
		r.account(v, to)
	}
	part, nodes, from := r.part, r.node, r.part[v]
	part[v] = to
	heads, caps := r.g.Arcs(v)
	gain, outside := 0.0, nodes[v].outside
	for i, u := range heads {
		var turn int32 // +1 if the edge now crosses, -1 if it no longer does
		if part[u] == from {
			turn = 1
		}
		if part[u] == to {
			turn = -1
		}
		change := float64(turn) * caps[i]
		gain, outside = gain-change, outside+turn
		if entry := &nodes[u]; entry.stamp != 0 {
			entry.gain += 2 * change
			entry.outside += turn
		} else {
			r.list(u)
		}
	}
	nodes[v].gain -= 2 * gain
	nodes[v].outside = outside
	r.capacity -= gain
	r.weight[from] -= r.g.Weight[v]
	r.weight[to] += r.g.Weight[v]
	r.count[from]--
	r.count[to]++
}

// try moves v, locks it for this pass, and notes the move for undo.
func (r *Refiner) try(v graph.Node, to int32) {
	r.moves = append(r.moves, move{v, r.part[v]})
	r.move(v, to)
	r.node[v].stamp = r.pass
}

// undo takes back all but the first keep moves of the pass.
func (r *Refiner) undo(keep int) {
	for i := len(r.moves) - 1; i >= keep; i-- {
		r.move(r.moves[i].node, r.moves[i].from)
	}
	r.moves = r.moves[:0]
}

// adopt moves to part, a copy of an earlier state.
func (r *Refiner) adopt(part []int32) {
	r.linked = false
	defer r.link()
	for v, p := range part {
		if r.part[v] != p {
			r.move(graph.Node(v), p)
		}
	}
}

// terms turns the goal into a limit and a price for each unit of weight in each
// part. For a ratio λ, a better cut is one where capacity + λ · (the heavier
// side's weight) is lower, as long as the lighter side stays the lighter.
func (r *Refiner) terms() (limit, price []float64) {
	limit, price = append([]float64(nil), r.goal.Max...), make([]float64, len(r.weight))
	if r.goal.Ratio {
		light := r.Lighter()
		limit[light] = (r.weight[0] + r.weight[1]) / 2
		if r.weight[light] > 0 {
			price[1-light] = r.capacity / r.weight[light]
		}
	}
	return limit, price
}
