package checker

import "math"

// sweep bounds a minimum cut, in whole multiples of a unit. The nodes join a source one
// at a time, and each receives the bound from it first. A cut has a first node that is
// not on the source's side, and what that node received has crossed the cut. Earlier
// flow stays: it starts and ends in the source, so as much crosses one way as the other.
func (in *instance) sweep(r *reader) float64 {
	exponent, bound := int(r.upTo(1200))-600, int64(r.upTo(1<<60))
	flow := make([]int64, in.edges) // towards the higher node
	inSource := make([]bool, in.n)
	// room is what v can still receive over its arc a.
	room := func(v int32, a arc) int64 {
		capacity := int64(min(math.Ldexp(a.capacity, -exponent), 1<<61))
		if a.head < v {
			return capacity - flow[a.edge]
		}
		return capacity + flow[a.edge]
	}
	inSource[0] = true
	for joined, target := 1, int32(0); joined < in.n && r.ok(); joined++ {
		if target = r.step(target, in.n); inSource[target] {
			r.fail("lists a node twice")
		}
		// The edges from the source to the target count with all their room, unlisted.
		received := int64(0)
		for _, a := range in.arcs[target] {
			if inSource[a.head] {
				received = min(bound, received+room(target, a))
			}
		}
		for received < bound && r.ok() {
			amount := int64(r.upTo(uint64(bound - received)))
			for v := target; !inSource[v]; {
				a := r.along(&in.network, v)
				if !r.ok() || room(v, a) < amount || v == target && inSource[a.head] {
					r.fail("overloads an edge")
					return 0
				}
				if a.head < v {
					flow[a.edge] += amount
				} else {
					flow[a.edge] -= amount
				}
				v = a.head
			}
			received += amount
		}
		inSource[target] = true
	}
	nearest := float64(bound)
	if int64(nearest) > bound {
		nearest = below(nearest)
	}
	return math.Ldexp(nearest, exponent)
}
