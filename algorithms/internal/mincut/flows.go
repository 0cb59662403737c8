package mincut

import "github.com/cutsql/cutsql/algorithms/internal/graph"

// flowTolerance is the share of the bound that a flow may miss through rounding alone.
const flowTolerance = 0x1p-44

// sweep grows a source set by one node at a time, as Hao and Orlin do. A node
// joins once the set can send it as much as the bound; otherwise what blocks the
// flow is a better cut. Earlier flows stay as circulations, which change no cut
// and keep later paths short.
type sweep struct {
	*shrinking
	twin     []graph.Arc
	flow     []float64
	supply   []float64 // what the source set can still send straight to each node
	inSource []bool
	frontier *graph.Heap // by supply

	reached []graph.Node // the last search, from the target outwards
	seen    []bool
	toward  []graph.Arc // the first arc from each reached node to the target
}

// finishByFlows reports false if the pool stopped.
func (s *shrinking) finishByFlows() bool {
	n := s.g.Nodes()
	w := sweep{
		shrinking: s, twin: s.g.Twins(), flow: make([]float64, len(s.g.Head)), supply: make([]float64, n),
		inSource: make([]bool, n), frontier: graph.NewHeap(n),
		seen: make([]bool, n), toward: make([]graph.Arc, n),
	}
	scale := s.bound
	for w.absorb(0); w.frontier.Len() > 0; {
		target, _ := w.frontier.Pop()
		for need := s.bound; need > flowTolerance*s.bound; {
			if s.pool.Stopped() {
				return false
			}
			var moved bool
			if need, moved = w.augment(target, need); moved {
				continue
			}
			s.try(w.reached)
			if s.bound > scale/16 {
				break
			}
			// Rounding in the flows so far is no longer small beside the bound.
			w.forgetFlows()
			scale, need = s.bound, s.bound
		}
		w.absorb(target)
	}
	return true
}

func (w *sweep) absorb(v graph.Node) {
	w.inSource[v] = true
	for a := w.g.Start[v]; a < w.g.Start[v+1]; a++ {
		if u := w.g.Head[a]; !w.inSource[u] {
			w.supply[u] += max(0, w.g.Cap.At(a)-w.flow[a])
			w.frontier.Set(u, w.supply[u])
		}
	}
}

func (w *sweep) forgetFlows() {
	clear(w.flow)
	clear(w.supply)
	for a, u := range w.g.Head {
		if w.inSource[w.g.Head[w.twin[a]]] {
			w.supply[u] += w.g.Cap.At(graph.Arc(a))
		}
	}
}

// augment searches breadth first from the target, and draws on each supply that it
// meets. It returns what is still needed, and whether anything flowed; if not,
// the nodes reached are the target's side of a minimum cut.
func (w *sweep) augment(target graph.Node, need float64) (rest float64, moved bool) {
	for _, v := range w.reached {
		w.seen[v] = false
	}
	w.reached, w.seen[target] = append(w.reached[:0], target), true
	moved = w.supply[target] > 0
	rest = need - w.draw(target, target, need)
	// Once paths have filled, much of the search is stale: start again soon.
	limit := len(w.seen)
	for i := 0; i < min(limit, len(w.reached)) && rest > 0; i++ {
		v := w.reached[i]
		for a := w.g.Start[v]; a < w.g.Start[v+1] && rest > 0 && w.leadsOn(v, target); a++ {
			u, open := w.g.Head[a], w.g.Cap.At(w.twin[a])+w.flow[a]
			if w.seen[u] || w.inSource[u] || open <= 0 {
				continue
			}
			w.reached, w.seen[u] = append(w.reached, u), true
			w.toward[u] = w.twin[a]
			if w.supply[u] > 0 {
				rest -= w.draw(u, target, rest)
				moved, limit = true, min(limit, 2*len(w.reached))
			}
		}
	}
	return rest, moved
}

// leadsOn reports whether the first step from v to the target is still open.
func (w *sweep) leadsOn(v, target graph.Node) bool {
	return v == target || w.flow[w.toward[v]] < w.g.Cap.At(w.toward[v])
}

// draw sends up to amount from the supply at v to the target, and returns how much.
func (w *sweep) draw(v, target graph.Node, amount float64) float64 {
	amount = min(amount, w.supply[v])
	for u := v; u != target; u = w.g.Head[w.toward[u]] {
		amount = min(amount, w.g.Cap.At(w.toward[u])-w.flow[w.toward[u]])
	}
	w.supply[v] -= amount
	for ; v != target; v = w.g.Head[w.toward[v]] {
		a := w.toward[v]
		if amount >= w.g.Cap.At(a)-w.flow[a] {
			w.flow[a] = w.g.Cap.At(a)
		} else {
			w.flow[a] = min(w.flow[a]+amount, w.g.Cap.At(a))
		}
		w.flow[w.twin[a]] = -w.flow[a]
	}
	return amount
}
