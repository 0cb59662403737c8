// Package layout groups a graph's nodes into clusters and places them in the
// plane. Its results depend on nothing but its arguments.
package layout

// Link joins two different nodes, in both directions, with a positive weight.
type Link struct {
	A, B   int32
	Weight float64
}

// Graph has a node for each of its sizes, which are positive.
type Graph struct {
	Size  []float64
	Links []Link
}

// Contract merges the nodes of each cluster, summing sizes and weights. cluster
// maps each node to a number below count. The links come sorted by A, with A < B.
func (g Graph) Contract(cluster []int32, count int) Graph {
	size := make([]float64, count)
	for v, c := range cluster {
		size[c] += g.Size[v]
	}
	next := make([]int, count+1)
	for _, l := range g.Links {
		if a, b := cluster[l.A], cluster[l.B]; a != b {
			next[min(a, b)+1]++
		}
	}
	for c := range count {
		next[c+1] += next[c]
	}
	sorted := make([]Link, next[count])
	for _, l := range g.Links {
		if a, b := cluster[l.A], cluster[l.B]; a != b {
			sorted[next[min(a, b)]] = Link{min(a, b), max(a, b), l.Weight}
			next[min(a, b)]++
		}
	}
	return Graph{size, mergeParallel(sorted, count)}
}

// mergeParallel sums, in place, links that are sorted by A.
func mergeParallel(links []Link, nodes int) []Link {
	last := make([]int, nodes) // 1 + where a link to the node was last kept
	merged := links[:0]
	for _, l := range links {
		if at := last[l.B]; at > 0 && merged[at-1].A == l.A {
			merged[at-1].Weight += l.Weight
			continue
		}
		merged = append(merged, l)
		last[l.B] = len(merged)
	}
	return merged
}

// Adjacency lists each node's links, turned so that A is the node.
func (g Graph) Adjacency() [][]Link {
	degree := make([]int, len(g.Size))
	for _, l := range g.Links {
		degree[l.A]++
		degree[l.B]++
	}
	store := make([]Link, 2*len(g.Links))
	at := make([][]Link, len(g.Size))
	for v, d := range degree {
		at[v], store = store[:0:d], store[d:]
	}
	for _, l := range g.Links {
		at[l.A] = append(at[l.A], l)
		at[l.B] = append(at[l.B], Link{l.B, l.A, l.Weight})
	}
	return at
}

// Identity puts each of n nodes in a cluster of its own.
func Identity(n int) []int32 {
	cluster := make([]int32, n)
	for v := range cluster {
		cluster[v] = int32(v)
	}
	return cluster
}

// Refine numbers the distinct pairs (a[v], b[v]), in order of first appearance.
func Refine(a, b []int32) (cluster []int32, count int) {
	cluster = make([]int32, len(a))
	numbers := map[[2]int32]int32{}
	for v := range a {
		pair := [2]int32{a[v], b[v]}
		number, seen := numbers[pair]
		if !seen {
			number = int32(len(numbers))
			numbers[pair] = number
		}
		cluster[v] = number
	}
	return cluster, len(numbers)
}

// Components numbers the connected components of n nodes.
func Components(n int, links []Link) (component []int32, count int) {
	parent := Identity(n)
	find := func(v int32) int32 {
		for parent[v] != v {
			parent[v] = parent[parent[v]]
			v = parent[v]
		}
		return v
	}
	for _, l := range links {
		a, b := find(l.A), find(l.B)
		parent[max(a, b)] = min(a, b)
	}
	for v, p := range parent { // p ≤ v, so p's entry is final
		if p == int32(v) {
			parent[v] = int32(count)
			count++
		} else {
			parent[v] = parent[p]
		}
	}
	return parent, count
}
