package refine

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// stranded returns the nodes that must go with a cut vertex of its part, each after one
// of its neighbours. It returns nil unless single moves have stalled, and the nodes are
// free and few: the longer the stall, the more they may weigh.
func (a *auction) stranded(v graph.Node) (nodes []graph.Node) {
	if !a.linked || a.idle < stalledRounds || a.count[a.part[v]] == 1 {
		return nil
	}
	room := a.loads[0].over(a.part[v], 0) + float64(a.idle*a.idle)*a.mean
	nodes = append(nodes, v)
	for i := 0; i < len(nodes); i++ {
		heads, _ := a.g.Arcs(nodes[i])
		for _, u := range heads {
			if a.forest.node[u].parent == nodes[i] {
				if room -= max(a.g.Weight[u], a.mean/4); room < 0 || a.fixed(u) {
					return nil
				}
				nodes = append(nodes, u)
			}
		}
	}
	a.pulled = true
	return nodes[1:]
}

// relief is the excess that v's part loses with it.
func (a *auction) relief(v graph.Node) (relief float64) {
	if from := a.part[v]; a.selling[from] {
		for d := range a.loads {
			if l := &a.loads[d]; l.over(from, 0) > 0 {
				relief += min(l.unit*l.of[v], l.over(from, 0)+a.beyond)
			}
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
	a.countConnections(a.g, a.part, v)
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
		for _, room := range a.room {
			if roomiest, _ := room.Top(); a.connection[roomiest] == 0 {
				consider(roomiest)
			}
		}
		if a.away(v) {
			consider(a.g.Home[v])
		}
	}
	a.clearConnections()
	return to, worth
}
