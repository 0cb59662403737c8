package checker

import "math"

const longest = 127

// shortestPaths reads a length for each edge among the nodes. It returns a function that
// reads a root, and moves what the nodes hold there. A node's parent is on a shortest path
// to the root: the nearest such neighbour, and of those the lowest.
func (p *packing) shortestPaths(nodes []int32, whole float64) func(held []span, share span) {
	arcs, length := p.within(nodes), make([]uint8, p.edges)
	for i := range arcs {
		for _, a := range arcs[i] {
			if int(a.head) > i {
				length[a.edge] = max(1, uint8(p.r.upTo(longest)))
			}
		}
	}
	distance, up := make([]int, len(nodes)), make([]arc, len(nodes))
	var order []int32
	var buckets [longest + 1][]int32 // Dial's queue
	return func(held []span, share span) {
		for i := range distance {
			distance[i] = math.MaxInt
		}
		root := p.r.step(0, len(nodes))
		distance[root], buckets[0], order = 0, append(buckets[0], root), order[:0]
		for d, waiting := 0, 1; waiting > 0; d++ {
			for _, v := range buckets[d&longest] {
				if waiting--; distance[v] != d {
					continue
				}
				order = append(order, v)
				for _, a := range arcs[v] {
					if u, via := a.head, d+int(length[a.edge]); via < distance[u] {
						distance[u], up[u] = via, arc{head: v, edge: a.edge}
						buckets[via&longest], waiting = append(buckets[via&longest], u), waiting+1
					} else if via == distance[u] && distance[up[u].head] == d && v < up[u].head {
						up[u] = arc{head: v, edge: a.edge}
					}
				}
			}
			buckets[d&longest] = buckets[d&longest][:0]
		}
		if len(order) < len(nodes) {
			p.r.fail("leaves mass short of its root")
		}
		for i := len(order) - 1; i > 0; i-- {
			v := order[i]
			p.charge(up[v].edge, held[v], whole, share.high)
			held[up[v].head] = held[up[v].head].plus(held[v])
		}
	}
}
