package graph

import "github.com/cutsql/cutsql/algorithms/internal/par"

const (
	parallelArcs = 1 << 14 // from this size, a contraction is worth sharing out
	blockArcs    = 1 << 15 // a core's size is not known ahead, so its arcs gather in blocks
)

// block is a run of whole rows of a core.
type block struct {
	head []Node
	cap  []float64
}

// Contract merges the nodes of each cluster, summing weights and capacities.
// cluster maps each node to a number below count. It takes O(n + m), and the
// result does not depend on the pool's size.
func (g *Graph) Contract(cluster []Node, count int, pool *par.Pool) *Graph {
	c := contraction{g: g, cluster: cluster, core: &Graph{Start: make([]Arc, count+1), Weight: make([]float64, count)}}
	c.first, c.members = Group(cluster, count)
	shares := 1
	if len(g.Head) >= parallelArcs {
		shares = min(pool.Threads(), 16)
	}
	bounds, arcs := c.share(shares)
	blocks := make([][]block, shares)
	pool.Each(shares, func(s int) { blocks[s] = c.gather(bounds[s], bounds[s+1], arcs) })
	core := c.core
	core.Marks = g.contract(cluster, count)
	for v := range count {
		core.Start[v+1] += core.Start[v]
	}
	core.Head, core.Cap = make([]Node, core.Start[count]), make([]float64, core.Start[count])
	pool.Each(shares, func(s int) {
		at := int(core.Start[bounds[s]])
		for _, b := range blocks[s] {
			copy(core.Head[at:], b.head)
			at += copy(core.Cap[at:], b.cap)
		}
	})
	return core
}

// Group sorts nodes by label: those of label l are members[first[l]:first[l+1]].
func Group(label []int32, count int) (first []int32, members []Node) {
	first = make([]int32, count+2)
	for _, l := range label {
		first[l+2]++
	}
	for l := range count {
		first[l+2] += first[l+1]
	}
	members = make([]Node, len(label))
	for v, l := range label {
		members[first[l+1]] = Node(v)
		first[l+1]++
	}
	return first[:count+1], members
}

type contraction struct {
	g, core                 *Graph
	cluster, first, members []Node
}

// share splits the clusters into runs with about as many arcs each, and returns
// the arcs of each cluster.
func (c *contraction) share(shares int) (bounds []Node, arcs []int32) {
	arcs = make([]int32, c.core.Nodes())
	for v, own := range c.cluster {
		arcs[own] += c.g.Degree(Node(v))
		c.core.Weight[own] += c.g.Weight[v]
	}
	bounds = Filled(shares+1, Node(len(arcs)))
	sum, s := 0, 0
	for own, n := range arcs {
		for ; s < shares && sum*shares >= s*len(c.g.Head); s++ {
			bounds[s] = Node(own)
		}
		sum += int(n)
	}
	return bounds, arcs
}

// gather lists the arcs of the clusters from..to-1, and leaves their degrees in Start.
func (c *contraction) gather(from, to Node, arcs []int32) (blocks []block) {
	// A cluster's arcs are first copied out with the clusters at their heads. The
	// loads then overlap, where merging at once would wait for each in turn.
	var rowHead []Node
	var rowCap []float64
	var open block
	var out, base Arc                    // base counts the arcs in closed blocks
	place := make([]Arc, c.core.Nodes()) // 1 + base + where a neighbour was last listed
	for own := from; own < to; {
		end, batch := own, 0
		for ; end < to && batch < 1024; end++ {
			batch += int(arcs[end])
		}
		if len(rowHead) < batch {
			rowHead, rowCap = make([]Node, 2*batch), make([]float64, 2*batch)
		}
		c.expand(c.members[c.first[own]:c.first[end]], rowHead, rowCap)
		if int(out)+batch >= len(open.head) {
			blocks, base = append(blocks, block{open.head[:out], open.cap[:out]}), base+out
			size := max(batch, min(blockArcs, len(c.g.Head))) + 1
			open, out = block{make([]Node, size), make([]float64, size)}, 0
		}
		for next := int32(0); own < end; own++ {
			row, n := out, arcs[own]
			// Arcs inside the cluster go to the block's last slot, which is never used.
			place[own] = base + Arc(len(open.head))
			out = merge(rowHead[next:next+n], rowCap[next:next+n], place, open, base, out)
			c.core.Start[own+1], place[own], next = out-row, 0, next+n
		}
	}
	return append(blocks, block{open.head[:out], open.cap[:out]})
}

func (c *contraction) expand(nodes, head []Node, capacity []float64) {
	g, cluster, at := c.g, c.cluster, 0
	for _, v := range nodes {
		for a, end := g.Start[v], g.Start[v+1]; a < end; a++ {
			head[at], capacity[at] = g.Head[a], g.Cap[a]
			at++
		}
	}
	for i, u := range head[:at] {
		head[i] = cluster[u]
	}
}

// merge appends a row to the block, summing arcs with one head. It has no
// branches, since whether a head is new cannot be predicted.
func merge(head []Node, capacity []float64, place []Arc, b block, base, out Arc) Arc {
	row := out
	for i, d := range head {
		at := place[d] - 1 - base
		fresh := (at - row) >> 31 // all ones if d is not in this row yet
		at += (out - at) & fresh
		out -= fresh
		b.head[at], place[d] = d, at+1+base
		b.cap[at] += capacity[i]
	}
	return out
}
