package route

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/par"
)

// Search is Dijkstra's algorithm, in O(m log n), with space that is reused from run to run.
type Search struct {
	Frontier
	Order []graph.Node // the settled nodes, nearest first

	net    *Network
	length []float64
	back   []Link // towards the source, where its Head is graph.None
	work   int    // the links scanned since Reset
}

// NewSearch returns a search that has reached no node.
func NewSearch(net *Network) *Search {
	return &Search{Frontier: NewFrontier(net.Nodes()), net: net, back: make([]Link, net.Nodes())}
}

// Reset starts again from source, under a positive, finite length for each edge.
// It takes time in proportion to the last run.
func (s *Search) Reset(length []float64, source graph.Node) {
	s.Clear(s.Order)
	s.length, s.Order, s.work, s.back[source] = length, s.Order[:0], 0, Link{Head: graph.None}
	s.Push(source, 0)
}

// Next settles and returns the nearest node left, or graph.None.
func (s *Search) Next() graph.Node {
	v := s.Pop()
	if v == graph.None {
		return v
	}
	links, here := s.net.At(v), s.Distance[v]
	for _, l := range links {
		if via := here + s.length[l.Edge]; s.Improves(l.Head, via) {
			s.back[l.Head] = Link{v, l.Edge}
			s.Push(l.Head, via)
		}
	}
	s.Order, s.work = append(s.Order, v), s.work+len(links)
	return v
}

// Finish settles every node in reach, and reports false if the pool stops first.
func (s *Search) Finish(pool *par.Pool) bool {
	for s.Next() != graph.None {
		if pool.Stopped() {
			return false
		}
	}
	return true
}

// Power is x to the power of 2^squarings, the price of congestion x.
func Power(x float64, squarings int) float64 {
	for range squarings {
		x *= x
	}
	return x
}

// Margin bounds the relative error of a result that non-negative numbers reach
// through at most this many roundings each, with a factor of two to spare.
func Margin(roundings int) float64 { return float64(roundings+16) * 0x1p-52 }
