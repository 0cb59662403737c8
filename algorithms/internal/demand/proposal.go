package demand

import (
	"cmp"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/digraph"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

const (
	refineWithin = 2 // times the bar: a cut this bad is not worth improving
	batchSize    = 4 // how many cuts are held and improved at a time
)

// proposal is a cut that has not been judged yet.
type proposal struct {
	side      []graph.Node
	part      int32   // of the side: 0 if it sends
	objective float64 // an estimate
	method    string
}

// hash tells sets of nodes apart.
func hash(nodes []graph.Node) (h uint64) {
	for _, v := range nodes {
		h ^= rng.Mix(uint64(v) + 1)
	}
	return h
}

// key is the same for proposals of one cut.
func (s *solver) key(p proposal) uint64 {
	h := hash(p.side)
	if !s.capacity.Directed {
		return min(h, h^s.everyNode)
	}
	return h ^ s.everyNode*uint64(p.part)
}

// cut returns the parts of n nodes.
func (p proposal) cut(n int) []int32 {
	part := graph.Filled(n, 1-p.part)
	for _, v := range p.side {
		part[v] = p.part
	}
	return part
}

// wanted is how many cuts a tree or a batch should offer.
func (s *solver) wanted() int { return s.refined + 6*(s.Found.Top()-1) }

// consider judges, improves and ranks the best proposals that are new.
func (s *solver) consider(proposals []proposal) {
	slices.SortStableFunc(proposals, func(a, b proposal) int { return cmp.Compare(a.objective, b.objective) })
	for left := s.wanted(); left > 0 && len(proposals) > 0; {
		var batch []proposal
		for ; len(batch) < min(left, batchSize) && len(proposals) > 0; proposals = proposals[1:] {
			if h := s.key(proposals[0]); !s.tried[h] && proposals[0].objective <= refineWithin*s.Found.Bar() {
				s.tried[h], batch = true, append(batch, proposals[0])
			}
		}
		s.rank(batch)
		if left -= len(batch); s.Pool.Stopped() && len(s.Found.Cuts()) > 0 {
			return
		}
	}
}

func (s *solver) rank(batch []proposal) {
	raw, improved := make([]search.Candidate, len(batch)), make([][]search.Candidate, len(batch))
	s.net.Each(s.Pool, len(batch), func(i int) {
		part := batch[i].cut(s.Graph.Nodes())
		if s.Refine {
			part = s.bond(part)
		}
		if raw[i] = s.Judge(part, batch[i].method); s.Refine && raw[i].Feasible() {
			improved[i] = s.improve(raw[i])
		}
	})
	for i := range batch {
		s.Found.AddUnrefined(raw[i])
		for _, c := range improved[i] {
			s.Found.Add(c)
		}
	}
}

// bond returns a cut that is no worse, and whose sides are each connected. A
// side's pieces share its capacity and have at least its demand, so one of them
// is as good as the whole. The others would only hide where the bottleneck is.
func (s *solver) bond(part []int32) []int32 {
	for range 2 {
		label, count := s.Graph.Components(part)
		if count <= 2 {
			break
		}
		capacity, demand := crossing(s.capacity, part, label, count), crossing(s.demands, part, label, count)
		best := 0
		for c := range count {
			if demand[c] > 0 && (demand[best] == 0 || capacity[c]/demand[c] < capacity[best]/demand[best]) {
				best = c
			}
		}
		side := part[slices.Index(label, int32(best))]
		part = graph.Filled(len(part), 1-side)
		for v, l := range label {
			if int(l) == best {
				part[v] = side
			}
		}
	}
	return part
}

// crossing sums what each of count labelled pieces of a cut sends to other pieces,
// or receives from them if it lies in part 1.
func crossing(g *digraph.Graph, part, label []int32, count int) []float64 {
	sum, amounts := make([]float64, count), [2][]float64{g.Out, g.In}
	for v, own := range label {
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			if label[g.Head[a]] != own {
				sum[own] += amounts[part[v]][a]
			}
		}
	}
	return sum
}
