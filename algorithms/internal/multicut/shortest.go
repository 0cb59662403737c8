package multicut

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// finder searches for shortest paths from both ends at once (Dijkstra).
type finder struct {
	*packing
	fronts [2]front
	work   int
}

type front struct {
	distance []float64 // +Inf where not reached
	via      []step
	reached  []graph.Node
	queue    *graph.Heap
	work     int
}

// step leads one edge back towards where a front began.
type step struct {
	node graph.Node
	edge int32
}

func newFinder(p *packing) *finder {
	s, n := &finder{packing: p}, p.g.Nodes()
	for i := range s.fronts {
		s.fronts[i] = front{distance: graph.Filled(n, math.Inf(1)), via: make([]step, n), queue: graph.NewHeap(n)}
	}
	return s
}

func (f *front) restart(starts []graph.Node) {
	for _, v := range f.reached {
		f.distance[v] = math.Inf(1)
	}
	f.reached, f.work = f.reached[:0], len(starts)
	f.queue.Clear()
	for _, v := range starts {
		f.reach(v, 0, step{node: graph.None})
	}
}

func (f *front) reach(v graph.Node, distance float64, via step) {
	if f.distance[v] == math.Inf(1) {
		f.reached = append(f.reached, v)
	}
	f.distance[v], f.via[v] = distance, via
	f.queue.Set(v, -distance)
}

// nearest returns the shortest path between source and any of its partners,
// which has no edges if none is shorter than limit. After about this many steps it
// settles for the best path so far, and reports false.
func (s *finder) nearest(source graph.Node, limit float64, steps int) (found path, finished bool) {
	partners, _ := s.pairs.Arcs(source)
	a, b := &s.fronts[0], &s.fronts[1]
	a.restart([]graph.Node{source})
	b.restart(partners)
	meeting := graph.Node(graph.None)
	for finished = true; a.queue.Len() > 0 && b.queue.Len() > 0; {
		if s.breadth(a) > s.breadth(b) {
			a, b = b, a
		}
		_, far := b.queue.Top()
		v, near := a.queue.Pop()
		if -near-far >= limit {
			break
		}
		if a.work+b.work > steps || s.pool.Stopped() {
			finished = false
			break
		}
		a.work += int(s.g.Degree(v)) + heapSteps
		for arc := s.g.Start[v]; arc < s.g.Start[v+1]; arc++ {
			u, edge := s.g.Head[arc], s.edgeOf[arc]
			if d := s.length[edge] - near; d < a.distance[u] && d-far < limit || d+b.distance[u] < limit {
				if a.reach(u, d, step{v, edge}); d+b.distance[u] < limit {
					limit, meeting = d+b.distance[u], u
				}
			}
		}
	}
	s.work = a.work + b.work
	if meeting == graph.None {
		return path{}, finished
	}
	found.edges, found.start = a.trace(meeting, nil)
	slices.Reverse(found.edges)
	found.edges, _ = b.trace(meeting, found.edges)
	return found, finished
}

// breadth is about how many nodes wait in a front after its next step. The
// narrower front goes on, so two that reach one hub meet there without scanning it.
func (s *finder) breadth(f *front) int {
	v, _ := f.queue.Top()
	return f.queue.Len() + int(s.g.Degree(v))
}

// heapSteps is what taking a node from the queue counts for.
const heapSteps = 8

// trace appends the edges from v back to where the front started, and returns that node.
func (f *front) trace(v graph.Node, path []int32) ([]int32, graph.Node) {
	for ; f.via[v].node != graph.None; v = f.via[v].node {
		path = append(path, f.via[v].edge)
	}
	return path, v
}
