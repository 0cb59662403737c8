package layout

import "math"

// A cell whose width is less than its distance times opening acts as one charge.
const opening = 1.0

// cell is a square of a Barnes-Hut quadtree. Cells lie in depth-first order.
type cell struct {
	centre Point // of its charge
	charge float64
	reach  float64 // the squared distance from which it acts as one; 0 in a leaf
	skip   int     // the first cell that is not inside it
}

// quadtree sums the repulsion of n charges on each other in O(n log n).
type quadtree struct {
	cells  []cell
	order  []int32
	at     []Point
	charge []float64
}

func (t *quadtree) build() {
	low, high := Bounds(t.at)
	t.cells = t.cells[:0]
	t.add(t.order, (low+high)/2, max(real(high-low), imag(high-low)))
}

func (t *quadtree) add(nodes []int32, middle Point, width float64) {
	if len(nodes) == 0 {
		return
	}
	self := len(t.cells)
	c := cell{centre: t.at[nodes[0]], charge: t.charge[nodes[0]]}
	for _, v := range nodes[1:] {
		c.charge += t.charge[v]
		c.centre += scale(t.at[v]-c.centre, t.charge[v]/c.charge)
	}
	t.cells = append(t.cells, c)
	if len(nodes) > 1 && width > 1e-9 {
		t.cells[self].reach = width * width / (opening * opening)
		west, east := t.split(nodes, func(p Point) bool { return real(p) < real(middle) })
		for i, half := range [2][]int32{west, east} {
			south, north := t.split(half, func(p Point) bool { return imag(p) < imag(middle) })
			dx := (float64(i) - 0.5) * width / 2
			t.add(south, middle+complex(dx, -width/4), width/2)
			t.add(north, middle+complex(dx, width/4), width/2)
		}
	}
	t.cells[self].skip = len(t.cells)
}

func (t *quadtree) split(nodes []int32, first func(Point) bool) (yes, no []int32) {
	count := 0
	for i, v := range nodes {
		if first(t.at[v]) {
			nodes[i], nodes[count] = nodes[count], v
			count++
		}
	}
	return nodes[:count], nodes[count:]
}

// field is the push on a unit charge at p: each charge over its distance or,
// if near is set, over the square of that.
func (t *quadtree) field(p Point, near bool) (push Point) {
	for i := 0; i < len(t.cells); {
		c := &t.cells[i]
		away := p - c.centre
		squared := norm(away)
		if squared < c.reach {
			i++
			continue
		}
		if near {
			squared *= math.Sqrt(squared)
		}
		if squared > 0 {
			push += scale(away, c.charge/squared)
		}
		i = c.skip
	}
	return push
}
