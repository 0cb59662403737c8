package jtree

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	maxClusterWeight = 6   // the most that a cluster weighs, in mean node weights
	minRatingShare   = 0.2 // a node rated below this share of the median waits for a later level
	visitRun         = 64  // nodes are visited in runs of this many, for the cache's sake
)

// Clusters returns a level whose envelope is a clustering, by one round of
// size-constrained label propagation (Meyerhenke, Sanders and Schulz). Each
// singleton joins the neighbouring cluster with the best rating: the square of the
// capacity between them over the cluster's weight. With a non-nil class, no
// cluster holds nodes of two classes. It takes O(n + m).
func Clusters(g *graph.Graph, class []int32, random *rng.Stream, pool *par.Pool) (Level, *graph.Graph) {
	n := g.Nodes()
	c := newClustering(g, class)
	c.minRating = minRatingShare * c.medianRating(random)
	for _, run := range random.Perm((n + visitRun - 1) / visitRun) {
		offset, noise := graph.Node(random.Intn(visitRun)), uint32(random.Uint64())|1
		c.prefetch(run*visitRun, min(run*visitRun+visitRun, graph.Node(n)))
		for i := range graph.Node(visitRun) {
			// An odd stride visits each node of the run once.
			if v := run*visitRun + (offset+i*27)&(visitRun-1); int(v) < n && !c.clustered[v] {
				c.joinNeighbour(v, noise)
			}
		}
	}
	if 2*c.count > n {
		c.clusterTwoHop()
	}
	cluster := make([]graph.Node, n)
	var count graph.Node
	for v, p := range c.parent {
		cluster[v] = count
		count -= p >> 31 // a centre's parent is -1
	}
	for v := range cluster {
		cluster[v] = cluster[c.node[v].centre]
	}
	return Level{Graph: g, Parent: c.parent, Cluster: cluster, hops: c.hops}, g.Contract(cluster, c.count, pool)
}

// clustering is the state of a round of label propagation.
type clustering struct {
	g          *graph.Graph
	class      []int32
	parent     []graph.Node
	node       []member
	clustered  []bool // is no singleton, and keeps its cluster
	hops       []hop
	count      int
	minRating  float64    // the least rating, over the node's weight, at which it joins a cluster
	prefetched graph.Node // keeps the compiler from dropping prefetch's reads
}

// member is a node, and the cluster around it if it is a centre.
type member struct {
	centre     graph.Node
	weight     float32 // in mean node weights
	connection float32 // scratch: the cluster's capacity to the node being placed
}

func newClustering(g *graph.Graph, class []int32) *clustering {
	n := g.Nodes()
	c := &clustering{
		g: g, class: class, parent: graph.Filled[graph.Node](n, graph.None),
		node: make([]member, n), clustered: make([]bool, n), count: n,
	}
	total, scale, least := 0.0, 0.0, 1.0
	for _, w := range g.Weight {
		total += w
	}
	if total > 0 {
		scale, least = float64(n)/total, 0.01
	}
	for v, w := range g.Weight {
		c.node[v] = member{centre: graph.Node(v), weight: float32(w*scale + least)}
	}
	return c
}

// medianRating is the median, over a few nodes, of the best rating among a
// node's neighbours over its own weight.
func (c *clustering) medianRating(random *rng.Stream) float64 {
	var best [15]float64
	for i := range best {
		v := graph.Node(random.Intn(c.g.Nodes()))
		heads, caps := c.g.Arcs(v)
		for j, u := range heads {
			best[i] = max(best[i], caps[j]*caps[j]/float64(c.node[u].weight*c.node[v].weight))
		}
	}
	slices.Sort(best[:])
	return best[len(best)/2]
}

// prefetch reads the neighbours of a run of nodes in one loop, whose cache misses overlap.
func (c *clustering) prefetch(from, to graph.Node) {
	var sum graph.Node
	for _, u := range c.g.Head[c.g.Start[from]:c.g.Start[to]] {
		sum += c.node[u].centre
	}
	c.prefetched += sum
}

func (c *clustering) join(v, neighbour graph.Node) {
	centre := c.node[neighbour].centre
	c.parent[v], c.node[v].centre = neighbour, centre
	c.node[centre].weight += c.node[v].weight
	c.clustered[v], c.clustered[centre] = true, true
	c.count--
}

// joinNeighbour packs each rating above its neighbour's number, so that the best
// is a maximum of integers and needs no branch. Noise breaks ties.
func (c *clustering) joinNeighbour(v graph.Node, noise uint32) {
	heads, caps := c.g.Arcs(v)
	if len(heads) == 0 {
		return
	}
	node, scale := c.node, 1/caps[0]
	for i, u := range heads {
		node[node[u].centre].connection += float32(caps[i] * scale)
	}
	room := maxClusterWeight + 0.1 - node[v].weight
	var best int64
	for _, u := range heads {
		centre := node[u].centre
		cluster := &node[centre]
		connection := float64(cluster.connection)
		cluster.connection = 0
		rating := int64(math.Float64bits(connection*connection/float64(cluster.weight))>>32) + int64(uint32(centre+1)*noise>>20)
		rating &^= int64(int32(math.Float32bits(room-cluster.weight)) >> 31)
		if c.class != nil && c.class[u] != c.class[v] {
			rating = 0
		}
		best = max(best, rating<<32|int64(u))
	}
	rating := math.Float64frombits(uint64(best)) * caps[0] * caps[0]
	if best>>32 != 0 && rating >= c.minRating*float64(node[v].weight) {
		c.join(v, graph.Node(best))
	}
}

// clusterTwoHop is two-hop clustering (LaSalle and others): it merges singletons
// whose heaviest edges lead to the same neighbour, and isolated nodes. A graph then
// shrinks even where a hub's cluster is full. It takes O(n + m).
func (c *clustering) clusterTwoHop() {
	n := graph.Node(c.g.Nodes())
	waiting := graph.Filled[graph.Node](int(n)+1, graph.None)
	for v := range n {
		if c.clustered[v] || c.node[v].weight > maxClusterWeight/2 {
			continue
		}
		hub := n
		heads, caps := c.g.Arcs(v)
		widest := 0.0
		for i, capacity := range caps {
			if capacity > widest {
				hub, widest = heads[i], capacity
			}
		}
		if sibling := waiting[hub]; sibling != graph.None && c.node[v].weight+c.node[sibling].weight <= maxClusterWeight+0.1 &&
			(c.class == nil || c.class[v] == c.class[sibling]) {
			if c.join(v, sibling); hub < n {
				c.hops = append(c.hops, hop{v, hub})
			}
		} else {
			waiting[hub] = v
		}
	}
}
