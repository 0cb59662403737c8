package maxflow

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/internal/par"
)

// Values of link.arc for a node that has no parent.
const (
	root   = -1
	orphan = -2
)

const (
	isActive uint8 = 1 << iota
	isTouched
)

// link is a node's place in its tree.
type link struct {
	arc    graph.Arc // to the parent
	parent graph.Node
	stamp  int32 // when depth was known to be right
	depth  int32
}

// trees are Boykov and Kolmogorov's search trees, whose worst case is not polynomial;
// Solve bounds their work.
//
// They are two forests of unsaturated arcs, one that leads from the nodes with residual
// source capacity and one to those with residual sink capacity. A node that is not
// active has no such arc that leaves its forest, so when none is active the forests
// are the two extreme minimum cuts.
type trees struct {
	tree  []Side
	links []link
	flags []uint8
	clock int32

	active, later []graph.Node // a queue: active[next:], then later
	next          int
	orphans       []graph.Node
	touched       []graph.Node // all whose tree may differ from their side
}

func (t *trees) clearTrees(n int) {
	t.tree, t.links, t.flags = graph.Zeroed(t.tree, n), graph.Resized(t.links, n), graph.Zeroed(t.flags, n)
	t.active, t.later, t.orphans, t.touched = t.active[:0], t.later[:0], t.orphans[:0], t.touched[:0]
	t.clock, t.next = 0, 0
}

func (t *trees) activate(v graph.Node) {
	if t.flags[v]&isActive == 0 {
		t.flags[v] |= isActive
		t.later = append(t.later, v)
	}
}

func (t *trees) move(v graph.Node, side Side) {
	t.tree[v] = side
	if t.flags[v]&isTouched == 0 {
		t.flags[v] |= isTouched
		t.touched = append(t.touched, v)
	}
}

func (t *trees) detach(v graph.Node) {
	t.links[v].arc = orphan
	t.orphans = append(t.orphans, v)
}

// updateRoot makes v a root, or no longer one, as its residual capacity demands.
func (f *Network) updateRoot(v graph.Node) {
	side := Source
	if f.residual[v] < 0 {
		side = Sink
	} else if f.residual[v] == 0 {
		if f.tree[v] != Free && f.links[v].arc == root {
			f.detach(v)
		}
		return
	}
	if f.tree[v] == -side {
		f.release(v)
	}
	if f.tree[v] == Free {
		f.move(v, side)
		f.activate(v)
	}
	f.links[v] = link{arc: root, stamp: f.clock}
}

// resetTrees starts the trees again from their roots.
func (f *Network) resetTrees() {
	f.clearTrees(len(f.residual))
	for v := range graph.Node(len(f.residual)) {
		f.move(v, Free)
		f.updateRoot(v)
	}
}

// search augments until the flow is maximum, and reports false if the work
// reaches limit or the pool stops before that.
func (f *Network) search(limit int, pool *par.Pool) bool {
	f.adoptOrphans()
	for {
		if f.next == len(f.active) {
			f.active, f.later, f.next = f.later, f.active[:0], 0
			if len(f.active) == 0 {
				return true
			}
		}
		v := f.active[f.next]
		f.next++
		f.flags[v] &^= isActive
		if f.tree[v] != Free && !f.grow(v, limit, pool) {
			f.activate(v)
			return false
		}
	}
}

// grow adds the free neighbours of v to its tree, and augments along its arcs to
// the other tree. It reports false where search does.
func (f *Network) grow(v graph.Node, limit int, pool *par.Pool) bool {
	side, arcs, tree, links := f.tree[v], f.arcs, f.tree, f.links
	sign := float64(side)
	f.work += int(f.start[v+1]-f.start[v]) + 1
	for a, end := f.start[v], f.start[v+1]; a < end; a++ {
		e := &arcs[a]
		if sign*e.flow >= f.capacity(e, side == Sink) {
			continue
		}
		switch u, own := e.head, links[v]; tree[u] {
		case Free:
			f.move(u, side)
			f.activate(u)
			links[u] = link{e.twin, v, own.stamp, own.depth + 1}
		case side:
			if links[u].stamp <= own.stamp && links[u].depth > own.depth+1 {
				links[u] = link{e.twin, v, own.stamp, own.depth + 1}
			}
		default:
			if f.work > limit || pool.Stopped() {
				return false
			}
			if side == Source {
				f.augment(v, u, a)
			} else {
				f.augment(u, v, e.twin)
			}
			if f.adoptOrphans(); tree[v] != side {
				return true
			}
			a--
		}
	}
	return true
}

// augment saturates the path through the bridge, an arc from the source tree's node
// from to the sink tree's node to.
func (f *Network) augment(from, to graph.Node, bridge graph.Arc) {
	amount := min(f.arcs[bridge].capacity-f.arcs[bridge].flow, f.bottleneck(from, Source), f.bottleneck(to, Sink))
	f.send(bridge, amount)
	f.value += amount
	for ; f.links[from].arc != root; from = f.links[from].parent {
		if f.send(f.arcs[f.links[from].arc].twin, amount) {
			f.detach(from)
		}
	}
	f.sent[from] += amount
	if f.residual[from] -= amount; f.residual[from] == 0 {
		f.detach(from)
	}
	for ; f.links[to].arc != root; to = f.links[to].parent {
		if f.send(f.links[to].arc, amount) {
			f.detach(to)
		}
	}
	if f.residual[to] += amount; f.residual[to] == 0 {
		f.detach(to)
	}
}

// bottleneck is how much more can flow between v and the terminal of its tree.
func (f *Network) bottleneck(v graph.Node, side Side) float64 {
	bottleneck, steps, sign := math.Inf(1), 0, float64(side)
	for l := &f.links[v]; l.arc != root; l = &f.links[v] {
		e := &f.arcs[l.arc]
		if r := f.capacity(e, side == Source) + sign*e.flow; r < bottleneck {
			bottleneck = r
		}
		v = l.parent
		steps++
	}
	f.work += 2 * steps
	return min(bottleneck, sign*f.residual[v])
}

// adoptOrphans finds each orphan a parent or frees it. Those nearest a root, which
// augment lists last, go first.
func (f *Network) adoptOrphans() {
	f.clock++
	for len(f.orphans) > 0 {
		last := len(f.orphans) - 1
		for i := last; i < len(f.orphans); i++ {
			if v := f.orphans[i]; f.tree[v] != Free && f.links[v].arc == orphan && !f.adopt(v) {
				f.release(v)
			}
		}
		f.orphans = f.orphans[:last]
	}
}

// adopt hangs v from the neighbour nearest to a root, if any is joined to one.
func (f *Network) adopt(v graph.Node) bool {
	side := f.tree[v]
	sign, best := float64(side), link{arc: orphan, stamp: f.clock, depth: math.MaxInt32}
	a, end := f.start[v], f.start[v+1]
	for ; a < end && best.depth > 1; a++ {
		if e := &f.arcs[a]; f.tree[e.head] == side && -sign*e.flow < f.capacity(e, side == Source) {
			if depth, rooted := f.depth(e.head); rooted && depth+1 < best.depth {
				best.arc, best.parent, best.depth = a, e.head, depth+1
			}
		}
	}
	f.work += int(a - f.start[v])
	if best.arc == orphan {
		return false
	}
	f.links[v] = best
	return true
}

// depth walks from v to its root, if it has one, and stamps the way.
func (f *Network) depth(v graph.Node) (depth int32, rooted bool) {
	links := f.links
	top := &links[v]
	for ; top.arc >= 0 && top.stamp != f.clock; top = &links[top.parent] {
		depth++
	}
	f.work += int(depth)
	if top.arc == orphan {
		return 0, false
	}
	top.stamp = f.clock
	depth += top.depth
	for l, d := &links[v], depth; l != top; l, d = &links[l.parent], d-1 {
		l.stamp, l.depth = f.clock, d
	}
	return depth, true
}

// release takes v out of its tree, orphans its children, and activates the neighbours
// that could take it back.
func (f *Network) release(v graph.Node) {
	side := f.tree[v]
	f.move(v, Free)
	f.work += int(f.start[v+1] - f.start[v])
	arcs := f.arcs[f.start[v]:f.start[v+1]]
	for i := range arcs {
		e := &arcs[i]
		if f.tree[e.head] != side {
			continue
		}
		if -float64(side)*e.flow < f.capacity(e, side == Source) {
			f.activate(e.head)
		}
		if f.links[e.head].arc == e.twin {
			f.detach(e.head)
		}
	}
}
