package traffic

import "math"

// rebalance moves each pair's flow to the shortest of its known paths.
func (f *Flow) rebalance(slack float64) {
	for i := range f.pairs {
		p := &f.pairs[i]
		if len(p.paths) < 2 {
			continue
		}
		best, least := 0, math.Inf(1)
		for j, q := range p.paths {
			if length := f.lengthOf(q.links); length < least {
				best, least = j, length
			}
		}
		p.paths[0], p.paths[best] = p.paths[best], p.paths[0]
		f.gather(p.paths[1:], &p.paths[0], slack)
		p.dropEmpty()
	}
}

// gather moves flow to one path from those of the others that are longer.
func (f *Flow) gather(others []path, to *path, slack float64) {
	length := f.lengthOf(to.links)
	for j := range others {
		f.Work += len(others[j].links) / 2
		if f.lengthOf(others[j].links)*(1-minGain)-slack > length {
			f.shift(&others[j], to)
			length = f.lengthOf(to.links)
		}
	}
}

const newtonSteps = 16

// shift moves flow from one path to another until they are equally long. Their
// difference is nearly piecewise linear in the amount, so Newton's method inside
// a bracket ends in a few steps.
func (f *Flow) shift(from, to *path) {
	f.losing, f.gaining = f.without(f.losing[:0], from, to), f.without(f.gaining[:0], to, from)
	amount, low, high, triedAll := 0.0, 0.0, from.flow, false
	var enough float64
	for step := range newtonSteps {
		a, slopeA := f.lengthAfter(f.losing, -amount)
		b, slopeB := f.lengthAfter(f.gaining, amount)
		if step == 0 {
			enough = 0.02 * (a - b)
		}
		if math.Abs(a-b) <= enough || a > b {
			low = amount
		} else {
			high = amount
		}
		if math.Abs(a-b) <= enough || low == high {
			break
		}
		triedAll = triedAll || amount == from.flow
		if amount += (a - b) / (slopeA + slopeB); amount >= high && high == from.flow && !triedAll {
			amount = high
		} else if !(low < amount && amount < high) {
			amount = (low + high) / 2
		}
	}
	from.flow, to.flow = from.flow-low, to.flow+low
	f.addLoad(f.losing, -low)
	f.addLoad(f.gaining, low)
}

// without appends the links of a that are not in b.
func (f *Flow) without(links []int32, a, b *path) []int32 {
	for _, e := range b.links {
		f.marked[e] = true
	}
	for _, e := range a.links {
		if !f.marked[e] {
			links = append(links, e)
		}
	}
	for _, e := range b.links {
		f.marked[e] = false
	}
	f.Work += len(a.links) / 2
	return links
}

// lengthAfter is the length that links would have with more flow, and its slope.
func (f *Flow) lengthAfter(links []int32, more float64) (length, slope float64) {
	for _, e := range links {
		l := &f.links[e]
		length, slope = length+l.length(l.load+more), slope+l.derivative(l.load+more)
	}
	f.Work += len(links) / 4
	return length, slope
}
