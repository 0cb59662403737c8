package separator

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

// refiner holds one separator with its running totals. No edge ever joins the sides.
type refiner struct {
	pool   *par.Pool
	random *rng.Stream
	limit  float64

	g      *graph.Graph
	part   []int32
	weight [3]float64
	around [][3]float64 // for each node, the weight of its neighbours in each part

	members []graph.Node // the separator, and some nodes that have left it
	listed  []bool       // is in members

	log     []change
	queue   *graph.Heap
	network maxflow.Network
	local   []graph.Node // scratch: graph.None, except while a band is opened
}

type change struct {
	node graph.Node
	from int32
}

// newRefiner returns a refiner for graphs of up to n nodes.
func newRefiner(n int, limit float64, random *rng.Stream, pool *par.Pool) *refiner {
	return &refiner{
		pool: pool, random: random, limit: limit, around: make([][3]float64, n), listed: make([]bool, n),
		queue: graph.NewHeap(n), local: graph.Filled[graph.Node](n, graph.None),
	}
}

// load takes over a cut of g, and changes it in place. Of an edge between the sides, the
// end of higher degree joins the separator. O(n + m).
func (r *refiner) load(g *graph.Graph, part []int32) {
	r.g, r.part, r.weight, r.members, r.log = g, part, [3]float64{}, r.members[:0], r.log[:0]
	var crossing []graph.Node
	for v := range graph.Node(len(part)) {
		var around [3]float64
		var seen int32
		heads, _ := g.Arcs(v)
		for _, u := range heads {
			around[part[u]] += g.Weight[u]
			seen |= 1 << part[u]
		}
		r.around[v] = around
		r.weight[part[v]] += g.Weight[v]
		if r.listed[v] = part[v] == between; r.listed[v] {
			r.members = append(r.members, v)
		} else if seen>>(1-part[v])&1 == 1 {
			crossing = append(crossing, v)
		}
	}
	slices.SortStableFunc(crossing, func(a, b graph.Node) int { return int(g.Degree(b) - g.Degree(a)) })
	for _, v := range crossing {
		if touches(g, part, v, 1-part[v]) {
			r.set(v, between)
		}
	}
}

func (r *refiner) set(v graph.Node, to int32) {
	from, w := r.part[v], r.g.Weight[v]
	r.part[v] = to
	r.weight[from] -= w
	r.weight[to] += w
	heads, _ := r.g.Arcs(v)
	for _, u := range heads {
		around := &r.around[u]
		around[from] -= w
		around[to] += w
	}
	if to == between && !r.listed[v] {
		r.listed[v], r.members = true, append(r.members, v)
	}
}

// try is set, noted for undo.
func (r *refiner) try(v graph.Node, to int32) {
	r.log = append(r.log, change{v, r.part[v]})
	r.set(v, to)
}

// undo takes back all but the first keep changes.
func (r *refiner) undo(keep int) {
	for _, c := range slices.Backward(r.log[keep:]) {
		r.set(c.node, c.from)
	}
	r.log = r.log[:0]
}

// shift puts v on a side, and its neighbours on the other side in the separator.
func (r *refiner) shift(v graph.Node, side int32) {
	r.try(v, side)
	heads, _ := r.g.Arcs(v)
	for _, u := range heads {
		if r.part[u] == 1-side {
			r.try(u, between)
		}
	}
}

// separator returns its nodes, in random order.
func (r *refiner) separator() []graph.Node {
	r.tidy()
	r.random.Shuffle(r.members)
	return r.members
}

func (r *refiner) tidy() {
	r.members = slices.DeleteFunc(r.members, func(v graph.Node) bool {
		r.listed[v] = r.part[v] == between
		return !r.listed[v]
	})
}

// wide reports that the separator has an edge for every other node, as hubs do.
func (r *refiner) wide() bool {
	arcs := 0
	for _, v := range r.separator() {
		arcs += int(r.g.Degree(v))
	}
	return 2*arcs > r.g.Nodes()
}

func (r *refiner) scoreOf(weight [3]float64) constraint.Score {
	return constraint.Score{
		Excess: constraint.Over(weight[0], r.limit) + constraint.Over(weight[1], r.limit), Objective: max(0, weight[between]),
	}
}

func (r *refiner) score() constraint.Score { return r.scoreOf(r.weight) }

func (r *refiner) cut() refine.Cut { return refine.Cut{Part: r.part, Score: r.score()} }

// fm runs one-sided passes of Ashcraft and Liu's local search, towards each side in
// turn, the lighter first. It restores the limit first.
func (r *refiner) fm(passes, patience int) {
	side := int32(0)
	if r.weight[1] < r.weight[0] {
		side = 1
	}
	for i, idle := 0, 0; idle < 2 && (i < passes && !r.pool.Stopped() || i < 2 && r.score().Excess > 0); i++ {
		before := r.score()
		r.pass(side, patience)
		if side, idle = 1-side, idle+1; r.score().Better(before) {
			idle = 0
		}
	}
}

// pass moves the best node of the separator to a side, even at a loss, until patience
// moves in a row have not beaten the best state seen, and goes back to that. It costs
// O(log n) for each edge of a node that changes part.
func (r *refiner) pass(side int32, patience int) {
	offer := func(v graph.Node) { r.queue.Set(v, r.g.Weight[v]-r.around[v][1-side]) }
	for _, v := range r.separator() {
		offer(v)
	}
	best, keep, next := r.score(), 0, 0
	for idle := 0; idle <= patience; {
		over := constraint.Over(r.weight[1-side], r.limit) > 0
		mark := len(r.log)
		if r.queue.Len() > 0 {
			v, _ := r.queue.Pop()
			if constraint.Over(r.weight[side]+r.g.Weight[v], r.limit) > 0 {
				continue
			}
			r.shift(v, side)
		} else if i := slices.Index(r.part[next:], 1-side); over && i >= 0 {
			next += i
			r.try(graph.Node(next), between)
		} else {
			break
		}
		for _, c := range r.log[mark:] {
			if r.part[c.node] == between {
				offer(c.node)
				heads, _ := r.g.Arcs(c.node)
				for _, u := range heads {
					if r.queue.Has(u) {
						offer(u)
					}
				}
			}
		}
		if score := r.score(); score.Better(best) {
			best, keep, idle = score, len(r.log), 0
		} else if !best.Better(score) && r.weight[side] <= r.weight[1-side] {
			keep = len(r.log)
		} else if !over {
			idle++
		}
	}
	r.undo(keep)
	r.queue.Clear()
}
