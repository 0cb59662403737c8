package refine

import "math"

// maxMQIRounds caps the rounds of MQI, which converges in a few.
const maxMQIRounds = 12

// MQI replaces one side of a two-sided cut by its subset of least capacity for
// its weight, while that improves the score. It looks at up to arcs arcs of the
// side, nearest the cut first, and is exact if that is all of them.
//
// This is Lang and Rao's MQI: the subset that minimises capacity − λ · weight is
// a minimum cut, and λ falls to the ratio of each subset found.
func (r *Refiner) MQI(side int32, arcs int) {
	for range maxMQIRounds {
		if r.weight[side] <= 0 || r.capacity <= 0 {
			return
		}
		var reachInto [2]float64
		reachInto[side] = math.Inf(1)
		r.prepareCorridors()
		c := &r.corridor
		c.open(r, [2]int32{0, 1}, r.listed, reachInto, arcs)
		// Just below the ratio, so that ties do not return the side as it is.
		ratio := r.capacity / min(r.weight[0], r.weight[1]) * (1 - 1e-9)
		for i, v := range c.nodes {
			c.add(int32(i), side, ratio*r.g.Weight[v])
		}
		if !c.Solve(r.pool) || !r.apply(c.tightest(r, side)) {
			return
		}
	}
}

// Lighter is the side of a two-sided cut with less weight.
func (r *Refiner) Lighter() int32 {
	if r.weight[1] < r.weight[0] {
		return 1
	}
	return 0
}
