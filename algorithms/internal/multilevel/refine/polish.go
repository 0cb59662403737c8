package refine

import (
	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

const (
	narrowTemperature = 0.6
	wideTemperature   = 0.8
	flowRounds        = 3
	leastStraightened = 50_000 // edges

	// A flow pays where the corridor can be many times as wide as the cut is long.
	leastDepth = 8
	mostDepth  = 1000
	pairDepth  = 64 // the most between two of many parts
)

// Polish improves a cut of the finest graph by annealing, and then by flows.
func (u *Uncoarsener) Polish(cut Cut) Cut {
	if u.AnnealNarrow == 0 || u.Refiner.pool.Stopped() {
		return cut
	}
	u.Refiner.Load(u.Graph, u.Goal, cut)
	if u.Refiner.WideBoundary() {
		u.Refiner.Anneal(u.AnnealWide, wideTemperature)
	} else {
		u.Refiner.Anneal(u.AnnealNarrow, narrowTemperature)
	}
	u.flows(u.Graph, flowRounds)
	return u.Refiner.Cut()
}

// Straighten improves the cut that Step has just returned by flows, if its level is large
// but small beside the graph. Only flows move a long cut far, and they take it the farthest there.
func (u *Uncoarsener) Straighten(g *graph.Graph, cut Cut) Cut {
	if g.Edges() < leastStraightened || 4*g.Edges() > u.Graph.Edges() || cut.Wide() || u.Corridor == 0 {
		return cut
	}
	u.flows(g, 1)
	return u.Refiner.Cut()
}

// Local refines a cut of the graph by FM and flows.
func (u *Uncoarsener) Local(cut Cut) Cut {
	u.Refiner.Load(u.Graph, u.Goal, cut)
	u.Improve(u.Graph)
	u.flows(u.Graph, flowRounds)
	return u.Refiner.Cut()
}

// flows improves a short cut by maximum flows.
func (u *Uncoarsener) flows(g *graph.Graph, rounds int) {
	boundary := u.Refiner.Boundary()
	if u.Goal.Parts() > 2 {
		// Where nearly all arcs lie at the cut, there is no corridor around it.
		depth, room := min(pairDepth, u.PairArcs/(boundary+1)), 4*u.Refiner.listedArcs() < 3*len(g.Head)
		if depth >= leastDepth && room && !u.Refiner.constrained && u.Refiner.PairFlows(depth) {
			u.Improve(g)
		}
		return
	}
	if u.Corridor <= max(leastDepth*boundary, u.Refiner.listedArcs()) {
		return
	}
	arcs := min(u.Corridor, mostDepth*boundary)
	for i := 0; i < rounds && u.Refiner.Flows(arcs); i++ {
		u.Improve(g)
	}
	if u.Goal.Ratio {
		u.Refiner.MQI(u.Refiner.Lighter(), arcs)
	}
}
