package propagate

import (
	"sync/atomic"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/internal/par"
)

// number names the clusters from 0, in the order of their old names, and counts them.
func (p *propagation) number() (count int) {
	runs, numbers := par.Split(len(p.label), par.Grain), make([]int32, len(p.label))
	p.pool.Over(runs, func(_, from, to int) {
		for _, name := range p.label[from:to] {
			if mark := &numbers[name]; atomic.LoadInt32(mark) != graph.None {
				atomic.StoreInt32(mark, graph.None)
			}
		}
	})
	start, next := p.pool.Buckets(runs.Count, 1, func(run int, used []int) {
		from, to := runs.At(run)
		for _, c := range numbers[from:to] {
			used[0] -= int(c >> 31)
		}
	})
	p.pool.Over(runs, func(run, from, to int) {
		for name, number := from, int32(next[run][0]); name < to; name++ {
			numbers[name], number = number, number-numbers[name]>>31
		}
	})
	p.pool.Over(runs, func(_, from, to int) {
		for v := from; v < to; v++ {
			p.label[v] = numbers[p.label[v]]
		}
	})
	return start[1]
}

// joinSiblings is two-hop clustering (LaSalle and others): it merges the nodes that are still
// alone and whose widest edges lead to one cluster, and isolated nodes. A graph then shrinks
// even where a hub's cluster is full. It returns the new count, and takes O(n + m).
func (p *propagation) joinSiblings(count int) int {
	size := make([]int32, count)
	for _, c := range p.label {
		size[c]++
	}
	type open struct {
		first  graph.Node
		weight float32 // 0 if there is none
	}
	waiting := make([]open, count+1)
	for v := range graph.Node(len(p.label)) {
		weight := p.weight(v)
		if size[p.label[v]] > 1 || weight > p.limit/2 {
			continue
		}
		heads, caps := p.g.Arcs(v)
		o, widest := &waiting[count], 0.0
		for i, capacity := range caps {
			if capacity > widest {
				o, widest = &waiting[p.label[heads[i]]], capacity
			}
		}
		if o.weight > 0 && o.weight+weight <= p.limit && (p.class == nil || p.class[v] == p.class[o.first]) {
			p.label[v], o.weight = p.label[o.first], o.weight+weight
		} else {
			*o = open{v, weight}
		}
	}
	return graph.Renumber(p.label, count)
}
