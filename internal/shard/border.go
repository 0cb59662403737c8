package shard

import "slices"

// value is what shards tell one another about their nodes.
type value interface{ id | int32 | float64 }

// border carries the values of the sender's nodes that are ghosts of the receiver. Each edge
// is known at both ends, so both shards know which nodes those are, and no ids need travel.
// Hubs do not know their neighbours, and tell every shard.
type border[T value] struct {
	Values    []T
	Hubs      []int32
	HubValues []T
}

// publish sends the values of the shard's own nodes to itself and to their neighbours. O(arcs).
func publish[T value](t *task, g *graph, on channel[border[T]], values []T) {
	out := make([]border[T], t.Fanout)
	var hubs border[T]
	for v := range g.nodes() {
		if g.Hub[v] {
			hubs.Hubs, hubs.HubValues = append(hubs.Hubs, v), append(hubs.HubValues, values[v])
		}
		last := t.shard // a row is in the order of the shards
		for _, u := range g.Head[g.Start[v]:g.Start[v+1]] {
			if x := g.ids[u]; u >= g.nodes() && !isHub(x) && shardOf(x) != last {
				last = shardOf(x)
				out[last].Values = append(out[last].Values, values[v])
			}
		}
	}
	out[t.shard].Values = values[:g.nodes()]
	for to := range out {
		out[to].Hubs, out[to].HubValues = hubs.Hubs, hubs.HubValues
	}
	on.sendEach(t, out)
}

// published returns the values of the shard's own nodes and of its ghosts.
func published[T value](t *task, g *graph, on channel[border[T]]) []T {
	from := on.bySender(t)
	values := append(make([]T, 0, len(g.ids)), from[t.shard].Values...)
	var b *border[T]
	last := t.shard
	for _, x := range g.ids[g.nodes():] {
		if shardOf(x) != last {
			last, b = shardOf(x), from[shardOf(x)]
		}
		if isHub(x) {
			at, _ := slices.BinarySearch(b.Hubs, indexOf(x))
			values = append(values, b.HubValues[at])
		} else {
			values, b.Values = append(values, b.Values[0]), b.Values[1:]
		}
	}
	return values
}
