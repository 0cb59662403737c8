package refine

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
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

	heaps [2]*graph.Heap // see queue
	moves []move
	tally

	corridor corridor
	local    []graph.Node // scratch: 0, except while a corridor is opened
}

type node struct {
	gain    float64 // capacity to other parts, less that to its own; exact for two parts, else an upper bound
	outside int32   // neighbours in other parts
	stamp   int32   // 0 if not listed, else at least 1; the pass in which it last moved, or a sweep counted it
}

// move names a part that a node is to enter, or to go back to.
type move struct {
	node graph.Node
	part int32
}

// New returns a refiner with no cut.
func New(random *rng.Stream, pool *par.Pool) *Refiner {
	return &Refiner{pool: pool, random: random, pass: 1}
}

// queue returns one of two empty heaps, which sweeps do without.
func (r *Refiner) queue(i int) *graph.Heap {
	if r.heaps[i] == nil {
		r.heaps[i] = graph.NewHeap(len(r.node))
	}
	return r.heaps[i]
}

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
	r.reweigh(from, to, r.g.Weight[v])
}

// reweigh accounts for a node of this weight that changes parts.
func (r *Refiner) reweigh(from, to int32, weight float64) {
	r.weight[from] -= weight
	r.weight[to] += weight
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
		r.move(r.moves[i].node, r.moves[i].part)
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
