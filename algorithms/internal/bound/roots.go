package bound

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

const heaviestRoot = 1 << 10 // the weight of the best root in a batch

type root struct {
	node   graph.Node
	weight uint64
}

// chooseRoots takes the nodes that have the most unused capacity, and weighs them by it.
// O(m).
func (b *batch) chooseRoots(random *rng.Stream) {
	chosen := graph.NewHeap(len(b.mass)) // by score, negated
	bar := 0.0
	for v := b.firstRoot; int(v) < len(b.mass); v += b.rootStep {
		factor := 1 + rootNoise*random.Float()
		if b.volume[v]*factor < bar {
			continue
		}
		if chosen.Set(v, -b.roomAt(v)*factor); chosen.Len() > b.width {
			_, key := chosen.Pop()
			bar = -key
		}
	}
	b.roots = b.roots[:0]
	most := 0.0
	for chosen.Len() > 0 {
		v, _ := chosen.Pop()
		b.roots, most = append(b.roots, root{node: v}), max(most, b.roomAt(v))
	}
	for i, r := range b.roots {
		b.roots[i].weight = uint64(math.Ceil(heaviestRoot * b.roomAt(r.node) / most))
	}
}

// roomAt is about how much more flow the edges at v can take.
func (b *batch) roomAt(v graph.Node) (room float64) {
	perLevel := b.perGain() / b.level
	for _, l := range b.net.At(v) {
		capacity := b.net.Cap.At(l.Edge)
		onward := min(capacity, (b.volume[l.Head]-capacity)/onwardEdges)
		room += max(onward, capacity/64) * max(1-b.congestion[l.Edge]*perLevel, 1.0/64)
	}
	return room
}
