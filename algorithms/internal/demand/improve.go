package demand

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

const (
	improveRounds = 4  // of moves and flows in turn
	patience      = 40 // the moves without gain before a search gives up
)

// improve returns ever better cuts, starting from c. Those on the way may still
// rank, where the last has moved to a bottleneck that is known already.
func (s *solver) improve(c search.Candidate) (better []search.Candidate) {
	try := func(part []int32) bool {
		if part == nil {
			return false
		}
		next := s.Judge(s.bond(part), c.Method)
		if !(next.Objective < c.Objective) {
			return false
		}
		c, better = next, append(better, next)
		return true
	}
	var network maxflow.Network
	for round := 0; round < improveRounds && c.Objective > 0 && !s.Pool.Stopped(); round++ {
		try(s.moveNodes(c))
		if !try(s.flowCut(c, &network)) {
			break
		}
	}
	return better
}

// flowCut returns the cut that is best for the pairs that cross c now, or nil.
//
// With λ the objective of c, each end of such a pair is tied to its side by λ
// times the demand. A cut of the ties and edges that is smaller than c has a
// better objective, whatever other pairs it parts (after Andersen and Lang).
func (s *solver) flowCut(c search.Candidate, network *maxflow.Network) []int32 {
	network.Load(s.Graph)
	for v, own := range c.Part {
		partners, amounts := s.demands.Arcs(graph.Node(v))
		tie := 0.0
		for i, u := range partners {
			if c.Part[u] != own {
				tie += amounts[i] * c.Objective
			}
		}
		if tie > 0 && own == 1 {
			network.AddSource(graph.Node(v), tie)
		} else if tie > 0 {
			network.AddSink(graph.Node(v), tie)
		}
	}
	if !network.Solve(s.Pool) || network.Value() >= c.Capacity*(1-1e-12) {
		return nil
	}
	return network.Cut(maxflow.Source)
}

// moveNodes is one pass of Fiduccia and Mattheyses's search, or nil if that gains
// nothing. A move's gain is the capacity that it saves, plus the objective times
// the demand that it adds.
func (s *solver) moveNodes(c search.Candidate) []int32 {
	part, queue, moved := slices.Clone(c.Part), graph.NewHeap(len(c.Part)), make([]bool, len(c.Part))
	edges, pairs := newTotals(s.Graph, part), newTotals(s.demands, part)
	offer := func(v graph.Node) {
		if !moved[v] && (edges.gain[v] > -edges.volume[v] || queue.Has(v)) {
			queue.Set(v, edges.gain[v]-c.Objective*pairs.gain[v])
		}
	}
	for v := range part {
		offer(graph.Node(v))
	}
	var moves []graph.Node
	best, kept := c.Objective*(1-1e-12), 0
	for queue.Len() > 0 && len(moves) < kept+patience && !s.Pool.Stopped() {
		v, _ := queue.Pop()
		part[v], moved[v], moves = 1-part[v], true, append(moves, v)
		for _, t := range []*totals{edges, pairs} {
			t.moved(v, part, offer)
		}
		if pairs.cut > pairs.peak*1e-12 && edges.cut < best*pairs.cut {
			best, kept = edges.cut/pairs.cut, len(moves)
		}
	}
	if kept == 0 {
		return nil
	}
	for _, v := range moves[kept:] {
		part[v] = 1 - part[v]
	}
	return part
}

// totals holds running totals for a cut of the graph or of the demands.
type totals struct {
	g         *graph.Graph
	cut, peak float64 // now, and the most so far
	volume    []float64
	gain      []float64 // for each node, its capacity across the cut less that on its side
}

func newTotals(g *graph.Graph, part []int32) *totals {
	t := &totals{g: g, volume: make([]float64, len(part)), gain: make([]float64, len(part))}
	for v, own := range part {
		var sum [2]float64
		heads, caps := g.Arcs(graph.Node(v))
		for i, u := range heads {
			sum[part[u]^own] += caps[i]
		}
		t.volume[v], t.gain[v], t.cut = sum[1]+sum[0], sum[1]-sum[0], t.cut+sum[1]/2
	}
	t.peak = t.cut
	return t
}

// moved takes note that v has changed sides, and calls touched with its neighbours.
func (t *totals) moved(v graph.Node, part []int32, touched func(graph.Node)) {
	t.cut -= t.gain[v]
	t.peak = max(t.peak, t.cut)
	heads, caps := t.g.Arcs(v)
	for i, u := range heads {
		if part[u] == part[v] {
			t.gain[u] -= 2 * caps[i]
		} else {
			t.gain[u] += 2 * caps[i]
		}
		touched(u)
	}
}
