package graph

// Marks are what a partition's constraints say of each node. Any may be nil.
// Contract and Induced hand them on.
type Marks struct {
	More  [][]float64 // further weights
	Fixed []int32     // the part that a node must be in, or None
	Home  []int32     // the part that a node starts in, or None
}

// Marked returns the same graph with other marks.
func (g *Graph) Marked(marks Marks) *Graph {
	marked := *g
	marked.Marks = marks
	return &marked
}

// Pinned reports whether some nodes may be tied to a part.
func (m Marks) Pinned() bool { return m.Fixed != nil || m.Home != nil }

// contract sums the weights of each cluster. Its nodes must not name two parts.
func (m Marks) contract(cluster []Node, count int) (coarse Marks) {
	for _, weight := range m.More {
		coarse.More = append(coarse.More, PartWeights(weight, cluster, count))
	}
	shared := func(part []int32) []int32 {
		if part == nil {
			return nil
		}
		named := Filled[int32](count, None)
		for v, c := range cluster {
			named[c] = max(named[c], part[v])
		}
		return named
	}
	coarse.Fixed, coarse.Home = shared(m.Fixed), shared(m.Home)
	return coarse
}

func (m Marks) induced(nodes []Node) Marks {
	sub := Marks{Fixed: Pick(m.Fixed, nodes), Home: Pick(m.Home, nodes)}
	for _, weight := range m.More {
		sub.More = append(sub.More, Pick(weight, nodes))
	}
	return sub
}

// Pick returns the values at the given places, or nil if values is nil.
func Pick[T int32 | float64](values []T, places []int32) []T {
	if values == nil {
		return nil
	}
	picked := make([]T, len(places))
	for i, at := range places {
		picked[i] = values[at]
	}
	return picked
}
