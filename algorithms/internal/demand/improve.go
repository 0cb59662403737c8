package demand

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/digraph"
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
	if s.capacity.Graph == s.Graph && !s.capacity.Directed {
		network.Load(s.Graph)
	} else {
		network.LoadDirected(s.Graph, s.capacity.Out)
	}
	d := s.demands
	amounts := [2][]float64{d.Out, d.In}
	for v, own := range c.Part {
		tie := 0.0
		for a := d.Start[v]; a < d.Start[v+1]; a++ {
			if c.Part[d.Head[a]] != own {
				tie += amounts[own][a] * c.Objective
			}
		}
		if tie > 0 && own == 0 {
			network.AddSource(graph.Node(v), tie)
		} else if tie > 0 {
			network.AddSink(graph.Node(v), tie)
		}
	}
	if !network.Solve(s.Pool) || network.Value() >= c.Capacity*(1-1e-12) {
		return nil
	}
	return network.Cut(maxflow.Sink)
}

// moveNodes is one pass of Fiduccia and Mattheyses's search, or nil if that gains
// nothing. A move's gain is the capacity that it saves, plus the objective times
// the demand that it adds.
func (s *solver) moveNodes(c search.Candidate) []int32 {
	part, queue, moved := slices.Clone(c.Part), graph.NewHeap(len(c.Part)), make([]bool, len(c.Part))
	edges, pairs := newTotals(s.capacity, part), newTotals(s.demands, part)
	offer := func(v graph.Node) {
		if !moved[v] && (edges.across[v] > 0 || queue.Has(v)) {
			queue.Set(v, edges.gain(v, part[v])-c.Objective*pairs.gain(v, part[v]))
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
	g         *digraph.Graph
	cut, peak float64 // now, and the most so far

	across []int32   // for each node, its neighbours in the other part
	pull   []float64 // for each node, what it sends to part 1 less what it receives from part 0
}

func newTotals(g *digraph.Graph, part []int32) *totals {
	t := &totals{g: g, cut: g.Cut(part), across: make([]int32, len(part)), pull: make([]float64, len(part))}
	for v, own := range part {
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			other := part[g.Head[a]]
			t.across[v] += other ^ own
			t.pull[v] += float64(other)*g.Out[a] - float64(1-other)*g.In[a]
		}
	}
	t.peak = t.cut
	return t
}

// gain is how much the cut falls if v leaves this part.
func (t *totals) gain(v graph.Node, from int32) float64 { return float64(1-2*from) * t.pull[v] }

// moved takes note that v has changed sides, and calls touched with its neighbours.
func (t *totals) moved(v graph.Node, part []int32, touched func(graph.Node)) {
	g, own := t.g, part[v]
	t.cut -= t.gain(v, 1-own)
	t.peak, t.across[v] = max(t.peak, t.cut), g.Degree(v)-t.across[v]
	for a := g.Start[v]; a < g.Start[v+1]; a++ {
		u := g.Head[a]
		t.across[u] += 2*(part[u]^own) - 1
		t.pull[u] += float64(2*own-1) * (g.Out[a] + g.In[a])
		touched(u)
	}
}
