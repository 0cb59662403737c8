package graph

// Heap is an addressable binary heap of nodes, largest key first. Set and Pop
// take O(log n).
type Heap struct {
	items []heapItem
	place []int32 // 1 + the index in items; 0 for an absent node
}

type heapItem struct {
	key  float64
	node Node
}

// NewHeap returns an empty heap for nodes below n.
func NewHeap(n int) *Heap { return &Heap{place: make([]int32, n)} }

// Len is the number of nodes in the heap.
func (h *Heap) Len() int { return len(h.items) }

// Has reports whether v is in the heap.
func (h *Heap) Has(v Node) bool { return h.place[v] != 0 }

// Key returns the key of a node in the heap.
func (h *Heap) Key(v Node) float64 { return h.items[h.place[v]-1].key }

// Top returns the node with the largest key, and that key.
func (h *Heap) Top() (Node, float64) { return h.items[0].node, h.items[0].key }

// Set adds v or changes its key. It goes ahead of equal keys above it, which
// keeps a local search close to its last move.
func (h *Heap) Set(v Node, key float64) {
	i := h.place[v] - 1
	switch {
	case i < 0:
		h.items = append(h.items, heapItem{})
		h.up(int32(len(h.items)-1), heapItem{key, v})
	case key >= h.items[i].key:
		h.up(i, heapItem{key, v})
	default:
		h.down(i, heapItem{key, v})
	}
}

// Pop removes and returns the top.
func (h *Heap) Pop() (Node, float64) {
	top, last := h.items[0], h.items[len(h.items)-1]
	h.items = h.items[:len(h.items)-1]
	if len(h.items) > 0 {
		h.down(0, last)
	}
	h.place[top.node] = 0
	return top.node, top.key
}

// Clear empties the heap in time proportional to its length.
func (h *Heap) Clear() {
	for _, item := range h.items {
		h.place[item.node] = 0
	}
	h.items = h.items[:0]
}

func (h *Heap) up(i int32, item heapItem) {
	items, place := h.items, h.place
	for i > 0 {
		parent := (i - 1) >> 1
		if items[parent].key > item.key {
			break
		}
		items[i] = items[parent]
		place[items[i].node] = i + 1
		i = parent
	}
	items[i], place[item.node] = item, i+1
}

func (h *Heap) down(i int32, item heapItem) {
	items, place := h.items, h.place
	for {
		child := 2*int(i) + 1
		if child >= len(items) {
			break
		}
		if child+1 < len(items) && items[child+1].key > items[child].key {
			child++
		}
		if items[child].key <= item.key {
			break
		}
		items[i] = items[child]
		place[items[i].node] = i + 1
		i = int32(child)
	}
	items[i], place[item.node] = item, i+1
}
