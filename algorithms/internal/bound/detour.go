package bound

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/certificate"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/route"
)

const (
	linksPerWork = 8    // how many links a search scans in the time that an edge of a dagFlow takes
	searchLinks  = 4    // times the square root of the edges: where a search gives up
	mostFailures = 4    // in a row, after which the other edges at a node are passed over
	raise        = 1.02 // of the level, when an edge does not fit
)

// detours moves load from overloaded edges to other paths between their ends. A cut that
// holds the edge crosses the path too, so no cut's load falls. It works on the sum of all
// flows at once, and removes the local peaks that would take many more flows to even out.
type detours struct {
	*region
	ends  [][2]graph.Node // for each edge
	load  []float64       // for each edge
	level float64         // the congestion to stay within
	work  int             // links scanned

	back   []route.Link // for each node reached, towards the end that its search began at
	from   []int8       // and which end that is, 1 or 2; else 0
	fronts [2][]graph.Node
	path   []int32

	count  int
	record certificate.Record
}

func newDetours(r *region) *detours {
	n, m := len(r.mass), r.net.Edges()
	d := &detours{region: r, ends: make([][2]graph.Node, m), back: make([]route.Link, n), from: make([]int8, n)}
	for v := range graph.Node(n) {
		for _, l := range r.net.At(v) {
			d.ends[l.Edge] = [2]graph.Node{l.Head, v}
		}
	}
	return d
}

// relieve takes the edges above a level, worst first, and
// sets the congestion that results. If all must fit, an edge that does not raises the
// level.
func (d *detours) relieve(level float64, all bool, budget int, congestion []float64) {
	var over []int32
	d.load = congestion
	for e := range int32(d.net.Edges()) {
		capacity := d.net.Cap.At(e)
		if d.load[e] = d.congestion[e] * capacity * (1 + d.margin); d.congestion[e] > level {
			over = append(over, e)
		}
	}
	slices.SortFunc(over, func(a, b int32) int { return cmp.Or(cmp.Compare(d.congestion[b], d.congestion[a]), cmp.Compare(a, b)) })
	d.level = level
	failures := make([]uint8, len(d.from))
	for _, e := range over {
		if d.work >= budget || d.count >= mostFlows || d.pool.Stopped() {
			break
		}
		u, v := d.ends[e][0], d.ends[e][1]
		if !all && max(failures[u], failures[v]) >= mostFailures {
			continue
		}
		before, count := d.load[e], d.count
		for d.room(e) < 0 && d.work < budget {
			if d.search(e) {
				continue
			}
			if d.work++; !all {
				break
			}
			d.level = min(d.level*raise, d.load[e]/d.net.Cap.At(e)*(1+slack))
		}
		failures[u]++
		failures[v]++
		if d.count > count {
			failures[u], failures[v] = 0, 0
			d.load[e] += before * route.Margin(4*(d.count-count)) // what the subtractions may have lost
		}
	}
	for e, load := range d.load {
		congestion[e] = load / d.net.Cap.At(int32(e))
	}
}

// room is the load that an edge can still take. It is 0 for one that is all but full.
func (d *detours) room(e int32) float64 {
	full := d.level * d.net.Cap.At(e)
	if room := full - d.load[e]; math.Abs(room) > full*1e-9 {
		return room
	}
	return 0
}

// search grows breadth first from both ends of an edge, over edges with room, and moves
// load wherever the two meet. It reports whether any moved.
func (d *detours) search(e int32) (moved bool) {
	limit, scanned := int(searchLinks*math.Sqrt(float64(len(d.load))))+64, 0
	for i, v := range d.ends[e] {
		d.fronts[i], d.from[v], d.back[v] = append(d.fronts[i][:0], v), int8(i+1), route.Link{Head: graph.None}
		limit += 2 * len(d.net.At(v))
	}
	for next := [2]int{}; next[0] < len(d.fronts[0]) && next[1] < len(d.fronts[1]) && scanned < limit && d.room(e) < 0; {
		i := 0
		if d.breadth(1, next[1]) < d.breadth(0, next[0]) {
			i = 1
		}
		v := d.fronts[i][next[i]]
		next[i]++
		links := d.net.At(v)
		scanned += len(links) + 2
		for _, l := range links {
			if from := d.from[l.Head]; from == int8(i+1) || d.room(l.Edge) <= 0 || from == 0 && len(d.net.At(l.Head)) == 1 {
				continue
			} else if from == 0 {
				d.fronts[i], d.from[l.Head], d.back[l.Head] = append(d.fronts[i], l.Head), int8(i+1), route.Link{Head: v, Edge: l.Edge}
			} else if d.move(e, v, l) {
				// Once paths have filled, much of the search is stale: start again soon.
				moved, limit = true, min(limit, 2*scanned)
			}
		}
	}
	for _, front := range d.fronts {
		for _, v := range front {
			d.from[v] = 0
		}
	}
	d.work += scanned
	return moved
}

// breadth is about what it costs to go on with one of the two searches.
func (d *detours) breadth(i, next int) int {
	return len(d.fronts[i]) + len(d.net.At(d.fronts[i][next]))
}

// move shifts as much load as helps from an edge to the path through v and its link.
func (d *detours) move(e int32, v graph.Node, link route.Link) bool {
	amount := min(-d.room(e), d.room(link.Edge))
	d.path = d.path[:0]
	for ; d.back[v].Head != graph.None && amount > 0; v = d.back[v].Head {
		d.path, amount = append(d.path, d.back[v].Edge), min(amount, d.room(d.back[v].Edge))
	}
	slices.Reverse(d.path)
	d.path = append(d.path, link.Edge)
	for u := link.Head; d.back[u].Head != graph.None && amount > 0; u = d.back[u].Head {
		d.path, amount = append(d.path, d.back[u].Edge), min(amount, d.room(d.back[u].Edge))
	}
	if d.work += len(d.path); amount <= 0 {
		return false
	}
	d.load[e] -= amount
	for _, step := range d.path {
		d.load[step] += amount
	}
	if d.count++; d.keep {
		d.record.Float(amount)
		d.record.Step(d.origin[v])
		d.record.Int(len(d.path))
		for _, step := range d.path {
			next := d.ends[step][0] ^ d.ends[step][1] ^ v
			d.record.Step(d.origin[next] - d.origin[v])
			v = next
		}
	}
	return true
}
