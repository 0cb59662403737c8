package branch

import "github.com/cutsql/cutsql/algorithms/internal/graph"

// free marks a node that is on neither side yet.
const free = -1

// drain is a preflow into the nodes that are fixed on one side. Those of the other side
// supply any amount, and each free node the price of its weight. Its minimum cut is the
// side that has the least capacity plus price times weight.
type drain struct {
	g        *graph.Graph
	twin     []graph.Arc
	capacity []int64 // for each arc, scaled
	weight   []int64
	side     []int8 // for each node: 0, 1 or free

	into   int8
	price  int64
	value  int64   // what has arrived, the price of the fixed nodes included
	room   []int64 // for each arc, what its tail can still receive over it
	excess []int64
	level  []int32      // the steps from each node to the sinks, or graph.None
	order  []graph.Node // the nodes that have a level, lowest first
	work   *int
	halted func() bool
}

// restart clears the flow and the price.
func (d *drain) restart(into int8) {
	d.into, d.price, d.value = into, 0, 0
	copy(d.room, d.capacity)
	clear(d.excess)
	for v, side := range d.side {
		for a := d.g.Start[v]; side == 1-into && a < d.g.Start[v+1]; a++ {
			if d.side[d.g.Head[a]] != side {
				d.push(graph.Node(v), a, d.capacity[a])
			}
		}
	}
	*d.work -= len(d.room) / 4
}

func (d *drain) push(v graph.Node, a graph.Arc, amount int64) {
	d.room[a], d.room[d.twin[a]] = d.room[a]+amount, d.room[d.twin[a]]-amount
	d.excess[v], d.excess[d.g.Head[a]] = d.excess[v]-amount, d.excess[d.g.Head[a]]+amount
}

func (d *drain) raisePrice(price int64) {
	for v, w := range d.weight {
		d.excess[v] += (price - d.price) * w
	}
	d.price = price
}

// reaches reports whether so much can arrive. If not, and it has not halted, order lists
// the smallest side of a minimum cut, and value is that cut's.
//
// It is push-relabel in waves: a breadth-first search sets exact levels, and one sweep
// moves all excess down them. Supplies that are spread over every node so move in bulk.
func (d *drain) reaches(wanted int64) bool {
	for active := len(d.side); ; {
		sinks := d.findSinks()
		if d.value >= wanted {
			return true
		}
		if d.halted() || d.search(active) == 0 {
			return false
		}
		active = 0
		for i := len(d.order) - 1; i >= sinks; i-- {
			if v := d.order[i]; d.excess[v] > 0 && !d.discharge(v) {
				active++
			}
		}
	}
}

// findSinks starts a search, sets value, and returns how many sinks there are.
func (d *drain) findSinks() int {
	for _, v := range d.order {
		d.level[v] = graph.None
	}
	d.order, d.value = d.order[:0], 0
	for v, side := range d.side {
		if side == d.into {
			d.order, d.level[v], d.value = append(d.order, graph.Node(v)), 0, d.value+d.excess[v]
		}
	}
	*d.work -= len(d.side) / 4
	return len(d.order)
}

// search gives levels to the free nodes that can send to a sink, and returns how many of
// them have an excess. It stops when it has met as many as are active, if any are.
func (d *drain) search(active int) (met int) {
	start, head, scanned := d.g.Start, d.g.Head, 0
	for i := 0; i < len(d.order) && (met < active || active == 0); i++ {
		v := d.order[i]
		next := d.level[v] + 1
		for a := start[v]; a < start[v+1]; a++ {
			if u := head[a]; d.level[u] == graph.None && d.room[a] > 0 && d.side[u] == free {
				if d.order, d.level[u] = append(d.order, u), next; d.excess[u] > 0 {
					met++
				}
			}
		}
		scanned += int(start[v+1]-start[v]) + 4
	}
	*d.work -= scanned
	return met
}

// discharge pushes from v to the level below, and reports whether all its excess went.
func (d *drain) discharge(v graph.Node) bool {
	for a := d.g.Start[v]; a < d.g.Start[v+1] && d.excess[v] > 0; a++ {
		if *d.work--; d.level[d.g.Head[a]] == d.level[v]-1 {
			d.push(v, a, min(d.excess[v], d.room[d.twin[a]]))
		}
	}
	return d.excess[v] == 0
}
