package separator

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/bound"
	"github.com/cutsql/cutsql/algorithms/internal/certificate"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

const (
	shareRounds = 4       // in which nodes hand out what their edges left unused
	margin      = 0x1p-40 // covers the rounding of a few compensated sums
)

// bound proves a lower bound through edge cuts.
//
// Give the edges capacities that sum to at most twice its weight at each node. A
// separator of weight s can join either side, which gives two bisections that share no
// edge. Together they cut at most 2s, and no side of either weighs more than the limit
// plus s. So s is either above any chosen slack, or at least the least capacity of a
// bisection with sides up to the limit plus that slack, which package bound limits.
func (p *Problem) bound(t *search.Task) float64 {
	total := graph.Total(p.g.Weight)
	slack := min(t.Found.Best(), (total-p.limit)/2)
	limit, shares := (p.limit+slack)*(1+margin), sharedOut(p.g)
	g, lower := graph.Build(p.g.Nodes(), slices.Clone(shares), p.g.Weight), 0.0
	var bisections []byte
	if slack > 0 && limit < total && g.Edges() > 0 {
		edges := *t
		edges.Graph, edges.Found = g, search.NewRanking(g, 1)
		edges.Evaluate = func(part []int32) search.Value {
			return problem.Constrained(g, part, slices.Max(graph.PartWeights(g.Weight, part, 2)) <= limit)
		}
		for side := range int32(2) {
			edges.Found.Add(edges.Judge(graph.Pick([]int32{0, 1, side}, t.Found.Cuts()[0].Part), "separator"))
		}
		lower = min(slack, bound.Goal{Budget: t.Budget}.Partition(&edges, 2, limit)*(1-margin))
		bisections = edges.Certificate
	}
	if t.KeepProof {
		t.Certificate = certify(slack, shares, bisections)
	}
	// A component that is too heavy for a side loses a node at least.
	component, count := p.g.Components(nil)
	weight, lightest := graph.PartWeights(p.g.Weight, component, count), math.Inf(1)
	for v, c := range component {
		if weight[c] > p.limit*(1+margin) {
			lightest = min(lightest, p.g.Weight[v])
		}
	}
	if !math.IsInf(lightest, 1) {
		lower = max(lower, lightest)
	}
	if graph.Whole(p.g.Weight) {
		return math.Ceil(lower)
	}
	return lower
}

// certify wraps the certificate of the bisections, if there is one.
func certify(slack float64, shares []graph.Edge, bisections []byte) []byte {
	var head certificate.Record
	if bisections == nil {
		head.Int(0)
		return certificate.Seal(certificate.Bisections, certificate.Pack(head))
	}
	kind, body := certificate.Open(bisections)
	head.Int(int(kind))
	head.Float(slack)
	for _, e := range shares {
		head.Float(e.Capacity)
	}
	return certificate.Seal(certificate.Bisections, certificate.Pack(head), body)
}

// sharedOut returns g's edges with capacities that sum to at most twice its weight at each node,
// but for rounding. Each round scales an edge by as much as both its ends can afford.
func sharedOut(g *graph.Graph) []graph.Edge {
	edges := g.EdgeList()
	for i := range edges {
		edges[i].Capacity = 1
	}
	for range shareRounds {
		used := make([]graph.Sum, g.Nodes())
		for _, e := range edges {
			used[e.Src].Add(e.Capacity)
			used[e.Dst].Add(e.Capacity)
		}
		for i, e := range edges {
			if e.Capacity > 0 {
				edges[i].Capacity *= 2 * min(g.Weight[e.Src]/used[e.Src].Value(), g.Weight[e.Dst]/used[e.Dst].Value())
			}
		}
	}
	return edges
}
