package multiway

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/maxflow"
)

// bound proves a lower bound. A multiway cut is half the sum of the cuts around
// its parts, and each of those isolates a label.
func bound(t task, isolated isolation) float64 {
	half := graph.Total(isolated.capacity) / 2
	lower := maxflow.Proven(t.Graph, half, 2*half, isolated.work)
	var price []float64
	if lower < t.Found.Best() {
		if priced, at := boundByPrices(t, isolated); priced > lower {
			lower, price = priced, at
		}
	}
	if t.KeepProof {
		t.Certificate = certify(t, isolated, price)
	}
	return lower
}

// relaxation is the Lagrangian relaxation of the rule that each node is in exactly one
// part, with a price (a multiplier) for each node. Each label picks any isolating
// side, and pays the cut around it less the prices of its nodes. For any prices, their
// total plus the least payments is at most twice the optimum, since in a real cut each
// price is earned once. At the best prices this is the linear programme of Călinescu,
// Karloff and Rabani. A step takes one warm-started maximum flow for each label.
type relaxation struct {
	flows  []*maxflow.Network // for each label; a price is a source capacity
	labels []int32
	raised float64 // the sum of all rises in price
	total  float64 // the sum of the prices

	price, direction []float64 // for each node
}

// boundByPrices moves the prices along subgradients, with Polyak's steps. It returns the
// best bound and its prices, or 0 if the budget does not allow a few steps.
func boundByPrices(t task, isolated isolation) (lower float64, price []float64) {
	const stepsPerArc = 50 // for those few
	budget := 2 * work(t)
	if t.parts*(t.Graph.Nodes()+len(t.Graph.Head)) > budget/stepsPerArc {
		return 0, nil
	}
	r := newRelaxation(t, isolated)
	best, stepSize := 0.0, 1.0
	for spent := 0; spent < budget && lower < t.Found.Best(); {
		t.Pool.Each(len(r.flows), func(l int) { r.flows[l].Solve(t.Pool) })
		if t.Pool.Stopped() {
			break
		}
		budget, spent = budget-2*len(r.flows)*len(r.labels), 0
		for _, f := range r.flows {
			spent += f.Work()
		}
		value, scale := r.value()
		if value <= best {
			stepSize *= 0.8
		}
		best = max(best, value)
		if proven := maxflow.Proven(t.Graph, value, scale, spent+isolated.work); proven > lower {
			lower, price = proven, append(price[:0], r.price...)
		}
		if !r.reprice(2 * stepSize * (t.Found.Best() - value)) {
			break
		}
	}
	return lower, price
}

func newRelaxation(t task, isolated isolation) *relaxation {
	n := t.Graph.Nodes()
	r := &relaxation{flows: make([]*maxflow.Network, t.parts), labels: isolated.labels, price: make([]float64, n), direction: make([]float64, n)}
	t.Pool.Each(t.parts, func(own int) {
		r.flows[own] = maxflow.New(t.Graph)
		for v, l := range r.labels {
			if l != graph.None {
				addTerminal(r.flows[own], graph.Node(v), int(l) == own)
			}
		}
	})
	return r
}

// value returns the bound at the current prices, and the size of its terms.
func (r *relaxation) value() (value, scale float64) {
	var flow graph.Sum
	for _, f := range r.flows {
		flow.Add(f.Value())
	}
	return (r.total + flow.Value() - float64(len(r.flows))*r.raised) / 2, flow.Value()
}

// reprice raises the prices of nodes that no label picks, and lowers those that
// several do, by enough to gain this much if every label kept its side. It
// reports false if there is nothing to change.
func (r *relaxation) reprice(gain float64) bool {
	const memory = 0.5 // of the last direction, against zigzags
	norm := 0.0
	for v, l := range r.labels {
		if l != graph.None {
			continue
		}
		wanted := 1.0
		for _, f := range r.flows {
			if f.Side(graph.Node(v)) == maxflow.Source {
				wanted--
			}
		}
		r.direction[v] = wanted + memory*r.direction[v]
		norm += r.direction[v] * r.direction[v]
	}
	if norm < 0.25 || gain <= 0 {
		return false
	}
	var raised, lowered graph.Sum
	for v, d := range r.direction {
		change := d * gain / norm
		r.price[v] += change
		raised.Add(max(0, change))
		lowered.Add(max(0, -change))
		for _, f := range r.flows {
			f.AddSource(graph.Node(v), max(0, change))
			f.AddSink(graph.Node(v), max(0, -change))
		}
	}
	r.raised += raised.Value()
	r.total += raised.Value() - lowered.Value()
	return true
}
