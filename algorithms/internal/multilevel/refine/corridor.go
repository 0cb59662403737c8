package refine

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
)

// corridor is a flow problem on the nodes near a two-sided cut (Sanders and Schulz).
// The rest of side 0 is the source and the rest of side 1 the sink, so each of its
// cuts is a cut of the graph with the same capacity, but for a constant.
type corridor struct {
	*maxflow.Network
	nodes   []graph.Node // from deep in side 0, through the cut, to deep in side 1
	outside [2]float64   // the weight of each side that lies beyond it
	fixed   float64      // the capacity of the cut that lies beyond it
}

// openCorridor takes, from each side, the nodes nearest the cut: up to the given
// weight, and up to the given number of arcs.
func (r *Refiner) openCorridor(weight [2]float64, arcs int) *corridor {
	if r.local == nil {
		r.local = graph.Filled[graph.Node](len(r.node), graph.None)
	}
	r.listBoundary()
	r.random.Shuffle(r.listed)
	c := &corridor{Network: &r.network}
	for side := range int32(2) {
		nodes, taken := r.nearCut(side, weight[side], arcs)
		if side == 0 {
			slices.Reverse(nodes)
		}
		c.nodes, c.outside[side] = append(c.nodes, nodes...), r.weight[side]-taken
	}
	beyond := make([][2]float64, len(c.nodes))
	for i, v := range c.nodes {
		heads, caps := r.g.Arcs(v)
		for j, u := range heads {
			if r.local[u] == graph.None {
				beyond[i][r.part[u]] += caps[j]
			}
		}
	}
	for _, v := range r.listed {
		if r.part[v] == 0 && r.local[v] == graph.None {
			heads, caps := r.g.Arcs(v)
			for j, u := range heads {
				if r.part[u] == 1 && r.local[u] == graph.None {
					c.fixed += caps[j]
				}
			}
		}
	}
	c.Load(r.g.Induced(c.nodes, r.local))
	for i, b := range beyond {
		c.add(graph.Node(i), 0, b[0])
		c.add(graph.Node(i), 1, b[1])
	}
	return c
}

// nearCut searches one side breadth first from the cut, and marks the nodes that
// it takes in local.
func (r *Refiner) nearCut(side int32, weight float64, arcs int) (nodes []graph.Node, taken float64) {
	take := func(v graph.Node) {
		if r.part[v] == side && r.local[v] == graph.None && arcs > 0 && taken+r.g.Weight[v] <= weight && !r.fixed(v) {
			r.local[v], nodes = 0, append(nodes, v)
			taken, arcs = taken+r.g.Weight[v], arcs-int(r.g.Degree(v))
		}
	}
	if weight <= 0 {
		return nil, 0
	}
	for _, v := range r.listed {
		take(v)
	}
	for i := 0; i < len(nodes) && arcs > 0; i++ {
		heads, _ := r.g.Arcs(nodes[i])
		for _, u := range heads {
			take(u)
		}
	}
	return nodes, taken
}

// add ties the corridor's node i to the terminal of a side.
func (c *corridor) add(i graph.Node, side int32, capacity float64) {
	switch {
	case capacity == 0:
	case side == 0:
		c.AddSource(i, capacity)
	default:
		c.AddSink(i, capacity)
	}
}

// reach is the flow's name for the nodes that a side's terminal reaches.
var reach = [2]maxflow.Side{maxflow.Source, maxflow.Sink}

// tightest returns the parts of the corridor's nodes in the minimum cut that
// gives a side the least.
func (c *corridor) tightest(side int32) []int32 {
	part := c.Cut(reach[side])
	for i := range part {
		part[i] ^= 1 - side
	}
	return part
}

// apply moves the corridor's nodes to these parts if that improves the score.
func (r *Refiner) apply(c *corridor, part []int32) bool {
	before := r.Score()
	r.linked = false
	for i, v := range c.nodes {
		if r.part[v] != part[i] {
			r.try(v, part[i])
		}
	}
	r.link()
	better := r.count[0] > 0 && r.count[1] > 0 && r.Score().Better(before)
	if better {
		r.undo(len(r.moves))
	} else {
		r.linked = false
		r.undo(0)
		r.link()
	}
	return better
}
