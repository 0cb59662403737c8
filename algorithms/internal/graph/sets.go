package graph

// Sets is a union-find structure over nodes, with path halving: O(log n) amortised
// for each operation.
type Sets []Node

// NewSets returns n sets of one node each.
func NewSets(n int) Sets {
	s := make(Sets, n)
	for v := range s {
		s[v] = Node(v)
	}
	return s
}

// Find returns the node that stands for the set of v.
func (s Sets) Find(v Node) Node {
	for s[v] != v {
		s[v] = s[s[v]]
		v = s[v]
	}
	return v
}

// Union joins the sets of a and b, and reports whether they were apart.
func (s Sets) Union(a, b Node) bool {
	a, b = s.Find(a), s.Find(b)
	s[max(a, b)] = min(a, b)
	return a != b
}

// Labels numbers the sets from 0, in the order of their first nodes.
func (s Sets) Labels() (label []int32, count int) {
	label = make([]int32, len(s))
	for v := range label {
		label[v] = s.Find(Node(v))
	}
	return label, Renumber(label, len(s))
}

// Renumber replaces labels below limit by 0, 1, ... in order of first
// appearance, and returns how many differ.
func Renumber(label []int32, limit int) int {
	next := make([]int32, limit)
	var count int32
	for v, l := range label {
		if next[l] == 0 {
			count++
			next[l] = count
		}
		label[v] = next[l] - 1
	}
	return int(count)
}
