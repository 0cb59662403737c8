package graph

// Induced returns the subgraph on nodes, in which nodes[i] is node i. local is
// scratch space, None for every node of g before and after.
func (g *Graph) Induced(nodes []Node, local []Node) *Graph {
	for i, v := range nodes {
		local[v] = Node(i)
	}
	sub := g.within(nodes, local, 0)
	for _, v := range nodes {
		local[v] = None
	}
	return sub
}

// Split returns the nodes of each part, and a function that makes the subgraph on them. That
// is safe for concurrent use, and does not read part.
func (g *Graph) Split(part []int32, parts int) (subgraph func(p int) *Graph, members [][]Node) {
	first, sorted := Group(part, parts)
	place, members := make([]Node, len(part)), make([][]Node, parts)
	for i, v := range sorted {
		place[v] = Node(i)
	}
	for p := range members {
		members[p] = sorted[first[p]:first[p+1]]
	}
	return func(p int) *Graph { return g.within(members[p], place, first[p]) }, members
}

// within returns the subgraph on nodes, which are those with consecutive places from first.
func (g *Graph) within(nodes, place []Node, first Node) *Graph {
	arcs := 0
	for _, v := range nodes {
		arcs += int(g.Degree(v))
	}
	sub := &Graph{Start: make([]Arc, len(nodes)+1), Weight: make([]float64, len(nodes)), Marks: g.induced(nodes)}
	head, capacity, used := make([]Node, arcs+1), make([]float64, arcs+1), Arc(0)
	for i, v := range nodes {
		heads, caps := g.Arcs(v)
		for j, u := range heads {
			if head[used], capacity[used] = place[u]-first, caps[j]; uint32(place[u]-first) < uint32(len(nodes)) {
				used++
			}
		}
		sub.Start[i+1], sub.Weight[i] = used, g.Weight[v]
	}
	sub.Head, sub.Cap = head[:used], CapacitiesOf(capacity[:used])
	return sub
}
