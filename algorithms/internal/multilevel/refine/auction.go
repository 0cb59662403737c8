package refine

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

const (
	firstStep  = 0.2 // by which a price rises, in typical capacities for each mean node
	stepGrowth = 1.2 // from one round to the next
	idleRounds = 12  // without less excess, which end an auction
	maxRounds  = 200
)

// auction restores the limits where the parts with room are out of direct reach: they
// are not adjacent, or have room in one weight alone.
//
// As in Bertsekas's auction algorithm, each limit has a price for each unit of excess.
// In a round, every part above a limit sheds the nodes that cost least, even into full
// parts, and its price rises to what that cost, plus a step. So excess runs downhill
// to where there is room. The limit on moves is one more such limit.
type auction struct {
	*Refiner
	price, paid [][]float64 // by weight and part; paid is the most that this round cost
	selling     []bool      // the part was above a limit when the round began
	overPrice   float64     // of moved weight above its limit
	thrift      float64     // the price of all moved weight
	step        float64
	room        *graph.Heap // the parts, by their least room in any weight
}

// auction keeps the state with the least excess. thrift is a price on moved weight,
// in typical capacities for each mean node. A round costs O(log n) for each edge at
// the boundary of the parts that sell.
func (r *Refiner) auction(thrift float64) {
	parts, unit := len(r.weight), r.typicalCapacity()
	if unit == 0 {
		unit = 1
	}
	a := auction{
		Refiner: r, selling: make([]bool, parts), room: graph.NewHeap(parts),
		step: firstStep * unit / r.mean, thrift: r.movePrice() + thrift*unit/r.mean,
	}
	for range r.loads {
		a.price, a.paid = append(a.price, make([]float64, parts)), append(a.paid, make([]float64, parts))
	}
	least, keep := r.Score().Excess, 0
	for round, idle := 0, 0; round < maxRounds && idle < idleRounds && a.open(); round++ {
		if !r.linked && (idle == idleRounds/2 || len(r.listed) == 0) {
			r.listAll()
		}
		a.sell()
		a.step *= stepGrowth
		if excess := r.Score().Excess; excess < least {
			least, keep, idle = excess, len(r.moves), 0
		} else {
			idle++
		}
	}
	r.undo(keep)
}

// BalanceThriftily restores the limits with as little moved weight as it can, at any
// cost in capacity.
func (r *Refiner) BalanceThriftily() {
	r.fillEmptyParts()
	r.listAll()
	r.auction(1e6)
}

// open begins a round, and reports whether any limit is broken.
func (a *auction) open() (broken bool) {
	a.pass++
	for p := range int32(len(a.selling)) {
		a.selling[p] = false
		a.measureRoom(p)
		for d := range a.loads {
			if a.paid[d][p] = math.Inf(-1); a.loads[d].over(p, 0) > 0 {
				a.paid[d][p], a.selling[p], broken = a.price[d][p], true, true
			}
		}
	}
	return broken || a.overMoved(0) > 0
}

func (a *auction) measureRoom(p int32) {
	room := math.Inf(1)
	for _, l := range a.loads {
		room = min(room, (l.max[p]-l.sum[p])*l.unit)
	}
	a.room.Set(p, room)
}

// sell is one round. No node moves twice in it.
func (a *auction) sell() {
	queue, recall := a.queue[0], a.overMoved(0) > 0
	offered := func(v graph.Node) bool {
		return (a.selling[a.part[v]] || recall && a.away(v)) && a.node[v].stamp != a.pass && !a.fixed(v)
	}
	// A node's key is a bound on its worth at first, which costs no look at its edges.
	offer := func(v graph.Node) {
		if !offered(v) || a.linked && a.node[v].outside == 0 {
			return
		}
		relief, gain := a.relief(v), a.node[v].gain
		if a.away(v) {
			relief, gain = relief+a.overMoved(0)-a.overMoved(-a.g.Weight[v]), gain+a.thrift*a.g.Weight[v]
		}
		if relief > 0 {
			queue.Set(v, gain/relief)
		}
	}
	for _, v := range a.listed {
		offer(v)
	}
	for queue.Len() > 0 {
		v, key := queue.Pop()
		to, worth := a.bid(v, recall)
		if to == graph.None {
			continue
		}
		if worth < key && queue.Len() > 0 {
			if _, next := queue.Top(); worth < next {
				queue.Set(v, worth)
				continue
			}
		}
		if !a.mayLeave(v) {
			continue
		}
		from := a.part[v]
		for d := range a.loads {
			if l := &a.loads[d]; l.of[v] > 0 && l.over(from, 0) > 0 && a.selling[from] {
				a.paid[d][from] = max(a.paid[d][from], -worth*min(1, l.over(from, 0)/(l.unit*l.of[v])))
			}
		}
		a.try(v, to)
		a.measureRoom(from)
		a.measureRoom(to)
		heads, _ := a.g.Arcs(v)
		for _, u := range heads {
			if a.g.Degree(u) <= hubDegree {
				offer(u)
			}
		}
	}
	for d, paid := range a.paid {
		for p, most := range paid {
			a.price[d][p] = max(a.price[d][p], most+a.step)
		}
	}
	if recall {
		a.overPrice += a.overPrice/2 + a.step
	}
}

// relief is the excess that v's part loses with it.
func (a *auction) relief(v graph.Node) (relief float64) {
	if from := a.part[v]; a.selling[from] {
		for d := range a.loads {
			l := &a.loads[d]
			relief += l.over(from, 0) - l.over(from, -l.of[v])
		}
	}
	return relief
}

// bid returns v's best move that relieves some excess, or graph.None, and its gain less
// its price for each unit relieved.
func (a *auction) bid(v graph.Node, recall bool) (to int32, worth float64) {
	to, worth = graph.None, math.Inf(-1)
	from, relief, overMoved := a.part[v], a.relief(v), a.overMoved(0)
	if relief == 0 && !(recall && overMoved > 0) {
		return to, worth
	}
	a.countConnections(v)
	consider := func(p int32) {
		if p == from {
			return
		}
		displaced, relief := a.displaces(v, p), relief
		gain := a.connection[p] - a.connection[from] - a.thrift*displaced
		if more := a.overMoved(displaced) - overMoved; more > 0 {
			gain -= (a.overPrice + a.step) * more
		} else if recall {
			relief -= more
		}
		for d := range a.loads {
			l := &a.loads[d]
			gain -= (a.price[d][p] + a.step) * (l.over(p, l.of[v]) - l.over(p, 0))
		}
		if relief > 0 && gain/relief > worth {
			to, worth = p, gain/relief
		}
	}
	for _, p := range a.adjacent {
		consider(p)
	}
	if !a.linked {
		roomiest, _ := a.room.Top()
		consider(roomiest)
		// One more part, which changes with the round, may suit the node's mix of weights.
		consider(int32((int(v) + int(a.pass)) % len(a.selling)))
		if a.away(v) {
			consider(a.g.Home[v])
		}
	}
	a.clearConnections()
	return to, worth
}
