package assemble

import (
	"errors"
	"slices"
	"sync/atomic"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/par"
	"github.com/cutsql/cutsql/internal/words"
)

// components are the pieces that the edges of positive capacity hold together.
type components struct {
	root  []int32 // the smallest node of each node's component
	count int
	idle  int // edges of capacity 0
}

// findComponents is Rem's union-find, on all threads. A first pass over some of the edges joins
// most nodes (as in Sutton and others' Afforest), so that the others take one look each.
func findComponents(in *model.Input) components {
	const sampled = 4 // the first pass takes one edge in so many
	pool, parent := par.For(len(in.Edges)), make([]int32, in.IDs.Len())
	for v := range parent {
		parent[v] = int32(v)
	}
	c := components{root: parent}
	for _, stride := range []int{sampled, 1} {
		c.idle = total(par.Map(pool, len(in.Edges), par.Grain, func(from, to int) (idle int) {
			for i := from; i < to; i += stride {
				if e := in.Edges[i]; e.Capacity > 0 {
					join(parent, e.Src, e.Dst)
				} else {
					idle++
				}
			}
			return idle
		}))
		c.count = flatten(parent)
	}
	return c
}

func total(counts []int) (sum int) {
	for _, count := range counts {
		sum += count
	}
	return sum
}

// flatten hangs each node on its root, and counts the roots.
func flatten(parent []int32) (roots int) {
	for v, above := range parent {
		if parent[v] = parent[above]; int(above) == v {
			roots++
		}
	}
	return roots
}

// join splices the paths from u and v to their roots as it climbs them. Parents only fall.
func join(parent []int32, u, v int32) {
	for {
		aboveU, aboveV := atomic.LoadInt32(&parent[u]), atomic.LoadInt32(&parent[v])
		if aboveU == aboveV {
			return
		}
		if aboveU < aboveV {
			u, v, aboveU, aboveV = v, u, aboveV, aboveU
		}
		if atomic.CompareAndSwapInt32(&parent[u], aboveU, aboveV) {
			u = aboveU
		}
	}
}

// largest returns each node's number within the component of the most nodes,
// or -1 outside it. Among equals, the one with the first node wins.
func (c components) largest() (number []int32, size int32) {
	root, sizes := c.root, make([]int32, len(c.root))
	for _, r := range root {
		sizes[r]++
	}
	best := int32(slices.Index(sizes, slices.Max(sizes)))
	number = sizes
	for v := range root {
		if number[v] = -1; root[v] == best {
			number[v], size = size, size+1
		}
	}
	return number, size
}

func (b *builder) keepLargest(in *model.Input, parts components) error {
	number, size := parts.largest()
	if size < 2 {
		return errors.New("no edge joins two nodes with a capacity above 0, so the largest component is one node, and has no cut")
	}
	nodes, edges, demands := in.IDs.Len(), len(in.Edges), len(in.Traffic())
	fixed := placed(in.Fixed)
	in.IDs = model.IDs{Ints: keepNodes(in.IDs.Ints, number), Texts: keepNodes(in.IDs.Texts, number[len(in.IDs.Ints):])}
	in.Weights, in.X, in.Y = nilIfAllOne(keepNodes(in.Weights, number)), keepNodes(in.X, number), keepNodes(in.Y, number)
	in.Fixed, in.Start, in.NoTransit = keepNodes(in.Fixed, number), keepNodes(in.Start, number), renumber(in.NoTransit, number)
	for i, weights := range in.MoreWeights {
		in.MoreWeights[i] = keepNodes(weights, number)
	}
	in.Costs = keepCosts(in.Costs, in.Links(), number)
	in.Edges, in.Arcs = keepPairs(in.Edges, number), keepPairs(in.Arcs, number)
	in.Demands, in.OneWayDemands = keepPairs(in.Demands, number), keepPairs(in.OneWayDemands, number)
	for i, matrix := range in.Matrices {
		in.Matrices[i].Demands = keepPairs(matrix.Demands, number)
	}
	b.note("kept the largest of %d components, and left out %s and %s",
		parts.count, words.Count(nodes-int(size), "node"), words.Count(edges-len(in.Edges), "edge"))
	if lost := demands - len(in.Traffic()); lost > 0 {
		b.note("left out %s with an end outside the largest component", words.Count(lost, "demand"))
	}
	if lost := keepTerminals(in, number); lost > 0 {
		b.note("left out %s outside the largest component", words.Count(lost, "terminal"))
	}
	if lost := fixed - placed(in.Fixed); lost > 0 {
		b.note("left out %s outside the largest component", words.Count(lost, "fixed node"))
	}
	if lost := keepFailures(in, number); lost > 0 {
		b.note("left out %s without a link in the largest component", words.Count(lost, "failure"))
	}
	in.Components, in.Fingerprint = 1, fingerprint(in)
	return nil
}

func keepNodes[T any](values []T, number []int32) []T {
	kept := values[:0]
	for v, x := range values {
		if number[v] >= 0 {
			kept = append(kept, x)
		}
	}
	if len(kept) == 0 {
		return nil
	}
	return kept
}

func keepPairs(edges []algorithms.Edge, number []int32) []algorithms.Edge {
	kept := edges[:0]
	for _, e := range edges {
		if e.Src, e.Dst = number[e.Src], number[e.Dst]; e.Src >= 0 && e.Dst >= 0 {
			kept = append(kept, e)
		}
	}
	return kept
}

func placed(parts []int32) (count int) {
	for _, part := range parts {
		if part >= 0 {
			count++
		}
	}
	return count
}

func renumber(nodes, number []int32) (kept []int32) {
	for _, v := range nodes {
		if number[v] >= 0 {
			kept = append(kept, number[v])
		}
	}
	return kept
}

func keepCosts(costs []float64, links []algorithms.Edge, number []int32) []float64 {
	kept := costs[:0]
	for i, cost := range costs {
		if number[links[i].Src] >= 0 && number[links[i].Dst] >= 0 {
			kept = append(kept, cost)
		}
	}
	return nilIfAllOne(kept)
}

func keepFailures(in *model.Input, number []int32) (lost int) {
	failures := in.Failures
	in.Failures = nil
	for _, f := range failures {
		kept := model.Failure{Name: f.Name}
		for _, link := range f.Links {
			if ends := renumber(link[:], number); len(ends) == 2 {
				kept.Links = append(kept.Links, [2]int32(ends))
			}
		}
		if kept.Links != nil {
			in.Failures = append(in.Failures, kept)
		}
	}
	return len(failures) - len(in.Failures)
}

func keepTerminals(in *model.Input, number []int32) (lost int) {
	terminals, labels := in.Terminals, in.Labels
	in.Terminals, in.Labels = nil, nil
	for i, nodes := range terminals {
		kept := renumber(nodes, number)
		if lost += len(nodes) - len(kept); len(kept) > 0 {
			in.Terminals, in.Labels = append(in.Terminals, kept), append(in.Labels, labels[i])
		}
	}
	return lost
}
