package multiway

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/certificate"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/internal/par"
)

// Separate returns a cut with the nodes labelled 0 and 1 in those parts, and
// whether it is a minimum one, which it is unless the pool stops. With t.KeepProof it
// leaves a certificate that starts with preamble.
func Separate(t *search.Task, labels []int32, preamble certificate.Record) (part []int32, minimum bool) {
	f := maxflow.New(t.Graph)
	minimum = splitByBit(f, labels, 0, t.Pool)
	part = f.Cut(maxflow.Source)
	if minimum && t.KeepProof {
		flow, _ := f.Flows(nil)
		for a := range flow {
			flow[a] = -flow[a] // a certificate's flow leaves label 0
		}
		t.Certificate = sealFlow(preamble, t.Graph, flow)
	}
	return part, minimum
}

// splitByBit sends a maximum flow from the labels that have this bit to the others.
func splitByBit(f *maxflow.Network, labels []int32, bit int, pool *par.Pool) bool {
	for v, l := range labels {
		if l != graph.None {
			addTerminal(f, graph.Node(v), l>>bit&1 == 1)
		}
	}
	return f.Solve(pool)
}

// isolation holds, for each label, the smallest side of a minimum cut between it
// and all other labels. These sides are disjoint, and some optimal multiway cut
// keeps each of them whole (Dahlhaus and others).
type isolation struct {
	labels   []int32   // the label whose side holds each node, or graph.None
	capacity []float64 // of each label's cut
	work     int
}

// isolate takes about log₂ parts maximum flows, by Li and Panigrahi's lemma: a
// label's side lies within its side of each cut that splits the labels in two.
// It reports false if the pool stopped.
func isolate(g *graph.Graph, labels []int32, parts int, pool *par.Pool) (isolation, bool) {
	f := maxflow.New(g)
	region := make([]int32, g.Nodes()) // parts, or more, for a node in no region
	work := 0
	for bit := range bits.Len(uint(parts - 1)) {
		if f.Reset(); !splitByBit(f, labels, bit, pool) {
			return isolation{}, false
		}
		work += f.Work()
		for v := range region {
			switch f.Side(graph.Node(v)) {
			case maxflow.Source:
				region[v] = min(region[v]+1<<bit, int32(parts))
			case maxflow.Free:
				region[v] = int32(parts)
			}
		}
	}
	found := isolation{labels: graph.Filled[int32](g.Nodes(), graph.None), capacity: make([]float64, parts), work: work}
	first, members := graph.Group(region, parts+1)
	local := graph.Filled[graph.Node](g.Nodes(), graph.None)
	for l := range int32(parts) {
		nodes := members[first[l]:first[l+1]]
		f.Load(g.Induced(nodes, local))
		for i, v := range nodes {
			if labels[v] == l {
				f.AddSource(graph.Node(i), math.Inf(1))
			}
			f.AddSink(graph.Node(i), leaving(g, v, region))
		}
		if !f.Solve(pool) {
			return isolation{}, false
		}
		for i, v := range nodes {
			if f.Side(graph.Node(i)) == maxflow.Source {
				found.labels[v] = l
			}
		}
		found.capacity[l], found.work = f.Value(), found.work+f.Work()
	}
	return found, true
}

// leaving is the capacity from v to other parts.
func leaving(g *graph.Graph, v graph.Node, part []int32) float64 {
	total := 0.0
	heads, caps := g.Arcs(v)
	for i, u := range heads {
		if part[u] != part[v] {
			total += caps[i]
		}
	}
	return total
}

// cut gives the nodes outside all sides to the label with the heaviest isolating cut.
func (s isolation) cut() []int32 {
	part := graph.Filled(len(s.labels), int32(slices.Index(s.capacity, slices.Max(s.capacity))))
	s.impose(part)
	return part
}

// impose puts each side in its label's part, which makes no multiway cut heavier.
func (s isolation) impose(part []int32) {
	for v, l := range s.labels {
		if l != graph.None {
			part[v] = l
		}
	}
}
