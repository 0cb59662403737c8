package shard

// A label is the id of the node that started a cluster, with its last bit set, or one of these.
const (
	loose    id = 0 // in no cluster yet
	alone    id = 2 // in a cluster of its own
	isolated id = 4 // without an edge, and so to be packed with others like it
)

// application lists nodes that ask the owner of their label for a node on the next level.
type application struct {
	Node, Degree []int32
	Label        []id
	Weight       []float64
	Hub          []bool
}

func (a *application) add(v, degree int32, label id, weight float64, hub bool) {
	a.Node, a.Degree, a.Label = append(a.Node, v), append(a.Degree, degree), append(a.Label, label)
	a.Weight, a.Hub = append(a.Weight, weight), append(a.Hub, hub)
}

// admission answers an application.
type admission struct {
	Node   []int32
	Coarse []id
}

// grow is a round of synchronous label propagation from random seeds. A loose node joins the
// cluster to which it has most capacity, unless an edge of twice that leads elsewhere. Of the
// others only half may move in a round, or neighbours would swap for ever. O(arcs).
func (t *task) grow() {
	g := t.graph()
	label := make([]id, len(g.ids))
	if t.First {
		for v, x := range g.ids {
			if !isHub(x) && chance(t.Seed, x) < t.Seeds {
				label[v] = x | 1
			}
		}
	} else {
		label = published(t, g, labels)
	}
	votes := ballot{crowded: crowded(label[:g.nodes()], t.Crowd)}
	for v := range g.nodes() {
		if !g.Hub[v] && (label[v] == loose || !t.First && mix(t.Seed, g.ids[v])&1 == 0) {
			label[v] = votes.best(g, v, label, t.Seed)
		}
	}
	if t.Last {
		t.apply(g, label[:g.nodes()])
	} else {
		publish(t, g, labels, label)
	}
}

// crowded counts the labels that at least so many nodes have. A shard's nodes are a random
// sample, so that tells which clusters have grown too large, and no message is needed.
func crowded(label []id, least int) map[id]int {
	crowds, list := map[id]int{}, sorted(label)
	for from, to := 0, 0; from < len(list); from = to {
		for to < len(list) && list[to].key == list[from].key {
			to++
		}
		if to-from >= least {
			crowds[list[from].key] = to - from
		}
	}
	return crowds
}

// apply sends each node to the owner of its label. A large cluster will be split anyway, and
// applies in many places, so that no task gets all of it.
func (t *task) apply(g *graph, label []id) {
	for v := range g.nodes() {
		switch {
		case g.Hub[v]:
			label[v] = alone
		case g.Start[v] == g.Start[v+1]:
			label[v] = isolated
		case label[v] == loose:
			label[v] = g.partner(v, t.Seed) | 1
		}
	}
	out, large := make([]application, t.Fanout), crowded(label, 2*t.Crowd)
	for v, own := range label {
		owner := mix(t.Seed, own)
		if large[own] > 0 || own == alone || own == isolated {
			owner += uint64(t.shard)
		}
		out[owner%uint64(t.Fanout)].add(int32(v), g.Start[v+1]-g.Start[v], own, g.Weight[v], g.Hub[v])
	}
	applications.sendEach(t, out)
}

// partner gives a node that no cluster reached the label of its heaviest edge: one of its
// ends, and the hub if it has one.
func (g *graph) partner(v int32, seed uint64) id {
	best, most := g.ids[v], 0.0
	for u, capacity := range g.arcs(v) {
		if x := g.ids[u]; capacity > most || capacity == most && rank(x, seed) < rank(best, seed) {
			best, most = x, capacity
		}
	}
	if !isHub(best) && rank(g.ids[v], seed) < rank(best, seed) {
		return g.ids[v]
	}
	return best
}

// rank is a random order of the nodes, with the hubs last.
func rank(x id, seed uint64) uint64 { return mix(seed, x)>>1 | x<<63 }

// ballot sums capacity by label, in a hash table that is emptied after each node.
type ballot struct {
	slots []vote
	used  []uint64

	crowded map[id]int // a vote for one of these counts for less
}

type vote struct {
	label    id
	capacity float64
}

func (b *ballot) best(g *graph, v int32, label []id, seed uint64) id {
	size := uint64(16)
	for size < 2*uint64(g.Start[v+1]-g.Start[v]) {
		size *= 2
	}
	if uint64(len(b.slots)) < size {
		b.slots = make([]vote, size)
	}
	heaviest := 0.0
	for u, capacity := range g.arcs(v) {
		if !isHub(g.ids[u]) {
			heaviest = max(heaviest, capacity)
		}
		if label[u] == loose {
			continue
		}
		at := mix(0, label[u]) & (size - 1)
		for b.slots[at].label != label[u] && b.slots[at].label != loose {
			at = (at + 1) & (size - 1)
		}
		if b.slots[at].label == loose {
			b.slots[at].label, b.used = label[u], append(b.used, at)
		}
		b.slots[at].capacity += capacity
	}
	best, salt := vote{label[v], 0}, seed^g.ids[v]
	for _, at := range b.used {
		x := b.slots[at]
		strong := 2*x.capacity >= heaviest
		if x.capacity >= best.capacity && x.label != label[v] {
			x.capacity /= float64(max(1, b.crowded[x.label]))
		}
		tie := x.capacity == best.capacity && best.label != label[v] && (x.label == label[v] || mix(salt, x.label) < mix(salt, best.label))
		if strong && (x.capacity > best.capacity || tie) {
			best = x
		}
		b.slots[at] = vote{}
	}
	b.used = b.used[:0]
	return best.label
}

// census numbers the clusters whose labels this shard owns, and splits those that are too heavy.
func (t *task) census() {
	type cluster struct {
		weight, degree float64
		hub            bool
	}
	var clusters []cluster
	if t.shard == 0 {
		clusters = make([]cluster, t.Anchors)
	}
	open, out := map[id]int32{}, map[int]admission{}
	var senders []int
	joined := 0
	for from, a := range applications.all(t) {
		coarse := make([]id, len(a.Node))
		for i, label := range a.Label {
			c, found := open[label]
			if !found || clusters[c].weight+a.Weight[i] > t.Heaviest {
				c, clusters = int32(len(clusters)), append(clusters, cluster{hub: a.Hub[i]})
				if label != alone && a.Weight[i] < t.Heaviest {
					open[label] = c
				}
			} else if label == isolated {
				joined++
			}
			clusters[c].weight += a.Weight[i]
			clusters[c].degree += float64(a.Degree[i])
			coarse[i] = id(c)
		}
		out[from], senders = admission{a.Node, coarse}, append(senders, from)
	}
	for _, to := range senders {
		for i, c := range out[to].Coarse {
			// Edges within the cluster, and parallel ones, will go, so it may have four times a hub's degree.
			out[to].Coarse[i] = newID(t.shard, int32(c), clusters[c].hub || t.isHub(clusters[c].degree/4))
		}
		admissions.send(t, to, out[to])
	}
	t.report(report{Components: joined})
}
