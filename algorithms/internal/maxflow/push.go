package maxflow

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/internal/par"
)

// maxExcess limits a source's initial excess, in multiples of the flow so far, so
// that a huge source capacity does not round small amounts away.
const maxExcess = 16

// unreachable is the height of a node that reaches no deficit.
const unreachable = math.MaxInt32

// preflow is the state of Goldberg and Tarjan's push-relabel method, highest label
// first, with global relabelling and the gap heuristic. It takes O(n²√m) at worst.
type preflow struct {
	excess  []float64 // negative for a deficit
	height  []int32
	current []graph.Arc

	active, nextActive   []graph.Node // for each height, a stack of the nodes with excess
	first, before, after []graph.Node // for each height, a list of all its nodes
	top, maxHeight       int32        // no active node, and no node that reaches a deficit, is higher
	queue                []graph.Node
}

// pushRelabel moves residual source capacity to the sinks. Excess that reaches no
// sink becomes residual source capacity where it is, which changes no minimum cut.
func (f *Network) pushRelabel(pool *par.Pool) {
	p := &f.preflow
	p.excess = graph.Resized(p.excess, len(f.residual))
	limit := maxExcess * f.value
	for v, residual := range f.residual {
		p.excess[v] = residual
		if residual > 0 {
			p.excess[v] = min(residual, limit)
			f.residual[v] -= p.excess[v]
			f.sent[v] += p.excess[v]
		}
	}
	f.dischargeAll(pool)
	for v, excess := range p.excess {
		if f.residual[v] < 0 {
			f.residual[v] = min(excess, 0)
		}
		if excess > 0 {
			f.residual[v] += excess
			f.sent[v] -= excess
		}
	}
	f.resetTrees()
}

// returnExcess sends what pushRelabel left as excess back to the sources, which
// turns the preflow into a flow.
func (f *Network) returnExcess(pool *par.Pool) {
	p, value := &f.preflow, f.value
	for v, sent := range f.sent {
		if p.excess[v] = -sent; f.side[v] != Source {
			p.excess[v] = 0
		}
	}
	f.dischargeAll(pool)
	for v, sent := range f.sent {
		if f.sent[v] = max(0, sent); f.side[v] == Source {
			f.sent[v] = max(0, -p.excess[v])
			f.residual[v] = max(0, f.residual[v]+(sent-f.sent[v]))
		}
	}
	f.value = value
	f.resetTrees()
}

// dischargeAll moves excess to deficits, and adds what arrives to the value.
func (f *Network) dischargeAll(pool *par.Pool) {
	p, n := &f.preflow, len(f.residual)
	p.height, p.current = graph.Resized(p.height, n), graph.Resized(p.current, n)
	p.active, p.nextActive = graph.Resized(p.active, n+1), graph.Resized(p.nextActive, n)
	p.first, p.before, p.after = graph.Resized(p.first, n+1), graph.Resized(p.before, n), graph.Resized(p.after, n)
	for !pool.Stopped() {
		f.globalRelabel()
		for due := f.work + len(f.arcs) + n; f.work < due; {
			for p.top >= 0 && p.active[p.top] == graph.None {
				p.top--
			}
			if p.top < 0 || pool.Stopped() {
				return
			}
			v := p.active[p.top]
			if p.active[p.top] = p.nextActive[v]; p.height[v] != unreachable {
				f.discharge(v)
			}
		}
	}
}

// globalRelabel sets each height to the distance from a deficit, by
// breadth-first search in O(n + m).
func (f *Network) globalRelabel() {
	p := &f.preflow
	queue := p.queue[:0]
	for v, excess := range p.excess {
		if p.height[v] = unreachable; excess < 0 {
			p.height[v] = 0
			queue = append(queue, graph.Node(v))
		}
	}
	p.top, p.maxHeight = -1, -1
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		p.current[v] = f.start[v]
		if p.addToLayer(v); p.excess[v] > 0 {
			p.activate(v)
		}
		arcs := f.arcs[f.start[v]:f.start[v+1]]
		f.work += len(arcs) + 1
		for j := range arcs {
			if e := &arcs[j]; p.height[e.head] == unreachable && -e.flow < f.capacity(e, true) {
				p.height[e.head] = p.height[v] + 1
				queue = append(queue, e.head)
			}
		}
	}
	p.queue = queue
}

func (p *preflow) addToLayer(v graph.Node) {
	h := p.height[v]
	if h > p.maxHeight {
		p.maxHeight, p.first[h], p.active[h] = h, graph.None, graph.None
	}
	if p.first[h] != graph.None {
		p.before[p.first[h]] = v
	}
	p.before[v], p.after[v], p.first[h] = graph.None, p.first[h], v
}

func (p *preflow) activate(v graph.Node) {
	h := p.height[v]
	p.nextActive[v], p.active[h], p.top = p.active[h], v, max(p.top, h)
}

// discharge pushes the excess of v along admissible arcs, and relabels v until none is left.
func (f *Network) discharge(v graph.Node) {
	p := &f.preflow
	for end := f.start[v+1]; p.height[v] != unreachable; f.relabel(v) {
		below := p.height[v] - 1
		for a := p.current[v]; a < end; a++ {
			e := &f.arcs[a]
			if p.height[e.head] != below || e.flow >= e.capacity {
				continue
			}
			amount, had := min(p.excess[v], e.capacity-e.flow), p.excess[e.head]
			f.send(a, amount)
			f.work += 2
			if had < 0 {
				f.value += min(amount, -had)
			}
			if p.excess[e.head] += amount; had <= 0 && had+amount > 0 {
				p.activate(e.head)
			}
			if p.excess[v] -= amount; p.excess[v] == 0 {
				p.current[v] = a
				return
			}
		}
	}
}

// relabel raises v above its lowest residual neighbour. If that leaves no node at
// its height (a gap), nothing from there up reaches a deficit.
func (f *Network) relabel(v graph.Node) {
	p := &f.preflow
	h := p.height[v]
	if p.first[h] == v && p.after[v] == graph.None {
		for ; p.maxHeight >= h; p.maxHeight-- {
			for u := p.first[p.maxHeight]; u != graph.None; u = p.after[u] {
				p.height[u] = unreachable
			}
		}
		p.top = min(p.top, p.maxHeight)
		return
	}
	if p.after[v] != graph.None {
		p.before[p.after[v]] = p.before[v]
	}
	if p.first[h] == v {
		p.first[h] = p.after[v]
	} else {
		p.after[p.before[v]] = p.after[v]
	}
	lowest := int32(unreachable)
	for a := f.start[v]; a < f.start[v+1]; a++ {
		if e := &f.arcs[a]; p.height[e.head] < lowest && e.flow < e.capacity {
			lowest, p.current[v] = p.height[e.head], a
		}
	}
	f.work += int(f.start[v+1]-f.start[v]) + 2
	if p.height[v] = lowest; lowest != unreachable {
		p.height[v]++
		p.addToLayer(v)
	}
}
