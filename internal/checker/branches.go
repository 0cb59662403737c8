package checker

import (
	"math"
	"slices"
)

const largest = 1 << 60 // that a sum of scaled capacities, or of prices, may be

// cases checks a branch and bound over the cuts of two sides, in whole numbers.
type cases struct {
	r      *reader
	scale  int64      // of capacities
	total  int64      // of the weights
	ruling [][2]int64 // weights of a side, each with the scaled capacity that it needs

	network         // with one group contracted
	cluster []int32 // for each input node, its node there
	weight  []int64
	side    []int32 // 0, 1 or none
}

// branches reads a target, disjoint groups of edges, and for each group the cases of the
// cuts that miss it. A cut that meets every group is too heavy to beat the target.
func (in *instance) branches(r *reader) float64 {
	scale, target := int64(r.upTo(largest)), int64(r.upTo(largest))
	weight, most := total(in.mass).high, float64(scale)
	if in.isRatio() {
		most = weight
	}
	if !in.whole || !allWhole(in.mass) || scale == 0 || weight < 1 || weight > 1<<50 ||
		max(1, total(in.volumes()).high)*max(float64(scale), 1<<7) > largest || float64(target)*most > 2*largest {
		r.fail("needs whole numbers that fit in 64 bits")
		return 0
	}
	c := cases{r: r, scale: scale, total: int64(weight)}
	bound := below(float64(target)) // raised again later, if it is a capacity
	if in.isRatio() {
		// The capacity that a side needs rises with its weight up to half, and then falls.
		lightest := min(max(1, int64(in.minSide)), c.total/2)
		c.ruling = [][2]int64{{c.total - c.total/2, target * (c.total / 2)}, {c.total - lightest, target * lightest}}
		bound = below(bound / above(float64(scale)))
	} else {
		c.ruling = [][2]int64{{int64(min(in.Limit, weight)), (target-1)*scale + 1}}
	}
	groups := make([][]Edge, r.upTo(uint64(in.edges)))
	edges := in.edgeList()
	for e := 0; e < len(edges) && len(groups) > 0; e++ {
		if i := r.upTo(uint64(len(groups))); i > 0 {
			groups[i-1] = append(groups[i-1], edges[e])
		}
	}
	if len(groups) == 0 {
		groups = [][]Edge{nil}
	} else if int64(len(groups))*scale < c.ruling[0][1] {
		r.fail("has too few groups")
	}
	for i := 0; i < len(groups) && r.ok(); i++ {
		c.contract(in.mass, slices.Clone(edges), groups[i])
		c.side[c.cluster[r.step(0, in.n)]] = 0 // the sides are alike
		c.close()
	}
	return bound
}

func (c *cases) contract(mass []float64, edges, group []Edge) {
	n := len(mass)
	c.cluster, c.weight, c.side = make([]int32, n), make([]int64, n), slices.Repeat([]int32{none}, n)
	for v := range c.cluster {
		c.cluster[v] = int32(v)
	}
	find := func(v int32) int32 {
		for ; c.cluster[v] != v; v = c.cluster[v] {
			c.cluster[v] = c.cluster[c.cluster[v]]
		}
		return v
	}
	for _, e := range group {
		a, b := find(e.Src), find(e.Dst)
		c.cluster[a] = b
	}
	for v, m := range mass {
		own := find(int32(v))
		c.cluster[v], c.weight[own] = own, c.weight[own]+int64(m)
	}
	for i, e := range edges {
		edges[i].Src, edges[i].Dst = c.cluster[e.Src], c.cluster[e.Dst]
	}
	c.network, _ = newNetwork(n, edges, false) // which are in range
}

// close reads a case. It either splits on a node, or names a side and a price: that side's
// scaled capacity + price · weight is at least a flow, and so its capacity is enough.
func (c *cases) close() {
	tag := int32(c.r.upTo(3))
	if tag < 2 {
		price, wanted := int64(c.r.upTo(uint64(largest/c.total))), int64(0)
		for _, rule := range c.ruling {
			wanted = max(wanted, rule[1]+price*rule[0])
		}
		if c.r.ok() && !c.flows(tag, price, wanted) {
			c.r.fail("has a case that its flow does not close")
		}
		return
	}
	v := c.cluster[c.r.step(0, len(c.cluster))]
	if c.side[v] != none {
		c.r.fail("splits twice on a node")
		return
	}
	for _, c.side[v] = range []int32{tag - 2, 3 - tag} {
		c.close()
	}
	c.side[v] = none
}

// flows reports whether so much can reach the nodes fixed on one side, when each node
// supplies the price of its weight, and those fixed on the other side any amount. It is
// push-relabel, in sweeps down the levels of a breadth-first search.
func (c *cases) flows(into int32, price, wanted int64) bool {
	flow, excess := make([]int64, c.edges), make([]int64, len(c.side)) // flow is towards the higher node
	sign := func(v int32, a arc) int64 { return int64(min(1, max(-1, a.head-v))) }
	push := func(v int32, a arc, most int64) {
		amount := min(most, int64(a.capacity)*c.scale-sign(v, a)*flow[a.edge])
		flow[a.edge] += sign(v, a) * amount
		excess[v], excess[a.head] = excess[v]-amount, excess[a.head]+amount
	}
	var sinks []int32
	for v, side := range c.side {
		if excess[v] += price * c.weight[v]; side == into {
			sinks = append(sinks, int32(v))
		}
		for _, a := range c.arcs[v] {
			if side == 1-into && c.side[a.head] != side {
				push(int32(v), a, math.MaxInt64)
			}
		}
	}
	for level, order, moving := make([]int32, len(c.side)), sinks, true; moving; clear(level) {
		arrived := int64(0)
		for _, v := range sinks {
			arrived, level[v] = arrived+excess[v], 1
		}
		if arrived >= wanted {
			return true
		}
		order, moving = order[:len(sinks)], false
		for i := 0; i < len(order); i++ {
			v := order[i]
			for _, a := range c.arcs[v] {
				if level[a.head] == 0 && c.side[a.head] == none && int64(a.capacity)*c.scale+sign(v, a)*flow[a.edge] > 0 {
					order, level[a.head], moving = append(order, a.head), level[v]+1, moving || excess[a.head] > 0
				}
			}
		}
		for _, v := range slices.Backward(order[len(sinks):]) {
			for _, a := range c.arcs[v] {
				if excess[v] > 0 && level[a.head] == level[v]-1 {
					push(v, a, excess[v])
				}
			}
		}
	}
	return false
}
