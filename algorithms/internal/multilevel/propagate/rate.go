package propagate

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

const (
	tableBits = 12   // of a slot in the table of connections
	hubArcs   = 1024 // the most of a node's arcs that are looked at
	gathered  = 512  // arcs, whose clusters are looked up at once

	// A node joins no cluster to which it has less than this share of its strongest connection.
	weakest = 0.2
)

// rater chooses clusters for nodes, and changes none.
type rater struct {
	*propagation
	out    [][]move
	inside float64

	names [gathered + hubArcs]graph.Node

	// Clusters that share a slot count as one, which is rare and only misleads a choice.
	connection [1 << tableBits]float32
}

// hash gives a cluster its slot, and its rank among equals. Since all nodes agree on that
// rank, clusters grow faster than if each broke its own ties.
func hash(name graph.Node, noise uint32) uint32 { return (uint32(name) + noise) * 0x9e3779b1 }

func slot(hash uint32) uint32 { return hash >> (32 - tableBits) }

// looked returns the arcs of v that count.
func (r *rater) looked(v graph.Node) (from, to graph.Arc) {
	from, to = r.g.Start[v], r.g.Start[v+1]
	if spare := to - from - hubArcs; spare > 0 {
		from += graph.Arc(uint64(hash(v, r.noise)) * uint64(spare+1) >> 32)
		to = from + hubArcs
	}
	return from, to
}

// visit lets every steps-th node from first choose. It looks up the clusters of many arcs
// in a loop of its own, whose cache misses overlap.
func (r *rater) visit(first, end graph.Node) {
	for first < end {
		last, count := first, 0
		for ; last < end && count < gathered; last += steps {
			from, to := r.looked(last)
			count += copy(r.names[count:], r.g.Head[from:to])
		}
		names, label := r.names[:count], r.label
		for i, u := range names {
			names[i] = label[u]
		}
		for ; first < last; first += steps {
			if from, to := r.looked(first); from < to {
				r.choose(first, names[:to-from], r.g.Cap.Row(from, to))
				names = names[to-from:]
			}
		}
	}
}

// choose proposes the cluster with room to which v has the most capacity, unless that is its own.
func (r *rater) choose(v graph.Node, names []graph.Node, caps []float64) {
	table, noise, from := &r.connection, r.noise, r.label[v]
	best, all := connect(table, names, caps, noise)
	to, strongest := names[int32(best)], table[slot(hash(names[int32(best)], noise))]
	held := table[slot(hash(from, noise))]
	if to != from {
		if !r.fits(v, to) {
			to = r.nextBest(v, names)
		}
		if c := table[slot(hash(to, noise))]; to != from && c >= held && c >= weakest*strongest {
			r.out[r.shardOf(to)], held = append(r.out[r.shardOf(to)], move{v, from, to, r.weight(v)}), c
		}
	}
	for _, name := range names {
		table[slot(hash(name, noise))] = 0
	}
	if share := held / all; share <= 1 { // which an overflow is not
		r.inside += float64(share) * float64(r.g.Degree(v))
	}
}

// connect sums capacities by cluster, and returns the best rating and the total. A rating is
// packed above its arc's number, so that the best is a maximum of integers and needs no branch.
func connect(table *[1 << tableBits]float32, names []graph.Node, caps []float64, noise uint32) (best uint64, all float32) {
	caps = caps[:len(names)]
	scale := 1 / caps[0]
	for i, name := range names {
		h, c := hash(name, noise), float32(caps[i]*scale)
		sum := table[slot(h)] + c
		table[slot(h)], all = sum, all+c
		best = max(best, rating(sum, h)|uint64(i))
	}
	return best, all
}

func rating(connection float32, hash uint32) uint64 {
	return uint64(math.Float32bits(connection)+hash>>18) << 32
}

func (r *rater) fits(v, name graph.Node) bool {
	return r.weights[name]+r.weight(v) <= r.limit && (r.class == nil || r.class[name] == r.class[v])
}

// nextBest returns the best of the clusters that v fits in, or its own.
func (r *rater) nextBest(v graph.Node, names []graph.Node) graph.Node {
	own := r.label[v]
	to, best := own, rating(r.connection[slot(hash(own, r.noise))], hash(own, r.noise))
	for _, name := range names {
		if h := hash(name, r.noise); rating(r.connection[slot(h)], h) > best && r.fits(v, name) {
			to, best = name, rating(r.connection[slot(h)], h)
		}
	}
	return to
}
