// Package expand improves a multiway cut or a multicut by expansion moves (Boykov,
// Veksler and Zabih): one part at a time takes from the others the set of nodes
// that lowers the cut most, which is a minimum cut.
package expand

import (
	"cmp"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

// leastGain is the share of a part's boundary below which a gain may be rounding.
const leastGain = 1e-12

// Moves says which moves are allowed, and how much to spend on them.
type Moves struct {
	Graph  *graph.Graph
	Labels []int32      // if not nil, only nodes labelled graph.None may move
	Apart  *graph.Graph // if not nil, its edges join nodes that may not share a part

	// Penalties, if not nil, has edges whose capacity is paid, beside the cut, while
	// their ends share a part. NewParts more parts may then grow from random nodes.
	Penalties *graph.Graph
	NewParts  int

	// Reach is about how many times the regions that the parts may take from
	// cover the graph. A part may always take from a few times its own size.
	Reach int
	Work  int // the steps after which no further move starts
	Pool  *par.Pool
}

type expander struct {
	Moves
	part   []int32
	local  []graph.Node // each node's number in region, or graph.None
	region []graph.Node
	sub    graph.Graph
	subCap []float64
	flow   maxflow.Network
	spent  int

	turn   int32   // counts the regions chosen
	barred []int32 // for each node, the last turn in which a pair kept it out
}

// Improve changes a feasible cut in place, until no part can gain or the work is
// spent, and returns the work. It keeps the cut feasible, and may empty a part.
func (m Moves) Improve(part []int32, random *rng.Stream) int {
	e := expander{Moves: m, part: part, local: graph.Filled[graph.Node](len(part), graph.None)}
	if m.Apart != nil {
		e.barred = make([]int32, len(part))
	}
	parts := int(slices.Max(part)) + 1 + m.NewParts
	for idle := 0; ; {
		first, members := graph.Group(part, parts)
		e.spent += len(part)
		order := random.Perm(parts)
		slices.SortStableFunc(order, func(a, b int32) int {
			return cmp.Compare(first[b+1]-first[b], first[a+1]-first[a])
		})
		for _, p := range order {
			if idle == parts || e.spent > m.Work || m.Pool.Stopped() {
				return e.spent
			}
			own := members[first[p]:first[p+1]]
			if m.Apart != nil {
				random.Shuffle(own) // decides which end of a pair may come
			}
			if len(own) == 0 && m.NewParts > 0 {
				centre := graph.Node(random.Intn(len(part)))
				e.local[centre], e.region = 0, append(e.region, centre)
			}
			e.chooseRegion(p, own, m.Reach*len(m.Graph.Head)/parts)
			if idle++; e.take(p) {
				idle = 1
			}
		}
	}
}

// chooseRegion gathers, nearest first, nodes that may all join part p, with about
// this many arcs. Some of own, the part's nodes, may have left it.
func (e *expander) chooseRegion(p int32, own []graph.Node, arcs int) {
	e.turn++
	volume := 0
	for _, v := range own {
		volume += int(e.Graph.Degree(v))
	}
	arcs = max(arcs, 4*volume)
	visit := func(v graph.Node) {
		heads, _ := e.Graph.Arcs(v)
		e.spent += len(heads)
		for _, u := range heads {
			if e.part[u] != p && e.local[u] == graph.None && int(e.Graph.Degree(u)) <= arcs && e.mayJoin(u, p) {
				arcs -= int(e.Graph.Degree(u))
				e.local[u], e.region = graph.Node(len(e.region)), append(e.region, u)
			}
		}
	}
	for _, v := range own {
		if e.part[v] == p {
			visit(v)
		}
	}
	for i := 0; i < len(e.region) && arcs > 0; i++ {
		visit(e.region[i])
	}
}

// mayJoin looks through the pairs of v once a turn, however many edges lead to it.
func (e *expander) mayJoin(v graph.Node, p int32) bool {
	if e.Labels != nil && e.Labels[v] != graph.None {
		return false
	}
	if e.Apart == nil {
		return true
	}
	if e.barred[v] == e.turn {
		return false
	}
	partners, _ := e.Apart.Arcs(v)
	for _, u := range partners {
		if e.spent++; e.part[u] == p || e.local[u] != graph.None {
			e.barred[v] = e.turn
			return false
		}
	}
	return true
}

// take moves the best subset of the region into part p, the largest if several
// tie, and reports whether the cut fell.
func (e *expander) take(p int32) bool {
	e.loadRegion()
	before := e.addTerminals(p)
	solved := e.flow.Solve(e.Pool)
	e.spent += e.flow.Work() + 6*len(e.sub.Head) + 32
	for i, v := range e.region {
		if e.local[v] = graph.None; solved && e.flow.Side(graph.Node(i)) != maxflow.Sink {
			e.part[v] = p
		}
	}
	e.region = e.region[:0]
	return solved && e.flow.Value() < before*(1-leastGain)
}

// loadRegion builds the network. An edge between two parts is cut unless both its
// ends move. Half of it goes into the network, and addTerminals puts half at each end.
func (e *expander) loadRegion() {
	sub := &e.sub
	sub.Start, sub.Head, e.subCap = append(sub.Start[:0], 0), sub.Head[:0], e.subCap[:0]
	for _, v := range e.region {
		heads, caps := e.Graph.Arcs(v)
		for i, u := range heads {
			if c := caps[i]; e.local[u] != graph.None {
				if e.part[u] != e.part[v] {
					c /= 2
				}
				sub.Head, e.subCap = append(sub.Head, e.local[u]), append(e.subCap, c)
			}
		}
		sub.Start = append(sub.Start, graph.Arc(len(sub.Head)))
	}
	sub.Cap = graph.CapacitiesOf(e.subCap)
	e.flow.Load(sub)
}

// addTerminals makes the source side the nodes that move, and returns the cost
// of moving none.
func (e *expander) addTerminals(p int32) float64 {
	var total graph.Sum
	for i, v := range e.region {
		var stay, move float64
		heads, caps := e.Graph.Arcs(v)
		for j, u := range heads {
			switch inside, same := e.local[u] != graph.None, e.part[u] == e.part[v]; {
			case e.part[u] == p:
				stay += caps[j]
			case inside && !same:
				stay += caps[j] / 2
			case !inside && same:
				move += caps[j]
			}
		}
		if e.Penalties != nil {
			stayPenalty, movePenalty := e.penalties(v, p)
			stay, move = stay+stayPenalty, move+movePenalty
		}
		e.flow.AddSource(graph.Node(i), stay)
		e.flow.AddSink(graph.Node(i), move)
		total.Add(stay)
	}
	return total.Value()
}

// penalties returns what v pays for staying, and for moving to part p. A cut cannot
// express a penalty between two nodes that may both move. The later of the two in the
// region is charged as if the earlier moved too, which never charges too little.
func (e *expander) penalties(v graph.Node, p int32) (stay, move float64) {
	partners, penalty := e.Penalties.Arcs(v)
	e.spent += len(partners)
	for i, u := range partners {
		if e.part[u] == p || e.local[u] != graph.None && e.local[u] < e.local[v] {
			move += penalty[i]
		} else if e.part[u] == e.part[v] {
			stay += penalty[i]
		}
	}
	return stay, move
}
