package multiway

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/certificate"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
)

// FlowCertificate proves the minimum cut between two labels. f is solved, was loaded
// with g by Load or LoadDirected, and has the first label's nodes as its sources.
func FlowCertificate(g *graph.Graph, f *maxflow.Network) []byte {
	flow, _ := f.Flows(nil)
	return sealFlow(nil, g, flow)
}

func sealFlow(preamble certificate.Record, g *graph.Graph, flow []float64) []byte {
	return certificate.Seal(certificate.Flow, certificate.Pack(appendFlow(preamble, g, graph.NewSets(g.Nodes()), flow)))
}

// appendFlow writes the arcs of g that carry flow. Node v of g is the input's nodes[v],
// and those ascend.
func appendFlow(r certificate.Record, g *graph.Graph, nodes []graph.Node, flow []float64) certificate.Record {
	var tails []graph.Node
	var arcs certificate.Record
	for v, tail := range nodes {
		var own certificate.Record
		count := 0
		for a := g.Start[v]; a < g.Start[v+1]; a++ {
			if flow[a] > 0 {
				own.Step(nodes[g.Head[a]] - tail)
				own.Float(flow[a])
				count++
			}
		}
		if count > 0 {
			arcs.Int(count)
			tails, arcs = append(tails, tail), append(arcs, own...)
		}
	}
	r.Nodes(tails)
	return append(r, arcs...)
}

// certify proves a multiway bound by a maximum flow from each label to the others, under
// the given prices, or none. The bound was found on contracted graphs, by lemmas that a
// checker should not need, so the flows are computed anew. It ignores the pool's stop,
// since a bound must not be left without its certificate.
func certify(t task, isolated isolation, price []float64) []byte {
	var section certificate.Section
	g, f := t.Graph, &maxflow.Network{}
	local := graph.Filled[graph.Node](g.Nodes(), graph.None)
	terminals := make([][]graph.Node, t.parts)
	for v, l := range t.labels {
		if l != graph.None {
			terminals[l] = append(terminals[l], graph.Node(v))
		}
	}
	for own, nodes := range terminals {
		if price != nil {
			nodes = graph.NewSets(g.Nodes())
		}
		// With many labels the others are near, so a ball that doubles soon holds the flow.
		for {
			var more bool
			nodes, more = doubled(g, nodes, local)
			ball := g.Induced(nodes, local)
			f.Load(ball)
			for i, v := range nodes {
				if l := t.labels[v]; l != graph.None {
					addTerminal(f, graph.Node(i), int(l) == own)
				} else if price != nil {
					f.AddSource(graph.Node(i), max(0, price[v]))
					f.AddSink(graph.Node(i), max(0, -price[v]))
				}
			}
			if f.Solve(nil); !more || f.Value() >= isolated.capacity[own]*(1-0x1p-48) {
				flow, _ := f.Flows(nil)
				section.Add(appendFlow(nil, ball, nodes, flow))
				break
			}
		}
	}
	return certificate.Seal(certificate.LabelFlows, section.Close())
}

// doubled grows a set of nodes breadth first to twice its size, and sorts it. It
// reports false if it ran out of neighbours. seen is None before and after.
func doubled(g *graph.Graph, nodes, seen []graph.Node) (grown []graph.Node, more bool) {
	for _, v := range nodes {
		seen[v] = v
	}
	next := 0
	for wanted := 2 * len(nodes); next < len(nodes) && len(nodes) < wanted; next++ {
		heads, _ := g.Arcs(nodes[next])
		for _, u := range heads {
			if seen[u] == graph.None {
				seen[u], nodes = u, append(nodes, u)
			}
		}
	}
	for _, v := range nodes {
		seen[v] = graph.None
	}
	slices.Sort(nodes)
	return nodes, next < len(nodes)
}
