package branch

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// A certificate lists a closed case as its priced side, and a split as this plus the
// side that its node takes first.
const splitTag = 2

// cases is the search tree for a graph in which one group's edges are contracted.
type cases struct {
	*Prover
	drain
	cluster []graph.Node // for each input node, its node here
	member  []graph.Node // and for each node here, an input node
	volume  []float64

	heavy []bool // the last side that was above the limit
}

func newCases(p *Prover, uncut graph.Sets) *cases {
	cluster, n := uncut.Labels()
	g := p.g.Contract(cluster, n, nil)
	c := &cases{Prover: p, cluster: cluster, member: make([]graph.Node, n), volume: g.Volumes(), heavy: make([]bool, n)}
	c.drain = drain{
		g: g, twin: g.Twins(), capacity: make([]int64, len(g.Head)), weight: make([]int64, n), side: graph.Filled[int8](n, free),
		room: make([]int64, len(g.Head)), excess: make([]int64, n), level: graph.Filled[int32](n, graph.None), work: &p.Work,
		halted: func() bool { return p.Work <= 0 || p.pool.Stopped() },
	}
	for a, capacity := range g.Cap.All() {
		c.capacity[a] = int64(capacity) * p.scale
	}
	for v, own := range cluster {
		c.member[own] = graph.Node(v)
		c.weight[own] += int64(p.g.Weight[v])
	}
	p.Work -= 8 * len(p.g.Head)
	return c
}

// closeAll fixes one node, as the sides are alike, and reports whether all cases close.
// They are this share of the attempt.
func (c *cases) closeAll(share float64) bool {
	first := slices.Index(c.volume, slices.Max(c.volume))
	c.side[first] = 0
	c.record.Step(c.member[first])
	c.restart(0)
	return c.close(share)
}

// close takes the case at hand, from the flow at hand.
func (c *cases) close(share float64) bool {
	if !c.hopeful() {
		return false
	}
	if c.price == 0 {
		for v := range c.heavy {
			c.heavy[v] = true
		}
	}
	closed := c.bound()
	if !closed && c.price == 0 && slices.Contains(c.side, 1-c.into) {
		// This side is light at no price, so the other may be the heavy one.
		for _, v := range c.order {
			c.heavy[v] = false
		}
		c.restart(1 - c.into)
		closed = c.bound()
	}
	if closed {
		c.record.Int(int(c.into))
		c.record.Int(int(c.price))
		c.settled += share
		return true
	}
	v, into := c.choose(), c.into
	if v == graph.None {
		return false
	}
	c.record.Int(splitTag + int(into))
	c.record.Step(c.member[v])
	// A further sink leaves the flow valid.
	if c.side[v] = into; !c.close(share / 2) {
		return false
	}
	c.side[v] = 1 - into
	c.restart(into)
	closed = c.close(share / 2)
	c.side[v] = free
	return closed
}

// bound reports whether some price closes the case. Dinkelbach's method raises the price
// until it does, or the cheapest side is too light for a higher price to help.
func (c *cases) bound() bool {
	for {
		wanted := c.wanted(c.price)
		if c.reaches(wanted) {
			return true
		}
		if c.halted() {
			return false
		}
		weight := int64(0)
		for _, v := range c.order {
			weight += c.weight[v]
		}
		if objective := c.objective(c.value-c.price*weight, weight); objective < c.target {
			c.target = objective
			c.keepCut()
			continue
		}
		limit, _ := c.binding(c.price)
		if weight <= limit {
			return false
		}
		clear(c.heavy)
		for _, v := range c.order {
			c.heavy[v] = true
		}
		price := c.price + (wanted-c.value-1)/(weight-limit) + 1
		if c.ratio && c.price < c.target {
			price = min(price, c.target) // where another weight starts to bind
		}
		if price > largest/c.total {
			return false
		}
		c.raisePrice(price)
	}
}

func (c *cases) keepCut() {
	part := make([]int32, len(c.cluster))
	for v, own := range c.cluster {
		if c.level[own] != graph.None {
			part[v] = 1
		}
	}
	c.Better = part
}

// choose returns the free node to split on, if there is one. It has much capacity, and is
// best between the heavy side and the light one, since each case then rules out one of
// those. Hubs must lie apart as well, which the paths of a group do anyway.
func (c *cases) choose() graph.Node {
	const elsewhere = 0.1 // what a node counts for that is not between the two
	chosen, most := graph.Node(graph.None), 0.0
	var distance []int32
	if !c.grouped {
		distance = c.distances()
	}
	for v, side := range c.side {
		score := c.volume[v] + 1
		if !c.heavy[v] || c.level[v] != graph.None {
			score *= elsewhere
		}
		if distance != nil {
			score *= math.Sqrt(float64(max(1, distance[v]-1)))
		}
		if side == free && score > most {
			chosen, most = graph.Node(v), score
		}
	}
	return chosen
}

// distances counts the nodes on the way from each node to a fixed one, or is 0.
func (c *cases) distances() []int32 {
	g, distance := c.drain.g, make([]int32, len(c.side))
	queue := make([]graph.Node, 0, len(distance))
	for v, side := range c.side {
		if side != free {
			queue, distance[v] = append(queue, graph.Node(v)), 1
		}
	}
	for i := 0; i < len(queue); i++ {
		heads, _ := g.Arcs(queue[i])
		for _, u := range heads {
			if distance[u] == 0 {
				queue, distance[u] = append(queue, u), distance[queue[i]]+1
			}
		}
	}
	c.Work -= len(g.Head) + 4*len(queue)
	return distance
}
