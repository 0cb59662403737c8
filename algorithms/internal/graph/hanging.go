package graph

// Hanging finds the pieces that weigh less than limit and touch the rest of the graph
// at one cut vertex. It returns a forest that leads from each node of such a piece
// to that vertex, with None for all other nodes.
//
// This is Hopcroft and Tarjan's depth-first search, in O(n + m). It starts at each
// component's node of highest degree, and misses the pieces that hold that node.
func (g *Graph) Hanging(limit float64) (parent []Node) {
	n := g.Nodes()
	component, count := g.Components(nil)
	roots := Filled[Node](count, None)
	for v, c := range component {
		if roots[c] == None || g.Degree(Node(v)) > g.Degree(roots[c]) {
			roots[c] = Node(v)
		}
	}
	parent = Filled[Node](n, None)
	place, low := make([]int32, n), make([]int32, n) // place is 1 + the index in order
	next, below := append([]Arc(nil), g.Start...), append([]float64(nil), g.Weight...)
	order := make([]Node, 0, n)
	for _, v := range roots {
		for v != None {
			if place[v] == 0 {
				order = append(order, v)
				place[v], low[v] = int32(len(order)), int32(len(order))
			}
			if next[v] == g.Start[v+1] {
				if up := parent[v]; up != None {
					low[up], below[up] = min(low[up], low[v]), below[up]+below[v]
				}
				v = parent[v]
				continue
			}
			u := g.Head[next[v]]
			if next[v]++; place[u] == 0 {
				parent[u], v = v, u
			} else {
				low[v] = min(low[v], place[u])
			}
		}
	}
	for _, v := range order {
		if up := parent[v]; up != None && parent[up] == None && (low[v] < place[up] || below[v] >= limit) {
			parent[v] = None
		}
	}
	return parent
}
