package graph

import "github.com/cutsql/cutsql/internal/par"

// Group sorts nodes by label: those of label l are members[first[l]:first[l+1]], ascending.
func Group(label []int32, count int) (first []int32, members []Node) {
	first = make([]int32, count+2)
	for _, l := range label {
		first[l+2]++
	}
	for l := range count {
		first[l+2] += first[l+1]
	}
	members = make([]Node, len(label))
	for v, l := range label {
		members[first[l+1]] = Node(v)
		first[l+1]++
	}
	return first[:count+1], members
}

// GroupOn is Group on the threads of a pool: by blocks of labels, and then within each.
func GroupOn(pool *par.Pool, label []int32, count int) (first []int32, members []Node) {
	runs := par.Split(len(label), par.Grain)
	if runs.Count < 4 {
		return Group(label, count)
	}
	shift, blocks := par.BlockShift(count)
	start, next := pool.Buckets(runs.Count, blocks, func(run int, sizes []int) {
		from, to := runs.At(run)
		for _, l := range label[from:to] {
			sizes[l>>shift]++
		}
	})
	first, members = make([]int32, count+1), par.Uncleared[Node](len(label))
	pool.Over(runs, func(run, from, to int) {
		for v, next := from, next[run]; v < to; v++ {
			members[next[label[v]>>shift]] = Node(v)
			next[label[v]>>shift]++
		}
	})
	scratch := par.Scratch[[][2]int32]{New: func() *[][2]int32 { return new([][2]int32) }}
	pool.Each(blocks, func(block int) {
		scratch.With(func(labelled *[][2]int32) {
			low := int32(block << shift)
			end, nodes := first[low+1:min(count, (block+1)<<shift)+1], members[start[block]:start[block+1]]
			*labelled = Resized(*labelled, len(nodes))
			for i, v := range nodes {
				(*labelled)[i] = [2]int32{label[v] - low, v}
			}
			for _, m := range *labelled {
				end[m[0]]++
			}
			at := int32(start[block])
			for l, size := range end {
				end[l], at = at, at+size
			}
			for _, m := range *labelled {
				members[end[m[0]]] = m[1]
				end[m[0]]++
			}
		})
	})
	return first, members
}
