package tree

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

const (
	meanShift       = 2.5 // in typical distances from a node to its nearest neighbour
	maxShift        = 12  // in mean shifts; longer shifts are clipped
	bucketsPerShift = 8   // buckets of the queue for each mean shift
)

// LowStretch returns a spanning forest of g, one tree for each component, in
// which the ends of a typical edge are not much further apart than in g. length
// has a positive, finite entry for each arc, the same in both directions; nil
// means 1/capacity. It takes O(m) for each of O(log n) expected rounds, and the
// graph shrinks with each.
//
// It stands in for Theorem 5.3 and Lemma 5.4, without their worst-case bound: as
// Alon, Karp, Peleg and West do, it finds clusters of low diameter, keeps their
// shortest-path trees and contracts them. The clusters are those of Miller, Peng and Xu.
func LowStretch(g *graph.Graph, length []float64, random *rng.Stream) *Forest {
	if length == nil {
		length = make([]float64, len(g.Head))
		for a, c := range g.Cap.All() {
			length[a] = 1 / c
		}
	}
	m := &metric{start: g.Start, head: g.Head, length: length}
	edges := make([][2]graph.Node, 0, g.Nodes())
	for len(m.head) > 0 {
		clusters := m.decompose(random)
		for _, a := range clusters.entry {
			if a.arc != graph.None {
				edges = append(edges, m.origin(a.from, a.arc))
			}
		}
		m = m.contract(clusters)
	}
	return Spanning(g.Nodes(), edges)
}

// metric is a graph with lengths, whose arcs remember the input edges they stand for.
type metric struct {
	start  []graph.Arc
	head   []graph.Node
	length []float64
	ends   [][2]graph.Node // nil in the input graph
}

func (m *metric) origin(v graph.Node, a graph.Arc) [2]graph.Node {
	if m.ends == nil {
		return [2]graph.Node{v, m.head[a]}
	}
	return m.ends[a]
}

// clustering is a partition into shortest-path trees.
type clustering struct {
	cluster []int32   // graph.None while a node is unreached
	depth   []float64 // the distance from the cluster's centre
	entry   []entry
	count   int32
}

// entry is the arc by which a cluster reached a node, graph.None at a centre.
type entry struct {
	from graph.Node
	arc  graph.Arc
}

// scale is the median distance from a node to its nearest neighbour, sampled.
func (m *metric) scale(random *rng.Stream) float64 {
	n := len(m.start) - 1
	nearest := make([]float64, 0, 33)
	for len(nearest) < min(n, cap(nearest)) {
		if v := random.Intn(n); m.start[v] < m.start[v+1] {
			nearest = append(nearest, slices.Min(m.length[m.start[v]:m.start[v+1]]))
		}
	}
	slices.Sort(nearest)
	return nearest[len(nearest)/2]
}

// decompose is Miller, Peng and Xu's low-diameter decomposition: Dijkstra's algorithm
// from all nodes at once, each with an exponentially distributed head start. A bucket
// queue (Dial) makes it O(n + m).
func (m *metric) decompose(random *rng.Stream) *clustering {
	n := len(m.start) - 1
	clusters := &clustering{cluster: graph.Filled[int32](n, graph.None), depth: make([]float64, n), entry: make([]entry, n)}
	bucketsPerUnit := bucketsPerShift / (meanShift * m.scale(random))
	var buckets [maxShift*bucketsPerShift + 1][]graph.Node
	arrival := make([]float64, n)
	for v := range graph.Node(n) {
		arrival[v], clusters.entry[v] = bucketsPerShift*math.Max(0, maxShift-random.Exp()), entry{v, graph.None}
		buckets[int(arrival[v])] = append(buckets[int(arrival[v])], v)
	}
	for bucket := range buckets {
		for i := 0; i < len(buckets[bucket]); i++ {
			v := buckets[bucket][i]
			if clusters.cluster[v] != graph.None {
				continue
			}
			if e := clusters.entry[v]; e.arc == graph.None {
				clusters.cluster[v] = clusters.count
				clusters.count++
			} else {
				clusters.cluster[v], clusters.depth[v] = clusters.cluster[e.from], clusters.depth[e.from]+m.length[e.arc]
			}
			for a := m.start[v]; a < m.start[v+1]; a++ {
				u, at := m.head[a], arrival[v]+m.length[a]*bucketsPerUnit
				if at < arrival[u] && clusters.cluster[u] == graph.None {
					arrival[u], clusters.entry[u] = at, entry{v, a}
					buckets[int(at)] = append(buckets[int(at)], u)
				}
			}
		}
	}
	return clusters
}

// contract makes each cluster a node. Of the arcs between two clusters it keeps the
// one on the shortest path from centre to centre, at the length of that path.
func (m *metric) contract(clusters *clustering) *metric {
	count := graph.Renumber(clusters.cluster, int(clusters.count)) // keeps the input's locality
	first, members := graph.Group(clusters.cluster, count)
	room := len(m.head) / 3
	next := &metric{
		start: make([]graph.Arc, count+1), head: make([]graph.Node, 0, room),
		length: make([]float64, 0, room), ends: make([][2]graph.Node, 0, room),
	}
	place := make([]graph.Arc, count) // 1 + where a neighbour was last listed
	for c := range int32(count) {
		for _, v := range members[first[c]:first[c+1]] {
			for a := m.start[v]; a < m.start[v+1]; a++ {
				u := m.head[a]
				d := clusters.cluster[u]
				if d == c {
					continue
				}
				distance := clusters.depth[v] + clusters.depth[u] + m.length[a]
				if at := place[d] - 1; at < next.start[c] {
					next.head, next.length = append(next.head, d), append(next.length, distance)
					next.ends = append(next.ends, m.origin(v, a))
					place[d] = graph.Arc(len(next.head))
				} else if distance < next.length[at] {
					next.length[at], next.ends[at] = distance, m.origin(v, a)
				}
			}
		}
		next.start[c+1] = graph.Arc(len(next.head))
	}
	return next
}
