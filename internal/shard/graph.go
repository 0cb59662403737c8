package shard

import (
	"iter"
	"maps"
	"slices"
)

// id names a node on one level: its shard, its index there, and whether it is a hub.
//
// A hub has too many edges for one task. Each of them is kept only at its other end,
// unless that is a hub too. A hub joins no cluster, and stays in the part that the core gave it.
type id = uint64

func newID(shard int, index int32, hub bool) id {
	if hub {
		return id(shard)<<32 | id(index)<<1 | 1
	}
	return id(shard)<<32 | id(index)<<1
}

func shardOf(x id) int   { return int(x >> 32) }
func indexOf(x id) int32 { return int32(uint32(x) >> 1) }
func isHub(x id) bool    { return x&1 == 1 }

// isHub reports whether a node of this degree would take much of a task.
func (t *task) isHub(degree float64) bool { return degree > float64(max(t.TaskEdges/16, 256)) }

// graph is one shard of one level, in compressed sparse rows. Its own nodes come
// first, and then the ghosts: their neighbours in other shards.
type graph struct {
	Start, Head []int32
	Capacity    amounts
	Hub         []bool
	Weight      []float64
	Arcs        []float64 // how many of the input's arcs start within each node
	Part        []int32   // of a region's nodes, at first
	Gaps        []id      // between the ids of the ghosts, which ascend
	Members     []memberList

	shard int
	ids   []id
}

// memberList says which nodes of one shard of the level below make up this shard's.
type memberList struct {
	From         int
	Fine         []int32 // -1 for many that lie in an anchor
	Coarse       []id
	Weight, Arcs []float64
	Part         []int32
}

func (t *task) graph() *graph {
	g := graphs.own(t)
	g.shard, g.ids = t.shard, make([]id, 0, len(g.Hub)+len(g.Gaps))
	for v, hub := range g.Hub {
		g.ids = append(g.ids, newID(t.shard, int32(v), hub))
	}
	var ghost id
	for _, gap := range g.Gaps {
		ghost += gap
		g.ids = append(g.ids, ghost)
	}
	return &g
}

func (g *graph) nodes() int32 { return int32(len(g.Hub)) }

// arcs yields the neighbours of one of the shard's own nodes, with the capacities.
func (g *graph) arcs(v int32) iter.Seq2[int32, float64] {
	return func(yield func(int32, float64) bool) {
		for a := g.Start[v]; a < g.Start[v+1] && yield(g.Head[a], g.Capacity.at(a)); a++ {
		}
	}
}

// answersFor is true for exactly one arc of each edge, over all shards.
func (g *graph) answersFor(v, u int32) bool {
	a, b := g.ids[v], g.ids[u]
	if isHub(a) != isHub(b) {
		return true
	}
	return a < b == ((a^b)&2 == 0)
}

// arcList is arcs whose tails lie in one shard.
type arcList struct {
	Tail     []int32
	Head     []id
	Capacity amounts
}

// linker sends edges to the shards of both ends. Both get the same numbers in the same
// order, so that their sums round alike.
type linker struct {
	lists       []arcList
	betweenHubs map[[2]id]float64 // summed here, as there may be any number of them
}

func newLinker(shards int) *linker { return &linker{make([]arcList, shards), map[[2]id]float64{}} }

func (l *linker) add(a, b id, capacity float64) {
	switch {
	case a == b || capacity == 0:
	case isHub(a) && isHub(b):
		l.betweenHubs[[2]id{min(a, b), max(a, b)}] += capacity
	case isHub(a):
		l.arc(b, a, capacity)
	case isHub(b):
		l.arc(a, b, capacity)
	default:
		l.arc(a, b, capacity)
		l.arc(b, a, capacity)
	}
}

func (l *linker) arc(tail, head id, capacity float64) {
	list := &l.lists[shardOf(tail)]
	list.Tail, list.Head = append(list.Tail, indexOf(tail)), append(list.Head, head)
	list.Capacity.add(capacity)
}

func (l *linker) send(t *task) {
	for _, ends := range slices.SortedFunc(maps.Keys(l.betweenHubs), func(a, b [2]id) int { return slices.Compare(a[:], b[:]) }) {
		l.arc(ends[0], ends[1], l.betweenHubs[ends])
		l.arc(ends[1], ends[0], l.betweenHubs[ends])
	}
	arcLists.sendEach(t, l.lists)
}

// build makes a shard from its nodes and arcs, and sums parallel arcs. O(arcs).
func (t *task) build() {
	g := &graph{shard: t.shard}
	if r := rosters.own(t); r.Weight != nil {
		if g.Weight, g.Arcs = r.Weight, r.Degree; t.ByVolume {
			g.Weight = r.Volume
		}
		for _, degree := range r.Degree {
			g.Hub = append(g.Hub, t.isHub(degree))
		}
	}
	for from, list := range memberLists.all(t) {
		g.admit(from, list)
	}
	var tails []int32
	var heads []id
	var capacities amounts
	for _, list := range arcLists.all(t) {
		tails, heads = append(tails, list.Tail...), append(heads, list.Head...)
		for a := range list.Tail {
			capacities.add(list.Capacity.at(int32(a)))
		}
	}
	g.connect(tails, heads, capacities)
	graphs.send(t, t.shard, *g)
	r := report{Nodes: int(g.nodes())}
	for v := range g.nodes() {
		if g.Start[v] == g.Start[v+1] && !g.Hub[v] {
			r.Isolated++
		}
		for u := range g.arcs(v) {
			if g.answersFor(v, u) {
				r.Edges++
			}
		}
	}
	t.report(r)
}

func (g *graph) admit(from int, list memberList) {
	for i, x := range list.Coarse {
		v := indexOf(x)
		for g.nodes() <= v {
			g.Hub, g.Weight, g.Arcs, g.Part = append(g.Hub, false), append(g.Weight, 0), append(g.Arcs, 0), append(g.Part, 0)
		}
		g.Hub[v] = isHub(x)
		g.Weight[v] += list.Weight[i]
		g.Arcs[v] += list.Arcs[i]
		if list.Part != nil {
			g.Part[v] = list.Part[i]
		}
	}
	g.Members = append(g.Members, memberList{From: from, Fine: list.Fine, Coarse: list.Coarse})
}

// connect sorts the arcs by head, which numbers the ghosts, and then by tail.
func (g *graph) connect(tails []int32, heads []id, capacities amounts) {
	n := g.nodes()
	for v, hub := range g.Hub {
		g.ids = append(g.ids, newID(g.shard, int32(v), hub))
	}
	next := make([]int32, n+1)
	for _, v := range tails {
		next[v+1]++
	}
	for v := range n {
		next[v+1] += next[v]
	}
	type arc struct{ head, at int32 }
	rows := make([]arc, len(tails))
	var ghost id
	for _, x := range sorted(heads) {
		head := indexOf(x.key)
		if shardOf(x.key) != g.shard {
			if g.Gaps == nil || x.key != ghost {
				g.Gaps, g.ids, ghost = append(g.Gaps, x.key-ghost), append(g.ids, x.key), x.key
			}
			head = int32(len(g.ids) - 1)
		}
		rows[next[tails[x.at]]] = arc{head, x.at}
		next[tails[x.at]]++
	}
	g.Start, g.Head = make([]int32, n+1), make([]int32, 0, len(rows))
	a := int32(0)
	for v := range n {
		for a < next[v] {
			head, sum := rows[a].head, 0.0
			for ; a < next[v] && rows[a].head == head; a++ {
				sum += capacities.at(rows[a].at)
			}
			g.Head = append(g.Head, head)
			g.Capacity.add(sum)
		}
		g.Start[v+1] = int32(len(g.Head))
	}
}
