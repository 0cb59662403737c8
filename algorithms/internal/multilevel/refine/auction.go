package refine

import (
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

const (
	firstStep  = 0.5 // by which a price rises, in typical capacities for each mean node
	stepGrowth = 1.4 // from one round to the next
	markup     = 1.5 // a limit's next price, over what its last round cost
	maxRounds  = 200

	// Rounds without less excess, after which cut vertices move too, and the auction ends.
	stalledRounds, idleRounds = 3, 12

	softIdleRounds = 2 // that end it under a soft goal
)

// auction restores the limits where the parts with room are out of direct reach: they
// are not adjacent, or have room in one weight alone.
//
// As in Bertsekas's auction algorithm, each limit has a price for each unit of excess.
// In a round, every part above a limit sheds the nodes that cost least, even into full
// parts, and its price rises above what that cost. So excess runs downhill to where
// there is room. The limit on moves is one more such limit.
type auction struct {
	*Refiner
	price, paid [][]float64 // by weight and part; paid is the most that this round cost
	overPrice   float64     // of moved weight above its limit
	thrift      float64     // the price of all moved weight
	step        float64

	selling []bool        // the part has been above a limit since the round began
	sellers int           // how many parts are selling
	room    []*graph.Heap // for each weight, the parts by their room; the last, by their least room in any

	idle   int     // rounds since the excess last fell
	beyond float64 // room below a broken limit that counts as relief too, so that swaps do not go in circles
	pulled bool    // a cut vertex has moved, with what hung on it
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
		Refiner: r, selling: make([]bool, parts),
		step: firstStep * unit / r.mean, thrift: r.movePrice() + thrift*unit/r.mean,
	}
	for range r.loads {
		a.room = append(a.room, graph.NewHeap(parts))
		a.price, a.paid = append(a.price, make([]float64, parts)), append(a.paid, make([]float64, parts))
	}
	if len(r.loads) > 1 {
		a.room = append(a.room, graph.NewHeap(parts))
	}
	least, keep := r.Score().Excess, 0
	patience := max(idleRounds, int(2*math.Sqrt(float64(parts)))) // excess may have to cross so many parts
	if r.goal.Soft {
		patience = softIdleRounds
	}
	for round, idle := 0, 0; round < maxRounds && idle < patience && (round == 0 || least > r.tolerated()) && a.open(); round++ {
		if !r.linked && (idle == idleRounds/2 || len(r.listed) == 0) {
			r.listAll()
		}
		if a.idle = idle; len(r.loads) > 1 {
			a.beyond = float64(idle) * r.mean
		}
		a.sell(round > 0)
		a.step *= stepGrowth
		if excess := r.Score().Excess; excess < least {
			least, keep, idle = excess, len(r.moves), 0
		} else {
			idle++
		}
	}
	if r.undo(keep); a.pulled {
		r.link()
	}
}

// BalanceThriftily restores the limits with as little moved weight as it can, at any
// cost in capacity.
func (r *Refiner) BalanceThriftily() {
	r.fillEmptyParts()
	r.listAll()
	r.auction(1e6)
}

// open begins a round, and reports whether any limit is broken.
func (a *auction) open() bool {
	a.pass++
	a.sellers = 0
	for p := range int32(len(a.selling)) {
		a.selling[p] = false
		a.measureRoom(p)
		for d := range a.loads {
			if a.paid[d][p] = math.Inf(-1); a.loads[d].over(p, 0) > 0 {
				a.paid[d][p], a.selling[p] = a.price[d][p], true
			}
		}
		if a.selling[p] {
			a.sellers++
		}
	}
	return a.sellers > 0 || a.overMoved(0) > 0
}

func (a *auction) measureRoom(p int32) {
	least := math.Inf(1)
	for d := range a.loads {
		l := &a.loads[d]
		room := (l.max[p] - l.sum[p]) * l.unit
		a.room[d].Set(p, room)
		least = min(least, room)
	}
	a.room[len(a.room)-1].Set(p, least)
}

// sell is one round. No node moves twice in it. Unless priced, no limit has a price yet,
// and a node's gain is a good bound on its worth.
func (a *auction) sell(priced bool) {
	queue, recall := a.queue(0), a.overMoved(0) > 0
	offered := func(v graph.Node) bool {
		return (a.selling[a.part[v]] || recall && a.away(v)) && a.node[v].stamp != a.pass && !a.fixed(v)
	}
	// offer keys a node by that bound, which costs no look at its edges.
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
		if !priced {
			offer(v)
		} else if offered(v) && (!a.linked || a.node[v].outside > 0) {
			if to, worth := a.bid(v, recall); to != graph.None {
				queue.Set(v, worth)
			}
		}
	}
	for queue.Len() > 0 && (a.sellers > 0 || recall && a.overMoved(0) > 0) {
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
		var train []graph.Node
		if !a.mayLeave(v) {
			if train = a.stranded(v); train == nil {
				continue
			}
		}
		from := a.part[v]
		for d := range a.loads {
			if l := &a.loads[d]; l.of[v] > 0 && l.over(from, 0) > 0 && a.selling[from] {
				a.paid[d][from] = max(a.paid[d][from], -worth*min(1, l.over(from, 0)/(l.unit*l.of[v])))
			}
		}
		a.try(v, to)
		for _, u := range train {
			a.try(u, to)
		}
		if a.selling[from] && !slices.ContainsFunc(a.loads, func(l load) bool { return l.over(from, 0) > 0 }) {
			a.selling[from] = false
			a.sellers--
		}
		a.measureRoom(from)
		a.measureRoom(to)
		heads, _ := a.g.Arcs(v)
		for _, u := range heads {
			if a.g.Degree(u) <= hubDegree {
				offer(u)
			}
		}
	}
	queue.Clear()
	for d, paid := range a.paid {
		for p, most := range paid {
			a.price[d][p] = max(a.price[d][p], most*markup+a.step)
		}
	}
	if recall {
		a.overPrice += a.overPrice/2 + a.step
	}
}
