package report

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/app/report/layout"
)

const (
	maxWholeNodes = 6000 // a larger graph is drawn by clusters
	maxClusters   = 4000
	minClusters   = 500 // a level of the j-tree with fewer is too coarse to draw
)

// atlas places a graph once for all its cuts, so that their drawings compare.
// A dot is a node or a cluster of nodes.
type atlas struct {
	dotOf  []int32      // for each node
	dots   layout.Graph // a size counts nodes, and a weight links
	points []layout.Point

	clustered bool
	byJTree   bool // the clusters come from the j-tree
	given     bool // the points come from the nodes' x and y
}

// newAtlas returns nil if neither the links nor a j-tree are at hand.
func newAtlas(s *subject) *atlas {
	if s.input == nil && s.network == nil && s.tree == nil {
		return nil
	}
	a := &atlas{dots: s.outline()}
	if nodes := s.ids.Len(); nodes > maxWholeNodes {
		a.cluster(s)
	} else {
		a.dotOf = layout.Identity(nodes)
	}
	if a.points = a.givenPoints(s); a.points != nil {
		a.given = true
	} else {
		a.points = a.springs(s).Place()
	}
	return a
}

// cluster takes the j-tree's clusters, splits those that a cut runs through,
// and merges neighbours if that leaves too many.
func (a *atlas) cluster(s *subject) {
	nodes := len(a.dots.Size)
	side := make([]int32, nodes)
	for _, c := range s.drawn {
		if finer, count := layout.Refine(side, c.Part); count <= maxClusters/2 {
			side = finer
		}
	}
	count := nodes
	a.dotOf = layout.Identity(nodes)
	if pieces := treeClusters(s.tree, nodes); pieces != nil {
		a.dotOf, count = layout.Refine(pieces, side)
		a.byJTree = true
	}
	sideOfPiece := make([]int32, count)
	for v, piece := range a.dotOf {
		sideOfPiece[piece] = side[v]
	}
	pieces := a.dots.Contract(a.dotOf, count)
	merged, count := pieces.Coarsen(sideOfPiece, maxClusters)
	for v, piece := range a.dotOf {
		a.dotOf[v] = merged[piece]
	}
	a.dots, a.clustered = pieces.Contract(merged, count), true
}

// treeClusters returns the trees of the envelope up to the first level that has
// few enough, or the last that has not too few. It returns nil if there is none.
func treeClusters(tree *algorithms.JTree, nodes int) (clusters []int32) {
	if tree == nil {
		return nil
	}
	var envelope []layout.Link
	for level, count := int32(1), nodes; int(level) <= tree.Levels && count > maxClusters; level++ {
		for _, e := range tree.Edges {
			if e.Level == level && !e.InCore {
				envelope = append(envelope, layout.Link{A: e.Src, B: e.Dst})
			}
		}
		var coarser []int32
		if coarser, count = layout.Components(nodes, envelope); count >= minClusters {
			clusters = coarser
		}
	}
	return clusters
}

// givenPoints puts each dot amid its nodes. It returns nil if fewer than two
// different positions are given.
func (a *atlas) givenPoints(s *subject) []layout.Point {
	if s.input == nil || s.input.X == nil || s.input.Y == nil {
		return nil
	}
	points := slices.Repeat([]layout.Point{cmplx.NaN()}, len(a.dots.Size))
	counts := make([]float64, len(points))
	first, spread := cmplx.NaN(), false
	for v, dot := range a.dotOf {
		p := complex(s.input.X[v]/4, -s.input.Y[v]/4) // y points down on a page; differences must not overflow
		if cmplx.IsNaN(p) || cmplx.IsInf(p) {
			continue
		}
		if cmplx.IsNaN(first) {
			first = p
		}
		spread = spread || p != first
		if counts[dot]++; counts[dot] == 1 {
			points[dot] = p
		}
		points[dot] += (p - points[dot]) / complex(counts[dot], 0)
	}
	if !spread {
		return nil
	}
	a.dots.Complete(points)
	return points
}

// springs evens out sizes and weights, which would leave voids around large
// clusters, and slackens the links that a best cut crosses, so that it shows.
func (a *atlas) springs(s *subject) layout.Graph {
	const slack = 0.06
	g := layout.Graph{Size: make([]float64, len(a.dots.Size)), Links: slices.Clone(a.dots.Links)}
	for dot, size := range a.dots.Size {
		g.Size[dot] = math.Sqrt(size)
	}
	var best [][]int32
	for _, c := range s.drawn {
		if c.Rank == 1 {
			best = append(best, a.parts(c))
		}
	}
	for i, l := range g.Links {
		g.Links[i].Weight = math.Sqrt(l.Weight)
		if slices.ContainsFunc(best, func(part []int32) bool { return part[l.A] != part[l.B] }) {
			g.Links[i].Weight *= slack
		}
	}
	return even(g)
}

// even weakens, in place, the links between well-linked nodes, which would
// otherwise pull each other into a knot.
func even(g layout.Graph) layout.Graph {
	degree := make([]float64, len(g.Size))
	for _, l := range g.Links {
		degree[l.A]++
		degree[l.B]++
	}
	for i, l := range g.Links {
		g.Links[i].Weight /= min(degree[l.A], degree[l.B])
	}
	return g
}

// parts gives each dot the part of most of its nodes, by Boyer and Moore's vote.
// A dot lies in several parts only if there are too many to keep apart.
func (a *atlas) parts(c *cut) []int32 {
	part, lead := make([]int32, len(a.dots.Size)), make([]int32, len(a.dots.Size))
	for v, dot := range a.dotOf {
		if lead[dot] == 0 {
			part[dot] = c.Part[v]
		}
		if part[dot] == c.Part[v] {
			lead[dot]++
		} else {
			lead[dot]--
		}
	}
	return part
}
