package checker

import (
	"errors"
	"slices"
)

// The most nodes for which every cut is tried.
const (
	mostNodesTwoParts  = 20
	mostNodesManyParts = 12
)

// enumeration tries every way to give the nodes parts.
type enumeration struct {
	*instance
	parts    int32
	numbered bool // the parts are not interchangeable
	part     []int32
	least    float64
}

// enumerate returns the least objective of an allowed cut, or claimed if that is less.
func (in *instance) enumerate(claimed float64) (float64, error) {
	parts := 2
	switch in.Kind {
	case Partition:
		parts = min(in.Parts, in.n+1)
	case Multiway:
		parts = len(in.Terminals)
	case Multicut:
		parts = in.n
	case Separator:
		parts = 3
	}
	if in.n > mostNodesTwoParts || in.n > mostNodesManyParts && parts > 2 {
		return 0, errors.New("there is no certificate, and the graph is too large to try every cut")
	}
	e := enumeration{in, int32(parts), in.Kind == Multiway || in.Kind == Separator || in.Directed || in.Allowed != nil, make([]int32, in.n), claimed}
	e.assign(0, 0, 0, 0)
	return e.least, nil
}

// assign tries each part for v. The nodes before it use so many parts, with at least
// this capacity and at most this demand between them.
func (e *enumeration) assign(v, used int32, capacity, demand float64) {
	if !e.isRatio() && capacity >= e.least {
		return
	}
	if int(v) == e.n {
		e.judge(capacity, demand)
		return
	}
	for own := int32(0); own < e.parts && (e.numbered || own <= used); own++ {
		if e.part[v] = own; e.fits(v) {
			e.assign(v+1, max(used, own+1), addDown(capacity, e.cost(v)), addUp(demand, e.crossing(&e.pairs, v).high))
		}
	}
}

// cost is at most what v adds to the capacity of a cut, or to the weight of a separator.
func (e *enumeration) cost(v int32) float64 {
	if e.Kind == Separator {
		return e.mass[v] * float64(e.part[v]/2)
	}
	return e.crossing(&e.network, v).low
}

// fits reports whether v may share its part with the nodes before it.
func (e *enumeration) fits(v int32) bool {
	switch own := e.part[v]; e.Kind {
	case Multiway:
		return e.label[v] == none || e.label[v] == own
	case Multicut:
		return !slices.ContainsFunc(e.pairs.arcs[v], func(a arc) bool { return a.head < v && e.part[a.head] == own })
	case Partition:
		return total(e.massesIn(own, v+1)).low <= e.Limit
	case Separator:
		return (e.label[v] == none || e.label[v] == own) &&
			!slices.ContainsFunc(e.arcs[v], func(a arc) bool { return a.head < v && e.part[a.head]+own == 1 })
	}
	return true
}

// crossing sums the arcs between v and the nodes before it that lead to a higher part.
func (e *enumeration) crossing(net *network, v int32) (sum span) {
	for _, a := range net.arcs[v] {
		if a.head < v && e.part[a.head] != e.part[v] {
			if e.part[a.head] < e.part[v] {
				a, _ = net.find(a.head, v)
			}
			sum = sum.plus(exactly(a.capacity))
		}
	}
	return sum
}

func (e *enumeration) massesIn(part, nodes int32) (masses []float64) {
	for v, own := range e.part[:nodes] {
		if own == part {
			masses = append(masses, e.mass[v])
		}
	}
	return masses
}

func (e *enumeration) judge(capacity, demand float64) {
	objective, n := capacity, int32(e.n)
	if e.isRatio() {
		if e.Kind != Demand {
			demand = min(total(e.massesIn(0, n)).high, total(e.massesIn(1, n)).high)
		}
		if demand == 0 {
			return
		}
		objective = below(capacity / demand)
	}
	if objective >= e.least {
		return
	}
	for part := int32(0); part < e.parts && e.Kind != Multicut; part++ {
		masses := e.massesIn(part, n)
		if weight := nearestSum(masses); e.Kind == Separator {
			if part < 2 && weight > e.Limit {
				return
			}
		} else if len(masses) == 0 || weight < e.minSide || e.Kind == Partition && weight > e.Limit {
			return
		}
	}
	if e.Allowed == nil || e.Allowed(e.part) {
		e.least = objective
	}
}
