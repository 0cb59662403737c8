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
	if lower < t.Found.Best() {
		lower = max(lower, boundByPrices(t, isolated))
	}
	return lower
}

// market relaxes the rule that each node is in exactly one part. Each label picks
// any isolating side, and pays the cut around it less the prices of its nodes. For
// any prices, their total plus the least payments is at most twice the optimum,
// since in a real cut each price is earned once. At the best prices this is the
// linear programme of Călinescu, Karloff and Rabani.
type market struct {
	flows  []*maxflow.Network // for each label; a price is a source capacity
	labels []int32
	raised float64 // the sum of all rises in price
	total  float64 // the sum of the prices

	direction []float64
}

// boundByPrices moves the prices along subgradients, with Polyak's steps. It
// returns 0 if the budget does not allow a few of them.
func boundByPrices(t task, isolated isolation) (lower float64) {
	const stepsPerArc = 50 // for those few
	budget := 2 * work(t)
	if t.parts*(t.Graph.Nodes()+len(t.Graph.Head)) > budget/stepsPerArc {
		return 0
	}
	m := newMarket(t, isolated)
	best, pace := 0.0, 1.0
	for spent := 0; spent < budget && lower < t.Found.Best(); {
		t.Pool.Each(len(m.flows), func(l int) { m.flows[l].Solve(t.Pool) })
		if t.Pool.Stopped() {
			break
		}
		budget, spent = budget-2*len(m.flows)*len(m.labels), 0
		for _, f := range m.flows {
			spent += f.Work()
		}
		value, scale := m.value()
		if value <= best {
			pace *= 0.8
		}
		best, lower = max(best, value), max(lower, maxflow.Proven(t.Graph, value, scale, spent+isolated.work))
		if !m.reprice(2 * pace * (t.Found.Best() - value)) {
			break
		}
	}
	return lower
}

func newMarket(t task, isolated isolation) *market {
	n := t.Graph.Nodes()
	m := &market{flows: make([]*maxflow.Network, t.parts), labels: isolated.labels, direction: make([]float64, n)}
	t.Pool.Each(t.parts, func(own int) {
		m.flows[own] = maxflow.New(t.Graph)
		for v, l := range m.labels {
			if l != graph.None {
				addTerminal(m.flows[own], graph.Node(v), int(l) == own)
			}
		}
	})
	return m
}

// value returns the bound at today's prices, and the size of its terms.
func (m *market) value() (value, scale float64) {
	var flow graph.Sum
	for _, f := range m.flows {
		flow.Add(f.Value())
	}
	return (m.total + flow.Value() - float64(len(m.flows))*m.raised) / 2, flow.Value()
}

// reprice raises the prices of nodes that no label picks, and lowers those that
// several do, by enough to gain this much if no label changed its mind. It
// reports false if there is nothing to change.
func (m *market) reprice(gain float64) bool {
	const memory = 0.5 // of the last direction, against zigzags
	norm := 0.0
	for v, l := range m.labels {
		if l != graph.None {
			continue
		}
		wanted := 1.0
		for _, f := range m.flows {
			if f.Side(graph.Node(v)) == maxflow.Source {
				wanted--
			}
		}
		m.direction[v] = wanted + memory*m.direction[v]
		norm += m.direction[v] * m.direction[v]
	}
	if norm < 0.25 || gain <= 0 {
		return false
	}
	var raised, lowered graph.Sum
	for v, d := range m.direction {
		change := d * gain / norm
		raised.Add(max(0, change))
		lowered.Add(max(0, -change))
		for _, f := range m.flows {
			f.AddSource(graph.Node(v), max(0, change))
			f.AddSink(graph.Node(v), max(0, -change))
		}
	}
	m.raised += raised.Value()
	m.total += raised.Value() - lowered.Value()
	return true
}
