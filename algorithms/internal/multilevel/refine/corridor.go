package refine

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
)

// corridor is a flow problem on the nodes near the cut between two parts (Sanders and Schulz).
// The rest of the first is the source and the rest of the second the sink, so each of its
// cuts is a cut of the graph with the same capacity, but for a constant.
type corridor struct {
	maxflow.Network
	parts   [2]int32
	nodes   []graph.Node // from deep in side 0, through the cut, to deep in side 1
	outside [2]float64   // the weight of each side that lies beyond it
	fixed   float64      // the capacity of the cut that lies beyond it

	sub    graph.Graph
	caps   []float64
	beyond [][2]float64 // each node's capacity to the terminals
}

// prepareCorridors lists the boundary in random order, and makes room to number nodes.
func (r *Refiner) prepareCorridors() {
	if len(r.local) < r.g.Nodes() {
		r.local = make([]graph.Node, r.g.Nodes())
	}
	r.listBoundary()
	r.random.Shuffle(r.listed)
}

// open takes, from each of two parts, the nodes nearest the seeds: up to the given weight,
// and up to the given number of arcs. Corridors with no part in common may open at once.
func (c *corridor) open(r *Refiner, parts [2]int32, seeds []graph.Node, weight [2]float64, arcs int) {
	c.parts, c.nodes = parts, c.nodes[:0]
	for side, p := range parts {
		if c.outside[side] = r.weight[p] - c.take(r, p, seeds, weight[side], arcs); side == 0 {
			slices.Reverse(c.nodes)
		}
	}
	for i, v := range c.nodes {
		r.local[v] = graph.Node(i + 1)
	}
	start, head, caps, crossing := append(c.sub.Start[:0], 0), c.sub.Head[:0], c.caps[:0], 0.0
	c.beyond = graph.Zeroed(c.beyond, len(c.nodes))
	for i, v := range c.nodes {
		heads, capacity := r.g.Arcs(v)
		for j, u := range heads {
			p, share := r.part[u], 1.0
			if p != parts[0] && p != parts[1] {
				continue
			}
			if r.local[u] == 0 {
				c.beyond[i][c.sideOf(p)] += capacity[j]
			} else {
				head, caps, share = append(head, r.local[u]-1), append(caps, capacity[j]), 0.5
			}
			if p != r.part[v] {
				crossing += share * capacity[j]
			}
		}
		start = append(start, graph.Arc(len(head)))
	}
	for _, v := range c.nodes {
		r.local[v] = 0
	}
	c.sub, c.caps, c.fixed = graph.Graph{Start: start, Head: head, Cap: graph.CapacitiesOf(caps)}, caps, max(0, r.capacity-crossing)
	c.Load(&c.sub)
	for i, b := range c.beyond {
		c.add(graph.Node(i), 0, b[0])
		c.add(graph.Node(i), 1, b[1])
	}
}

func (c *corridor) sideOf(part int32) int32 {
	if part == c.parts[1] {
		return 1
	}
	return 0
}

// take searches one part breadth first from the seeds, marks the nodes that it
// takes in local, and returns their weight.
func (c *corridor) take(r *Refiner, part int32, seeds []graph.Node, weight float64, arcs int) (taken float64) {
	offer := func(nodes []graph.Node) {
		for _, v := range nodes {
			if r.part[v] == part && r.local[v] == 0 && arcs > 0 && taken+r.g.Weight[v] <= weight && !r.fixed(v) {
				r.local[v], c.nodes = 1, append(c.nodes, v)
				taken, arcs = taken+r.g.Weight[v], arcs-int(r.g.Degree(v))
			}
		}
	}
	if weight <= 0 {
		return 0
	}
	next := len(c.nodes)
	for offer(seeds); next < len(c.nodes) && arcs > 0; next++ {
		heads, _ := r.g.Arcs(c.nodes[next])
		offer(heads)
	}
	return taken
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

// tightest returns the moves to the minimum cut that gives a side the least.
func (c *corridor) tightest(r *Refiner, side int32) (moves []move) {
	for i, v := range c.nodes {
		to := c.parts[1-side]
		if c.Side(graph.Node(i)) == reach[side] {
			to = c.parts[side]
		}
		if r.part[v] != to {
			moves = append(moves, move{v, to})
		}
	}
	return moves
}

// apply makes moves between two parts, if that improves the score.
func (r *Refiner) apply(moves []move) bool {
	if len(moves) == 0 {
		return false
	}
	before, parts := r.Score(), [2]int32{r.part[moves[0].node], moves[0].part}
	r.linked = false
	for _, m := range moves {
		r.try(m.node, m.part)
	}
	r.link()
	better := r.count[parts[0]] > 0 && r.count[parts[1]] > 0 && r.Score().Better(before)
	if better {
		r.undo(len(r.moves))
	} else {
		r.linked = false
		r.undo(0)
		r.link()
	}
	return better
}
