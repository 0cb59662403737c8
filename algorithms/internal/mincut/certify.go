package mincut

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/certificate"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

const (
	exactUpTo = 1 << 29 // a cut of whole capacities up to this size is proven to the unit
	unitBits  = 59      // otherwise, the bits of the minimum cut that the whole numbers hold
)

// certifier repeats the sweep of flows.go on the whole graph and in whole numbers, so
// that a checker needs neither the lemmas behind the contractions nor any rounding.
type certifier struct {
	g        *graph.Graph
	twin     []graph.Arc
	room     []int64     // for each arc, what its tail can still receive over it
	spent    []graph.Arc // for each node, the arcs before this one bring nothing from the source
	inSource []bool
	record   certificate.Record

	reached []graph.Node // the last search, from the target outwards
	toward  []graph.Arc  // the arc by which it reached each node, or graph.None
}

// certify proves that no cut of a connected graph is lighter than least, or falls short
// of it by the rounding that made least. It takes one breadth-first search for each path.
func certify(g *graph.Graph, least float64) []byte {
	_, exponent := math.Frexp(least)
	exact := least <= exactUpTo && graph.Whole(g.Cap.Occurring())
	if exponent -= unitBits; exact {
		exponent = 0
	}
	n, bound := g.Nodes(), int64(math.Ldexp(least, -exponent))
	c := certifier{
		g: g, twin: g.Twins(), room: make([]int64, len(g.Head)), spent: slices.Clone(g.Start),
		inSource: make([]bool, n), toward: graph.Filled[graph.Arc](n, graph.None),
	}
	for a, capacity := range g.Cap.All() {
		c.room[a] = int64(min(math.Ldexp(capacity, -exponent), float64(bound)))
	}
	if !exact {
		bound -= bound >> 32 // room for what rounding took from the capacities
	}
	c.record.Int(exponent + 600)
	c.record.Int(int(bound))
	supply, frontier := make([]float64, n), graph.NewHeap(n)
	for last := graph.Node(0); ; {
		c.inSource[last] = true
		for a := g.Start[last]; a < g.Start[last+1]; a++ {
			if u := g.Head[a]; !c.inSource[u] {
				supply[u] += float64(c.room[c.twin[a]])
				c.spent[u] = min(c.spent[u], c.twin[a])
				frontier.Set(u, supply[u])
			}
		}
		if frontier.Len() == 0 {
			return certificate.Seal(certificate.Sweep, certificate.Pack(c.record))
		}
		target, _ := frontier.Pop()
		c.record.Step(target - last)
		if last = target; !c.fill(target, bound) {
			return nil
		}
	}
}

// fill sends the target so much from the source, or reports false.
func (c *certifier) fill(target graph.Node, need int64) bool {
	for a := c.g.Start[target]; a < c.g.Start[target+1] && need > 0; a++ {
		if c.inSource[c.g.Head[a]] {
			need -= c.room[a]
		}
	}
	for need > 0 {
		before := need
		if need = c.search(target, need); need == before {
			return false
		}
	}
	return true
}

// search draws on the source wherever a breadth-first search meets it, and returns what
// is still needed.
func (c *certifier) search(target graph.Node, need int64) int64 {
	g := c.g
	for _, v := range c.reached {
		c.toward[v] = graph.None
	}
	c.reached = append(c.reached[:0], target)
	// Once paths have filled, much of the search is stale: start again soon.
	for i, limit := 0, g.Nodes(); i < min(limit, len(c.reached)) && need > 0; i++ {
		v := c.reached[i]
		for a := g.Start[v]; a < g.Start[v+1] && need > 0 && (v == target || c.room[c.toward[v]] > 0); a++ {
			u := g.Head[a]
			if u == target || c.toward[u] != graph.None || c.inSource[u] || c.room[a] == 0 {
				continue
			}
			c.reached, c.toward[u] = append(c.reached, u), a
			if drawn := c.draw(u, target, need); drawn > 0 {
				need, limit = need-drawn, min(limit, 2*len(c.reached))
			}
		}
	}
	return need
}

// draw sends up to need from the source through v to the target, and returns how much.
func (c *certifier) draw(v, target graph.Node, need int64) (drawn int64) {
	for ; c.spent[v] < c.g.Start[v+1]; c.spent[v]++ {
		last := c.spent[v]
		if !c.inSource[c.g.Head[last]] || c.room[last] == 0 {
			continue
		}
		path, amount := []graph.Arc{last}, min(need-drawn, c.room[last])
		for u := v; u != target && amount > 0; u = c.g.Head[c.twin[c.toward[u]]] {
			path, amount = append(path, c.toward[u]), min(amount, c.room[c.toward[u]])
		}
		if amount == 0 {
			break
		}
		c.record.Int(int(amount))
		for _, a := range slices.Backward(path) {
			c.room[a], c.room[c.twin[a]] = c.room[a]-amount, c.room[c.twin[a]]+amount
			c.record.Step(c.g.Head[a] - c.g.Head[c.twin[a]])
		}
		if drawn += amount; c.room[last] > 0 {
			break
		}
	}
	return drawn
}
