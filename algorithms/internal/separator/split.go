package separator

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
	"github.com/cutsql/cutsql/algorithms/internal/multiway"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// entry and exit are the halves of a node in a split network.
func entry(v graph.Node) graph.Node { return 2 * v }
func exit(v graph.Node) graph.Node  { return 2*v + 1 }

// loadSplit loads Ford and Fulkerson's network for node cuts: an arc of a node's
// weight leads from its entry to its exit, and an unlimited one from there to each
// neighbour's entry.
func loadSplit(network *maxflow.Network, g *graph.Graph) (split *graph.Graph) {
	arcs := 2 * (len(g.Head) + g.Nodes())
	split = &graph.Graph{Start: make([]graph.Arc, 1, 2*g.Nodes()+1), Head: make([]graph.Node, 0, arcs)}
	caps := make([]float64, 0, arcs)
	add := func(head graph.Node, capacity float64) {
		split.Head, caps = append(split.Head, head), append(caps, capacity)
	}
	for v := range graph.Node(g.Nodes()) {
		heads, _ := g.Arcs(v)
		add(exit(v), g.Weight[v])
		for _, u := range heads {
			add(exit(u), 0)
		}
		split.Start = append(split.Start, graph.Arc(len(split.Head)))
		add(entry(v), 0)
		for _, u := range heads {
			add(entry(u), math.Inf(1))
		}
		split.Start = append(split.Start, graph.Arc(len(split.Head)))
	}
	split.Cap = graph.CapacitiesOf(caps)
	network.LoadDirected(split, caps)
	return split
}

// reach is the flow's name for what a side's terminals reach.
var reach = [2]maxflow.Side{maxflow.Source, maxflow.Sink}

// near is the half of a node that a side's terminals reach first, and far the other.
func near(side int32, v graph.Node) graph.Node { return 2*v + side }
func far(side int32, v graph.Node) graph.Node  { return 2*v + 1 - side }

// tightest returns the parts in the minimum cut that gives a side the least.
func tightest(network *maxflow.Network, nodes int, side int32) []int32 {
	part := graph.Filled(nodes, 1-side)
	for v := range graph.Node(nodes) {
		if network.Side(far(side, v)) == reach[side] {
			part[v] = side
		} else if network.Side(near(side, v)) == reach[side] {
			part[v] = between
		}
	}
	return part
}

// minimumCut ranks the lightest separator of the terminals, and returns the bound that
// its flow proves (Menger's theorem).
func (p *Problem) minimumCut(t *search.Task) float64 {
	var network maxflow.Network
	split := loadSplit(&network, p.g)
	for v, side := range p.side {
		switch side {
		case 0:
			network.AddSource(exit(graph.Node(v)), math.Inf(1))
		case 1:
			network.AddSink(entry(graph.Node(v)), math.Inf(1))
		}
	}
	finished := network.Solve(t.Pool)
	// The separator is the rim of side 0. That holds even if time ran out.
	part := graph.Filled[int32](p.g.Nodes(), 1)
	for v := range graph.Node(len(part)) {
		if p.side[v] == 0 || finished && p.side[v] == graph.None && network.Side(exit(v)) == maxflow.Source {
			part[v] = 0
		}
	}
	for v := range graph.Node(len(part)) {
		if part[v] == 1 && touches(p.g, part, v, 0) {
			part[v] = between
		}
	}
	dropNeedless(p.g, part)
	cut := t.Judge(part, "flow")
	t.Found.AddUnrefined(cut)
	lower := maxflow.ProvenDirected(p.g.Weight, network.Value(), network.Value(), network.Work())
	if t.KeepProof {
		t.Certificate = multiway.FlowCertificate(split, &network)
	}
	return lower
}

func touches(g *graph.Graph, part []int32, v graph.Node, side int32) bool {
	heads, _ := g.Arcs(v)
	return slices.ContainsFunc(heads, func(u graph.Node) bool { return part[u] == side })
}

// dropNeedless takes out of the separator the nodes that weigh nothing and touch only
// one side, which no objective does.
func dropNeedless(g *graph.Graph, part []int32) {
	for v := range graph.Node(len(part)) {
		for side := int32(0); side < 2 && part[v] == between && g.Weight[v] == 0; side++ {
			if !touches(g, part, v, 1-side) {
				part[v] = side
			}
		}
	}
}
