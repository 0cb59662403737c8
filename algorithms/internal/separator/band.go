package separator

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
)

const (
	bandShare  = 0.6 // of a side's weight, at most, so that the rest anchors it
	workForArc = 60  // steps of the flow for each arc that a side of the band may have
)

// flows looks for a lighter separator among the minimum node cuts of a band around it
// (Sanders and Schulz), with up to arcs arcs on each side. It reports whether it found one.
//
// As in Hamann and Strasser's FlowCutter, the lighter side of the minimum cut is pierced
// again and again, which gives ever better balanced cuts.
func (r *refiner) flows(arcs int) bool {
	b := r.openBand(arcs)
	total, best := r.weight[0]+r.weight[1]+r.weight[between], r.score()
	var part []int32
	for b.Solve(r.pool) && b.Value() < best.Objective && part == nil {
		b.track()
		for side := range int32(2) {
			weight := [3]float64{between: b.Value()}
			weight[side], weight[1-side] = b.reached[side], total-b.Value()-b.reached[side]
			if r.scoreOf(weight).Excess == 0 {
				part = tightest(b.Network, len(b.nodes), side)
			}
		}
		side := int32(0)
		if b.reached[1] < b.reached[0] {
			side = 1
		}
		if part != nil || b.Work()+b.scanned > workForArc*arcs || !b.pierce(side) {
			break
		}
	}
	for i, own := range part {
		if v := b.nodes[i]; r.part[v] != own {
			r.try(v, own)
		}
	}
	better := r.score().Better(best)
	if better {
		r.undo(len(r.log))
	} else {
		r.undo(0)
	}
	return better
}

// band is a flow problem on the nodes near a separator. The rest of side 0 is the
// source, and the rest of side 1 the sink.
type band struct {
	*maxflow.Network
	nodes   []graph.Node // from deep in side 0, through the separator, to deep in side 1
	weight  []float64
	reached [2]float64    // the weight of each side where it is least
	next    [2]graph.Node // where each side's search for a node to pierce goes on
	free    [2]graph.Node // the nodes with a half that neither side reaches lie between these
	scanned int
}

func (r *refiner) openBand(arcs int) *band {
	b := &band{Network: &r.network}
	separator := r.separator()
	for side := range int32(2) {
		nodes, taken, left := slices.Clone(separator), 0.0, arcs
		for i := 0; i < len(nodes) && left > 0; i++ {
			heads, _ := r.g.Arcs(nodes[i])
			for _, u := range heads {
				if w := r.g.Weight[u]; r.part[u] == side && r.local[u] == graph.None && left > 0 && taken+w <= bandShare*r.weight[side] {
					r.local[u], nodes = 0, append(nodes, u)
					taken, left = taken+w, left-int(r.g.Degree(u))
				}
			}
		}
		if b.reached[side] = r.weight[side] - taken; side == 0 {
			slices.Reverse(nodes)
			b.nodes = nodes
		} else {
			b.nodes = append(b.nodes, nodes[len(separator):]...)
		}
	}
	var rim [2][]graph.Node
	for i, v := range b.nodes {
		heads, _ := r.g.Arcs(v)
		for _, u := range heads {
			if side := r.part[u]; side != between && r.local[u] == graph.None {
				rim[side] = append(rim[side], graph.Node(i))
			}
		}
	}
	inner := r.g.Induced(b.nodes, r.local)
	loadSplit(b.Network, inner)
	for side, nodes := range rim {
		for _, i := range slices.Compact(nodes) {
			b.tie(int32(side), i)
		}
	}
	b.weight, b.next = inner.Weight, [2]graph.Node{0, graph.Node(len(b.nodes) - 1)}
	b.free = b.next
	return b
}

// tie keeps node i on a side or in the separator.
func (b *band) tie(side int32, i graph.Node) {
	if side == 0 {
		b.AddSource(entry(i), math.Inf(1))
	} else {
		b.AddSink(exit(i), math.Inf(1))
	}
}

// track accounts for the halves that the last flow moved.
func (b *band) track() {
	for _, half := range b.Changed() {
		i, side := half/2, 1-half%2 // it is the far half for that side
		if b.Was(half) == reach[side] {
			b.reached[side] -= b.weight[i]
		}
		if b.Side(half) == reach[side] {
			b.reached[side] += b.weight[i]
		}
		if b.Side(half) == maxflow.Free {
			b.free = [2]graph.Node{min(b.free[0], i), max(b.free[1], i)}
		}
	}
}

// pierce ties one more node to a side: the deepest that costs no flow, or else the
// deepest that the side does not reach. It reports whether there was one.
func (b *band) pierce(side int32) bool {
	step := 1 - 2*side
	for i := b.free[side]; b.free[0] <= i && i <= b.free[1]; i += step {
		if b.scanned++; b.Side(near(side, i)) == maxflow.Free {
			b.free[side] = i
			b.tie(side, i)
			return true
		}
	}
	b.free = [2]graph.Node{graph.Node(len(b.nodes)), -1}
	for b.next[0] <= b.next[1] {
		i := b.next[side]
		if b.next[side] += step; b.Side(near(side, i)) != reach[side] {
			b.tie(side, i)
			return true
		}
	}
	return false
}
