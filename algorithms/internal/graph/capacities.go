package graph

import "slices"

// Capacities holds a capacity for each arc. Where all are equal it keeps only one
// node's worth, which saves two thirds of a graph's memory.
type Capacities struct {
	values []float64
	mask   Arc // all ones, or 0 where all are equal
	arcs   int32
}

// CapacitiesOf takes over a value for each arc.
func CapacitiesOf(values []float64) Capacities { return Capacities{values, -1, int32(len(values))} }

// Uniform gives one capacity to all arcs of a graph whose rows start at these places.
func Uniform(capacity float64, start []Arc) Capacities {
	var widest Arc
	for v, to := range start[1:] {
		widest = max(widest, to-start[v])
	}
	return Capacities{Filled(int(widest), capacity), 0, start[len(start)-1]}
}

// At is the capacity of an arc.
func (c *Capacities) At(a Arc) float64 { return c.values[a&c.mask] }

// Row returns the capacities of the arcs from to to-1, which leave one node.
func (c *Capacities) Row(from, to Arc) []float64 { return c.values[from&c.mask:][:to-from] }

// Equal reports that all capacities are stored as one.
func (c *Capacities) Equal() bool { return c.mask == 0 }

// Occurring lists each capacity once at least. The caller must not change it.
func (c *Capacities) Occurring() []float64 { return c.values }

// All lists the capacity of each arc, which may take new memory. The caller must not change it.
func (c *Capacities) All() []float64 {
	if c.Equal() && c.arcs > 0 {
		return slices.Repeat(c.values[:1], int(c.arcs))
	}
	return c.values
}

// Total is the sum over the arcs, twice that over the edges.
func (c *Capacities) Total() float64 {
	if c.Equal() && c.arcs > 0 {
		return c.values[0] * float64(c.arcs)
	}
	return Total(c.values)
}

// Len is the number of arcs.
func (c *Capacities) Len() int { return int(c.arcs) }

// Resized returns capacities that are Equal, for another number of arcs.
func (c *Capacities) Resized(arcs int) Capacities { return Capacities{c.values, 0, int32(arcs)} }

// Pick returns the capacities of some arcs, for use by At.
func (c *Capacities) Pick(arcs []Arc) Capacities {
	if c.Equal() {
		return c.Resized(len(arcs))
	}
	return CapacitiesOf(Pick(c.values, arcs))
}
