package gomoryhu

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/internal/par"
)

// Levels of nodes that have no distance from the source, which is at level 1.
const (
	unseen  = 0
	deadEnd = -1
	sink    = -2
)

// firstLook is how many arcs a search reads in vain before it first looks from t.
const firstLook = 128

// network finds maximum flows from a node to its sinks by Dinic's method. All its
// steps, and the return to no flow, take time only for the part of the graph that they reach.
type network struct {
	g    *graph.Graph
	twin []graph.Arc
	scale
	residual table
	open     []bool      // has residual capacity
	used     []graph.Arc // one arc of each edge with a flow
	isUsed   []bool

	sinks *sinks

	level   []int32
	current []graph.Arc  // the next arc to try
	reached []graph.Node // from the source
	behind  []graph.Node // what reaches the class of t
	isBack  []bool
	path    []graph.Arc
	amount  wide
}

func newNetwork(g *graph.Graph, s scale, first graph.Node) *network {
	n, arcs := g.Nodes(), len(g.Head)
	f := &network{
		g: g, twin: g.Twins(), scale: s, residual: s.table(arcs), open: make([]bool, arcs), isUsed: make([]bool, arcs),
		sinks: newSinks(n, first, s), amount: make(wide, s.words),
		level: make([]int32, n), current: make([]graph.Arc, n), isBack: make([]bool, n),
	}
	for a := range graph.Arc(arcs) {
		f.empty(a)
	}
	return f
}

func (f *network) empty(a graph.Arc) {
	f.set(f.residual.at(a), f.g.Cap.At(a))
	f.open[a], f.isUsed[a] = true, false
}

// minimumCut sets value to the capacity of a minimum cut between s and t. It returns the
// side of it that it finds first, which the next call overwrites, and whether s is on it.
// It returns nil if the pool stops.
func (f *network) minimumCut(s, t graph.Node, value wide, pool *par.Pool) (side []graph.Node, ofSource bool) {
	f.sinks.aim(t)
	for !pool.Stopped() {
		if side, ofSource = f.search(s); side == nil {
			f.block(s, value)
			continue
		}
		for _, a := range f.used {
			f.empty(a)
			f.empty(f.twin[a])
		}
		if f.used = f.used[:0]; f.sinks.accept(value) {
			return side, ofSource
		}
		clear(value)
	}
	return nil, false
}

// search gives nodes their levels, breadth first, or returns a side if no sink is in
// reach. Past the first sink it reads as many arcs again, so that a phase can fill paths
// of several lengths. Until then it looks from t now and then, lest it read a
// large side where the other is small.
func (f *network) search(s graph.Node) (side []graph.Node, ofSource bool) {
	g, level := f.g, f.level
	for _, v := range f.reached {
		level[v] = unseen
	}
	f.reached, level[s] = append(f.reached[:0], s), 1
	read, enough, look := 0, 0, firstLook
	for i := 0; i < len(f.reached) && (enough == 0 || read < enough); i++ {
		v := f.reached[i]
		if level[v] == sink {
			continue
		}
		if enough == 0 && read >= look {
			if look = 4 * read; f.enclosesT(read / 2) {
				return f.behind, false
			}
		}
		f.current[v], read = g.Start[v], read+int(g.Degree(v))
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			u := g.Head[a]
			if !f.open[a] || level[u] != unseen {
				continue
			}
			f.reached, level[u], f.current[u] = append(f.reached, u), level[v]+1, g.Start[u+1]
			if f.sinks.has(u) {
				if level[u] = sink; enough == 0 {
					enough = 2*read + firstLook
				}
			}
		}
	}
	if enough == 0 {
		return f.reached, true
	}
	return nil, false
}

// enclosesT reports whether a search of at most so many arcs finds all the nodes that
// can reach the class of t, and the source is none of them. It leaves them in behind.
func (f *network) enclosesT(arcs int) bool {
	g := f.g
	for _, v := range f.behind {
		f.isBack[v] = false
	}
	f.behind = f.behind[:0]
	add := func(v graph.Node) bool {
		f.behind, f.isBack[v], arcs = append(f.behind, v), true, arcs-int(g.Degree(v))
		return arcs >= 0 && f.level[v] == unseen
	}
	for v := f.sinks.t; !f.isBack[v]; v = f.sinks.ring[v] {
		if !add(v) {
			return false
		}
	}
	for i := 0; i < len(f.behind); i++ {
		for a, end := g.Start[f.behind[i]], g.Start[f.behind[i]+1]; a < end; a++ {
			if u := g.Head[a]; !f.isBack[u] && f.open[f.twin[a]] && !add(u) {
				return false
			}
		}
	}
	return true
}

// block sends a blocking flow through the levels, and adds it to value.
func (f *network) block(s graph.Node, value wide) {
	g, level := f.g, f.level
	for f.path = f.path[:0]; level[s] != deadEnd; {
		v := s
		if len(f.path) > 0 {
			v = g.Head[f.path[len(f.path)-1]]
		}
		if level[v] == sink {
			f.augment()
			f.sinks.take(v)
			value.add(f.amount)
			continue
		}
		a, end, next := f.current[v], g.Start[v+1], level[v]+1
		for a < end && (!f.open[a] || level[g.Head[a]] != next && level[g.Head[a]] != sink) {
			a++
		}
		if f.current[v] = a; a < end {
			f.path = append(f.path, a)
		} else {
			level[v], f.path = deadEnd, f.path[:max(0, len(f.path)-1)]
		}
	}
}

// augment sends what fits along the path, and shortens it to before its first full arc.
func (f *network) augment() {
	narrowest := 0
	for i, a := range f.path {
		if f.residual.at(a).compare(f.residual.at(f.path[narrowest])) < 0 {
			narrowest = i
		}
	}
	copy(f.amount, f.residual.at(f.path[narrowest]))
	for _, a := range f.path {
		back := f.twin[a]
		f.residual.at(back).add(f.amount)
		if f.open[a], f.open[back] = f.residual.at(a).subtract(f.amount), true; !f.isUsed[a] {
			f.used, f.isUsed[a], f.isUsed[back] = append(f.used, a), true, true
		}
	}
	f.path = f.path[:narrowest]
}
