package maxflow

import (
	"math"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/par"
)

// reach is how many times the flow so far one source may put on its way. It keeps
// a huge source capacity from drowning small amounts in rounding.
const reach = 16

// dead is the height of a node that reaches no deficit.
const dead = math.MaxInt32

// pusher is Goldberg and Tarjan's push-relabel method, highest node first, with
// global relabelling and the gap rule.
type pusher struct {
	excess  []float64 // negative for a deficit
	height  []int32
	current []graph.Arc

	waiting, nextWaiting []graph.Node // for each height, a stack of the nodes with excess
	first, before, after []graph.Node // for each height, a list of all its nodes
	top, tallest         int32        // no waiting node, and no live node, is higher
	queue                []graph.Node
}

// pushRest moves spare source capacity to the sinks. What gets stuck on the way
// becomes spare source capacity where it is, which changes no minimum cut.
func (f *Network) pushRest(pool *par.Pool) {
	p := &f.pusher
	p.excess = resized(p.excess, len(f.spare))
	limit := reach * f.value
	for v, spare := range f.spare {
		p.excess[v] = spare
		if spare > 0 {
			p.excess[v] = min(spare, limit)
			f.spare[v] -= p.excess[v]
			f.sent[v] += p.excess[v]
		}
	}
	f.drain(pool)
	for v, excess := range p.excess {
		if f.spare[v] < 0 {
			f.spare[v] = min(excess, 0)
		}
		if excess > 0 {
			f.spare[v] += excess
			f.sent[v] -= excess
		}
	}
	f.regrow()
}

// returnSurplus sends what pushRest left on the way back to the sources.
func (f *Network) returnSurplus(pool *par.Pool) {
	p, value := &f.pusher, f.value
	for v, sent := range f.sent {
		if p.excess[v] = -sent; f.side[v] != Source {
			p.excess[v] = 0
		}
	}
	f.drain(pool)
	for v, sent := range f.sent {
		if f.sent[v] = max(0, sent); f.side[v] == Source {
			f.sent[v] = max(0, -p.excess[v])
			f.spare[v] = max(0, f.spare[v]+(sent-f.sent[v]))
		}
	}
	f.value = value
	f.regrow()
}

// drain moves excess to deficits, and adds what arrives to the value.
func (f *Network) drain(pool *par.Pool) {
	p, n := &f.pusher, len(f.spare)
	p.height, p.current = resized(p.height, n), resized(p.current, n)
	p.waiting, p.nextWaiting = resized(p.waiting, n+1), resized(p.nextWaiting, n)
	p.first, p.before, p.after = resized(p.first, n+1), resized(p.before, n), resized(p.after, n)
	for !pool.Stopped() {
		f.measureHeights()
		for due := f.work + len(f.arcs) + n; f.work < due; {
			for p.top >= 0 && p.waiting[p.top] == graph.None {
				p.top--
			}
			if p.top < 0 || pool.Stopped() {
				return
			}
			v := p.waiting[p.top]
			if p.waiting[p.top] = p.nextWaiting[v]; p.height[v] != dead {
				f.discharge(v)
			}
		}
	}
}

// measureHeights sets each height to the distance from a deficit.
func (f *Network) measureHeights() {
	p := &f.pusher
	queue := p.queue[:0]
	for v, excess := range p.excess {
		if p.height[v] = dead; excess < 0 {
			p.height[v] = 0
			queue = append(queue, graph.Node(v))
		}
	}
	p.top, p.tallest = -1, -1
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		p.current[v] = f.start[v]
		if p.enlist(v); p.excess[v] > 0 {
			p.wait(v)
		}
		arcs := f.arcs[f.start[v]:f.start[v+1]]
		f.work += len(arcs) + 1
		for j := range arcs {
			if e := &arcs[j]; p.height[e.head] == dead && -e.flow < f.capacity(e, true) {
				p.height[e.head] = p.height[v] + 1
				queue = append(queue, e.head)
			}
		}
	}
	p.queue = queue
}

func (p *pusher) enlist(v graph.Node) {
	h := p.height[v]
	if h > p.tallest {
		p.tallest, p.first[h], p.waiting[h] = h, graph.None, graph.None
	}
	if p.first[h] != graph.None {
		p.before[p.first[h]] = v
	}
	p.before[v], p.after[v], p.first[h] = graph.None, p.first[h], v
}

func (p *pusher) wait(v graph.Node) {
	h := p.height[v]
	p.nextWaiting[v], p.waiting[h], p.top = p.waiting[h], v, max(p.top, h)
}

// discharge pushes the excess of v downhill, and lifts v until none is left.
func (f *Network) discharge(v graph.Node) {
	p := &f.pusher
	for end := f.start[v+1]; p.height[v] != dead; f.lift(v) {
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
				p.wait(e.head)
			}
			if p.excess[v] -= amount; p.excess[v] == 0 {
				p.current[v] = a
				return
			}
		}
	}
}

// lift raises v above its lowest open neighbour. If that leaves no node at its
// height, nothing from there up reaches a deficit.
func (f *Network) lift(v graph.Node) {
	p := &f.pusher
	h := p.height[v]
	if p.first[h] == v && p.after[v] == graph.None {
		for ; p.tallest >= h; p.tallest-- {
			for u := p.first[p.tallest]; u != graph.None; u = p.after[u] {
				p.height[u] = dead
			}
		}
		p.top = min(p.top, p.tallest)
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
	lowest := int32(dead)
	for a := f.start[v]; a < f.start[v+1]; a++ {
		if e := &f.arcs[a]; p.height[e.head] < lowest && e.flow < e.capacity {
			lowest, p.current[v] = p.height[e.head], a
		}
	}
	f.work += int(f.start[v+1]-f.start[v]) + 2
	if p.height[v] = lowest; lowest != dead {
		p.height[v]++
		p.enlist(v)
	}
}
