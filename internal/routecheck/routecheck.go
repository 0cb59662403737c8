// Package routecheck checks stored routings and the bounds from stored lengths. It
// shares no code with the solver, and allows a relative error of 10⁻⁹.
package routecheck

import (
	"container/heap"
	"fmt"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/problems"
)

const tolerance = 1e-9

// Network is an input with one of its matrices.
type Network struct {
	*model.Input
	Matrix []algorithms.Edge
}

func (n Network) name(src, dst int32) string {
	return problems.Pair(n.IDs, src, dst, n.Direction.OneWay())
}

// key is the same for both ways of a pair without direction.
func (n Network) key(src, dst int32) [2]int32 {
	if src > dst && !n.Direction.OneWay() {
		return [2]int32{dst, src}
	}
	return [2]int32{src, dst}
}

func (n Network) closed(v int32) bool {
	_, found := slices.BinarySearch(n.NoTransit, v)
	return found
}

// Routing checks that a routing carries rate times the demands, within the
// capacities and what is added to them, which may be nil. Loads without flows
// can only be held against each node's own demands.
func (n Network) Routing(r algorithms.Routing, rate float64, added []float64) error {
	for e, l := range n.Links() {
		if added != nil {
			l.Capacity += added[e]
		}
		if !(r.Load[e] >= 0 && r.Load[e] <= l.Capacity*(1+tolerance)) {
			return fmt.Errorf("the link %s has the load %g, and the capacity %g", n.name(l.Src, l.Dst), r.Load[e], l.Capacity)
		}
	}
	if r.Flows == nil {
		return n.atNodes(r.Load, rate)
	}
	return n.byOrigin(r, rate)
}

func (n Network) atNodes(load []float64, rate float64) error {
	type account struct{ out, in, sends, receives float64 }
	at := make([]account, n.IDs.Len())
	for e, l := range n.Links() {
		at[l.Src].out, at[l.Dst].in = at[l.Src].out+load[e], at[l.Dst].in+load[e]
	}
	for _, d := range n.Matrix {
		at[d.Src].sends, at[d.Dst].receives = at[d.Src].sends+rate*d.Capacity, at[d.Dst].receives+rate*d.Capacity
	}
	for v, a := range at {
		slack, passing := tolerance*(a.out+a.in), a.out+a.in-a.sends-a.receives
		unbalanced := n.Direction.OneWay() && math.Abs(a.out-a.sends-(a.in-a.receives)) > slack
		if unbalanced || passing < -slack || passing > slack && n.closed(int32(v)) {
			return fmt.Errorf("the loads at the node %s do not match %g times its demands", n.IDs.Text(int32(v)), rate)
		}
	}
	return nil
}

func (n Network) byOrigin(r algorithms.Routing, rate float64) error {
	type account struct{ net, gross float64 }
	load, arrives := map[[2]int32]float64{}, map[[2]int32]account{}
	for _, f := range r.Flows {
		if !(f.Flow >= 0) || f.Src != f.Origin && n.closed(f.Src) {
			return fmt.Errorf("the flow %g on %s is negative, or passes through a node without transit", f.Flow, n.name(f.Src, f.Dst))
		}
		load[n.key(f.Src, f.Dst)] += f.Flow
		for v, sign := range map[int32]float64{f.Src: -1, f.Dst: 1} {
			a := arrives[[2]int32{f.Origin, v}]
			arrives[[2]int32{f.Origin, v}] = account{a.net + sign*f.Flow, a.gross + f.Flow}
		}
	}
	for e, l := range n.Links() {
		if sum := load[n.key(l.Src, l.Dst)]; math.Abs(sum-r.Load[e]) > tolerance*r.Load[e] {
			return fmt.Errorf("the flows on %s sum to %g, and its load is %g", n.name(l.Src, l.Dst), sum, r.Load[e])
		}
		delete(load, n.key(l.Src, l.Dst))
	}
	if len(load) > 0 {
		return fmt.Errorf("there are flows on %d links that the graph lacks", len(load))
	}
	delivered, created := map[[2]int32]account{}, 0
	for pair, a := range arrives {
		if pair[0] != pair[1] {
			if a.net < -tolerance*a.gross {
				created++
			}
			key := n.key(pair[0], pair[1])
			delivered[key] = account{delivered[key].net + a.net, delivered[key].gross + a.gross}
		}
	}
	if created > 0 {
		return fmt.Errorf("in %d places, more of an origin's flow leaves a node than enters it", created)
	}
	for _, d := range n.Matrix {
		if a := delivered[n.key(d.Src, d.Dst)]; a.net < rate*d.Capacity-tolerance*a.gross {
			return fmt.Errorf("the demand %s gets %g, and not %g times %g", n.name(d.Src, d.Dst), a.net, rate, d.Capacity)
		}
	}
	return nil
}

// Sums returns Σ length · capacity, and Σ demand · distance, which is +Inf if a demand
// has no route. A length of +Inf bars its link. It runs Dijkstra's algorithm from
// each origin.
func (n Network) Sums(length []float64) (volume, cost float64) {
	next := make([][]stop, n.IDs.Len())
	for e, l := range n.Links() {
		if next[l.Src] = append(next[l.Src], stop{l.Dst, length[e]}); !n.Direction.OneWay() {
			next[l.Dst] = append(next[l.Dst], stop{l.Src, length[e]})
		}
		if l.Capacity > 0 {
			volume += l.Capacity * length[e]
		}
	}
	var distance map[int32]float64
	var waiting queue
	origin := int32(-1)
	for _, d := range n.Matrix {
		if d.Src != origin {
			origin, distance, waiting = d.Src, map[int32]float64{}, queue{{d.Src, 0}}
		}
		if d.Capacity == 0 {
			continue
		}
		for _, done := distance[d.Dst]; !done; _, done = distance[d.Dst] {
			if len(waiting) == 0 || math.IsInf(waiting[0].distance, 1) {
				return volume, math.Inf(1)
			}
			at := heap.Pop(&waiting).(stop)
			if _, settled := distance[at.node]; settled {
				continue
			}
			distance[at.node] = at.distance
			for i := 0; i < len(next[at.node]) && (at.node == origin || !n.closed(at.node)); i++ {
				heap.Push(&waiting, stop{next[at.node][i].node, at.distance + next[at.node][i].distance})
			}
		}
		cost += d.Capacity * distance[d.Dst]
	}
	return volume, cost
}

type stop struct {
	node     int32
	distance float64
}

type queue []stop

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].distance < q[j].distance }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(stop)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
