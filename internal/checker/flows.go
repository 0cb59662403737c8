package checker

import (
	"math"
	"slices"
)

// outflows reads a flow, keeps it within the capacities, and returns how much more
// leaves each node than enters it, rounded down. Whether or not the flow is conserved,
// the capacity that leaves a set of nodes is at least the sum of their outflows.
func (in *instance) outflows(r *reader) (nodes []int32, outflow map[int32]float64) {
	outflow = map[int32]float64{}
	add := func(v int32, amount float64) {
		sum, seen := outflow[v]
		if outflow[v] = addDown(sum, amount); !seen {
			nodes = append(nodes, v)
		}
	}
	for _, tail := range r.nodes(in.n) {
		for left, last := r.count(), int32(none); left > 0 && r.ok(); left-- {
			a := r.along(&in.network, tail)
			if a.head <= last {
				r.fail("lists arcs out of order")
			}
			amount := min(r.float(), a.capacity)
			add(tail, amount)
			add(a.head, -amount)
			last = a.head
		}
	}
	return nodes, outflow
}

// flow bounds a cut that has the nodes of label 0 on one side and those of label 1 on
// the other. Any other node may take the side that lowers the sum of outflows.
func (in *instance) flow(r *reader) (bound float64) {
	label := in.label
	if in.Kind == Multicut {
		label = in.twoSets(r.step(0, in.n))
	}
	nodes, outflow := in.outflows(r)
	for _, v := range nodes {
		if label[v] == 0 || label[v] == none && outflow[v] < 0 {
			bound = addDown(bound, outflow[v])
		}
	}
	return bound
}

// twoSets labels the partners of a node 0, and the partners of all of those 1.
func (in *instance) twoSets(sink int32) []int32 {
	label, partners := slices.Repeat([]int32{none}, in.n), make([]int, in.n)
	for _, source := range in.pairs.arcs[sink] {
		label[source.head] = 0
		for _, a := range in.pairs.arcs[source.head] {
			if partners[a.head]++; partners[a.head] == len(in.pairs.arcs[sink]) {
				label[a.head] = 1
			}
		}
	}
	return label
}

// labelFlows bounds a multiway cut, which is half the sum of the cuts around its parts.
// Each of those is at least its nodes' outflows in the flow of its label.
func (in *instance) labelFlows(r *reader) (bound float64) {
	least, flows := slices.Repeat([]float64{math.Inf(1)}, in.n), make([]int, in.n)
	for l := range int32(len(in.Terminals)) {
		nodes, outflow := in.outflows(r)
		for _, v := range nodes {
			if in.label[v] == l {
				bound = addDown(bound, outflow[v])
			}
			least[v], flows[v] = min(least[v], outflow[v]), flows[v]+1
		}
	}
	for v, x := range least {
		if in.label[v] == none && (x < 0 || flows[v] == len(in.Terminals)) {
			bound = addDown(bound, x)
		}
	}
	return below(bound / 2)
}

// paths bounds a multicut, which crosses every path between a pair.
func (in *instance) paths(r *reader) float64 {
	load := make([]float64, in.edges)
	sum, congestion := 0.0, 1.0
	for left := r.count(); left > 0 && r.ok(); left-- {
		amount := r.float()
		start, end := in.path(r, func(a arc) {
			load[a.edge] = addUp(load[a.edge], amount)
			congestion = max(congestion, above(load[a.edge]/a.capacity))
		})
		if _, paired := in.pairs.find(start, end); !paired {
			r.fail("has a path whose ends are not a pair")
		}
		sum = addDown(sum, amount)
	}
	return below(sum / congestion)
}

// path reads a path, visits its arcs, and returns its ends.
func (in *instance) path(r *reader, visit func(arc)) (start, end int32) {
	start = r.step(0, in.n)
	end = start
	for steps := r.count(); steps > 0 && r.ok(); steps-- {
		if a := r.along(&in.network, end); r.ok() {
			visit(a)
			end = a.head
		}
	}
	return start, end
}
