package traffic

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
)

// search is Dijkstra's algorithm, which passes through no closed node and along
// no link of infinite length. Its distances are rounded down, to at most the true
// ones times 1 + route.Margin(n).
type search struct {
	route.Frontier
	ways   *route.Network
	closed []bool
	length []float64

	settled []graph.Node
	back    []route.Link // towards the start, where its Head is graph.None
	radius  float64      // the distance of the last node settled; +Inf after all in reach
	work    int          // the links scanned since reset
}

func (net *Network) newSearch(backwards bool) *search {
	s := &search{Frontier: route.NewFrontier(net.Nodes()), ways: net.out, closed: net.Closed, back: make([]route.Link, net.Nodes())}
	if backwards {
		s.ways = net.in
	}
	return s
}

// reset takes time in proportion to the last run.
func (s *search) reset(length []float64, start graph.Node) {
	s.Clear(s.settled)
	s.length, s.settled, s.radius, s.work, s.back[start] = length, s.settled[:0], 0, 0, route.Link{Head: graph.None}
	s.Push(start, 0)
}

// next settles and returns the nearest node left, or graph.None.
func (s *search) next() graph.Node {
	v := s.Pop()
	if v == graph.None {
		s.radius = math.Inf(1)
		return v
	}
	s.settled, s.radius = append(s.settled, v), s.Distance[v]
	if s.bars(v) {
		return v
	}
	links := s.ways.At(v)
	for _, l := range links {
		if via := s.radius + s.length[l.Edge]; s.Improves(l.Head, via) {
			s.back[l.Head] = route.Link{Head: v, Edge: l.Edge}
			s.Push(l.Head, via)
		}
	}
	s.work += len(links)
	return v
}

// bars reports whether a path of this search must end at v.
func (s *search) bars(v graph.Node) bool { return s.closed[v] && s.back[v].Head != graph.None }

// reach goes on until the distance of v is final, or known to be at least bar.
func (s *search) reach(v graph.Node, bar float64) {
	for s.radius < bar && s.radius < s.Distance[v] {
		s.next()
	}
}

// trace appends the links from v back to the start.
func (s *search) trace(path []int32, v graph.Node) []int32 {
	for ; s.back[v].Head != graph.None; v = s.back[v].Head {
		path = append(path, s.back[v].Edge)
	}
	return path
}

// meet runs two searches towards each other, and appends the links of a path that
// is shorter than bar, if there is one, from the backward search's start.
func meet(path []int32, forward, backward *search, bar float64) []int32 {
	middle := graph.Node(graph.None)
	for forward.radius+backward.radius < bar {
		own, other := forward, backward
		if backward.work < forward.work {
			own, other = backward, forward
		}
		v := own.next()
		if v == graph.None {
			break
		}
		if through := own.radius + other.Distance[v]; through < bar && (!own.bars(v) || !other.bars(v)) {
			middle, bar = v, through
		}
	}
	if middle == graph.None {
		return path
	}
	first := len(path)
	path = backward.trace(path, middle)
	slices.Reverse(path[first:])
	return forward.trace(path, middle)
}

// Nearest returns the nodes that have a way from centre, nearest first.
func (net *Network) Nearest(length []float64, centre graph.Node) []graph.Node {
	s := net.newSearch(false)
	for s.reset(length, centre); s.next() != graph.None; {
	}
	return s.settled
}
