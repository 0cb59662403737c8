package bound

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

const (
	widest        = 64  // the trees in a batch: one for each bit of a word
	stepsPerWork  = 15  // of the steps counted here, how many take as long as an edge of a dagFlow
	longestLength = 127 // a certificate's limit
)

const grain = 3 // the mean length of the edges that flow uses

// batch grows shortest-path trees from many roots at once, by Dial's algorithm on small
// whole lengths, with a bit for each tree. Where distances are short, the trees reach a
// node in a few distinct steps, so that each costs little more than O(n).
type batch struct {
	*region
	width               int
	volume              []float64 // for each node
	roots               []root
	firstRoot, rootStep graph.Node // the nodes that may be roots
	fresh               flow

	edges   []treeEdge
	steps   []uint8                      // for each edge, its length
	buckets [longestLength + 1][]arrival // by distance
	reached []uint64                     // for each node, the trees that hold it
	newly   []uint64                     // and those that reached it at this distance
	waiting []uint64                     // a bit for each node that has any of those

	branches [widest][]int32 // for each tree, its arcs, nearest first
	units    []uint32        // for each node, its mass as a whole number
	held     []uint32        // scratch
}

type treeEdge struct {
	ends [2]graph.Node // the lower first
	load uint64
}

// arrival says that some trees reach a node. arc is twice the edge that they come by,
// plus the node's index among its ends.
type arrival struct {
	node, arc int32
	trees     uint64
}

func newBatch(r *region, width int) *batch {
	n, m := len(r.mass), r.net.Edges()
	b := &batch{
		region: r, width: min(width, n), volume: make([]float64, n), fresh: flow{edges: graph.NewSets(m), congestion: make([]float64, m)},
		edges: make([]treeEdge, m), steps: make([]uint8, m), units: make([]uint32, n),
		reached: make([]uint64, n), newly: make([]uint64, n), waiting: make([]uint64, (n+63)/64),
	}
	for v := range graph.Node(n) {
		b.volume[v] = r.net.Volume(v)
		for _, l := range r.net.At(v) {
			b.edges[l.Edge].ends = [2]graph.Node{l.Head, v}
		}
	}
	for i := range b.width {
		b.branches[i] = make([]int32, 0, n)
	}
	return b
}

// gather returns a flow that takes the mass to the roots. It does not set its gain.
func (b *batch) gather(random *rng.Stream) *flow {
	f := &b.fresh
	f.work = 4 * len(b.steps)
	b.roundLengths(random)
	b.chooseRoots(random)
	b.grow()
	if weights := b.load(); b.keep {
		f.record = f.record[:0]
		f.record.Int(byShortestPaths)
		f.record = append(f.record, b.steps...)
		f.record.Float(weights)
		f.record.Int(len(b.roots))
		for _, r := range b.roots {
			f.record.Float(float64(r.weight))
			f.record.Step(r.node)
		}
	}
	f.work /= stepsPerWork
	return f
}

// roundLengths rounds at random, which also varies how ties are broken.
func (b *batch) roundLengths(random *rng.Stream) {
	cost, load, perGain := 0.0, 0.0, b.perGain()
	for e := range int32(b.net.Edges()) {
		capacity := b.net.Cap.At(e)
		x := (b.congestion[e]*perGain/b.level + 1e-6) * capacity
		cost, load = cost+x*b.length[e], load+x
	}
	scale := grain * load / cost
	for e, length := range b.length {
		b.steps[e] = longestLength
		if steps := length*scale + random.Float(); steps < longestLength {
			b.steps[e] = max(1, uint8(steps))
		}
	}
}

// grow lists the trees' branches. Nodes at one distance are scanned in ascending order,
// and the first arrival wins, which gives the parents that a certificate implies.
func (b *batch) grow() {
	clear(b.reached)
	for i, r := range b.roots {
		b.branches[i], b.reached[r.node] = b.branches[i][:0], 1<<i
		b.newly[r.node] = 1 << i
		b.waiting[r.node>>6] |= 1 << (r.node & 63)
	}
	for distance, idle := 0, 0; idle <= longestLength && !b.pool.Stopped(); distance, idle = distance+1, idle+1 {
		if distance > 0 && !b.arrive(distance) {
			continue
		}
		for word, waiting := range b.waiting {
			for b.waiting[word] = 0; waiting != 0; waiting &= waiting - 1 {
				b.scan(graph.Node(word<<6|bits.TrailingZeros64(waiting)), distance)
			}
		}
		b.fresh.work, idle = b.fresh.work+len(b.waiting)/4, 0
	}
}

// arrive empties one bucket, and reports whether any tree grew.
func (b *batch) arrive(distance int) bool {
	bucket := &b.buckets[distance&longestLength]
	first, count := *bucket, 0
	for _, a := range first { // with no branch to mispredict
		a.trees &^= b.reached[a.node]
		b.reached[a.node] |= a.trees
		first[count] = a
		count += int((a.trees | -a.trees) >> 63)
	}
	for _, a := range first[:count] {
		b.newly[a.node] |= a.trees
		b.waiting[a.node>>6] |= 1 << (a.node & 63)
		for trees := a.trees; trees != 0; trees &= trees - 1 {
			branches := &b.branches[bits.TrailingZeros64(trees)&(widest-1)]
			*branches = append(*branches, a.arc)
		}
	}
	b.fresh.work, *bucket = b.fresh.work+len(first)+2*count, first[:0]
	return count > 0
}

func (b *batch) scan(v graph.Node, distance int) {
	links, trees := b.net.At(v), b.newly[v]
	for _, l := range links {
		if open := trees &^ b.reached[l.Head]; open != 0 {
			bucket := &b.buckets[(distance+int(b.steps[l.Edge]))&longestLength]
			*bucket = append(*bucket, arrival{l.Head, l.Edge<<1 | int32(uint32(v-l.Head)>>31), open})
		}
	}
	b.fresh.work, b.newly[v] = b.fresh.work+len(links)+4, 0
}

// load moves the mass up each tree, sets the congestion of their weighted mean, and
// returns the sum of the weights. Masses are rounded up, so that loads are.
func (b *batch) load() (weights float64) {
	_, exponent := math.Frexp(graph.Total(b.mass))
	unit, all := math.Ldexp(1, exponent-31), uint32(0)
	for v, m := range b.mass {
		b.units[v] = uint32(m/unit) + 1
		all += b.units[v]
	}
	// What is left of the whole may be far less than its margin, so that is added.
	limit, whole := uint32(min(b.limit/unit+1, math.MaxUint32)), all+uint32(float64(all)*b.margin)+1
	for i, r := range b.roots {
		b.held = append(b.held[:0], b.units...)
		held := b.held
		for _, arc := range slices.Backward(b.branches[i]) {
			e := &b.edges[arc>>1]
			below := held[e.ends[arc&1]]
			held[e.ends[arc&1^1]] += below
			e.load += r.weight * uint64(min(below, whole-below, limit))
		}
		weights, b.fresh.work = weights+float64(r.weight), b.fresh.work+len(held)
	}
	for e := range int32(b.net.Edges()) {
		capacity := b.net.Cap.At(e)
		b.fresh.congestion[e], b.edges[e].load = float64(b.edges[e].load)*unit/weights/capacity, 0
	}
	return weights
}
