package gomoryhu

import (
	"cmp"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

// gusfield returns a cut tree of a connected graph, or nil if the pool stops. It calls
// step for each edge.
//
// Each node s in turn is parted from the finished node t that shares its supernode, by a
// minimum cut of the whole graph (Gusfield, "Very simple methods for all pairs network
// flow analysis"). Nodes go by falling capacity d, which lets most finished nodes be sinks,
// and at random among equals, which spreads those evenly. So a flow seldom goes far.
func gusfield(g *graph.Graph, step func(), pool *par.Pool) []graph.Edge {
	n, scale := g.Nodes(), newScale(g.Cap.All())
	degree, value, capacity := scale.table(n), scale.table(n), make(wide, scale.words)
	for v := range graph.Node(n) {
		for _, c := range g.Cap.Row(g.Start[v], g.Start[v+1]) {
			scale.set(capacity, c)
			degree.at(v).add(capacity)
		}
	}
	order := graph.NewSets(n)
	slices.SortFunc(order, func(a, b graph.Node) int {
		return cmp.Or(degree.at(b).compare(degree.at(a)), cmp.Compare(rng.Mix(uint64(a)), rng.Mix(uint64(b))))
	})
	// The cut that parts s from partner[s] puts them in one class from the first turn
	// whose d it reaches. due and later list the cuts by that turn.
	partner, due, later := make([]graph.Node, n), graph.Filled[graph.Node](n+1, graph.None), make([]graph.Node, n)
	nodes, f := newSupernodes(n, order[0]), newNetwork(g, scale, order[0])
	for turn := 1; turn < n; turn++ {
		for v := due[turn]; v != graph.None; v = later[v] {
			f.sinks.merge(v, partner[v])
		}
		s := order[turn]
		t := nodes.leader[nodes.home[s]]
		side, ofSource := f.minimumCut(s, t, value.at(s), pool)
		if side == nil {
			return nil
		}
		if f.sinks.finish(s, t, value.at(s)); ofSource {
			nodes.split(side, s, t, f.float(value.at(s)))
		} else {
			nodes.split(side, t, s, f.float(value.at(s)))
		}
		wait, _ := slices.BinarySearchFunc(order[turn+1:], value.at(s), func(v graph.Node, cut wide) int {
			return cut.compare(degree.at(v))
		})
		partner[s], later[s], due[turn+1+wait] = t, due[turn+1+wait], s
		step()
	}
	return nodes.edges()
}

// supernodes is a cut tree in the making: a tree of sets of nodes, each with one
// finished node, its leader.
type supernodes struct {
	home     []int32 // for each node
	leader   []graph.Node
	parent   []int32   // graph.None for the root
	capacity []float64 // of the edge to the parent
}

func newSupernodes(n int, first graph.Node) *supernodes {
	return &supernodes{home: make([]int32, n), leader: []graph.Node{first}, parent: []int32{graph.None}, capacity: []float64{0}}
}

// split divides the supernode of two nodes by their minimum cut, in the time to read the
// side that holds inside. A neighbouring supernode goes where its leader is.
func (t *supernodes) split(side []graph.Node, inside, outside graph.Node, capacity float64) {
	old, fresh := t.home[inside], int32(len(t.leader))
	t.leader, t.parent, t.capacity = append(t.leader, inside), append(t.parent, old), append(t.capacity, capacity)
	t.leader[old] = outside
	above := t.parent[old]
	for _, v := range side {
		switch own := t.home[v]; {
		case own == old:
			t.home[v] = fresh
		case t.leader[own] != v:
		case t.parent[own] == old:
			t.parent[own] = fresh
		case own == above:
			t.parent[fresh], t.parent[old] = above, fresh
			t.capacity[fresh], t.capacity[old] = t.capacity[old], capacity
		}
	}
}

func (t *supernodes) edges() []graph.Edge {
	edges := make([]graph.Edge, 0, len(t.leader)-1)
	for own, parent := range t.parent {
		if parent != graph.None {
			edges = append(edges, graph.Edge{Src: t.leader[own], Dst: t.leader[parent], Capacity: t.capacity[own]})
		}
	}
	return edges
}
