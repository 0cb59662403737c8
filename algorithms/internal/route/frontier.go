package route

import (
	"math"
	"math/bits"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// Frontier holds the nodes that a search has reached, nearest first.
//
// Distances lose their last bits to a node's number, so that the heap holds
// plain integers. Paths are thus nearly shortest, and distances prove nothing.
type Frontier struct {
	Distance []float64 // never negative; +Inf for a node not reached

	heap     []uint64
	nodeMask uint64
}

// NewFrontier returns a frontier that has reached none of n nodes.
func NewFrontier(n int) Frontier {
	return Frontier{Distance: graph.Filled(n, math.Inf(1)), nodeMask: 1<<bits.Len(uint(n)) - 1}
}

// Improves reports whether distance is less than that of v, in the bits that count.
func (f *Frontier) Improves(v graph.Node, distance float64) bool {
	return math.Float64bits(distance)|f.nodeMask < math.Float64bits(f.Distance[v])
}

// Push sets the distance of v, which must improve.
func (f *Frontier) Push(v graph.Node, distance float64) {
	key := math.Float64bits(distance) &^ f.nodeMask
	f.Distance[v], f.heap = math.Float64frombits(key), append(f.heap, 0)
	siftUp(f.heap, len(f.heap)-1, key|uint64(v))
}

// Pop removes and returns the nearest node, or graph.None.
func (f *Frontier) Pop() graph.Node {
	for len(f.heap) > 0 {
		// The hole sinks to a leaf, with no branch to mispredict, and is filled from there.
		heap, last := f.heap, len(f.heap)-1
		top, i := heap[0], 0
		for child := 1; child < last; child = 2*i + 1 {
			left, right := heap[child], heap[child+1]
			heap[i], i = min(left, right), child+int((right-left)>>63)
		}
		siftUp(heap, i, heap[last])
		f.heap = heap[:last]
		if v := graph.Node(top & f.nodeMask); top&^f.nodeMask == math.Float64bits(f.Distance[v]) {
			return v
		}
	}
	return graph.None
}

// Clear forgets the nodes that wait, and those given, which have been popped.
func (f *Frontier) Clear(popped []graph.Node) {
	for _, v := range popped {
		f.Distance[v] = math.Inf(1)
	}
	for _, key := range f.heap {
		f.Distance[key&f.nodeMask] = math.Inf(1)
	}
	f.heap = f.heap[:0]
}

func siftUp(heap []uint64, i int, key uint64) {
	for ; i > 0 && heap[(i-1)>>1] > key; i = (i - 1) >> 1 {
		heap[i] = heap[(i-1)>>1]
	}
	heap[i] = key
}
