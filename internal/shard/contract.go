package shard

// anchor is the node that stands for all of a part that lies in no region.
func anchor(part int32) id { return newID(0, part, true) }

// spread tells the neighbours of each node which node of the next level holds it.
func (t *task) spread() {
	g := t.graph()
	coarse := make([]id, g.nodes())
	if t.Anchors > 0 {
		for v, part := range parts.own(t).Values {
			coarse[v] = anchor(part)
		}
	}
	for _, a := range admissions.all(t) {
		for i, v := range a.Node {
			coarse[v] = a.Coarse[i]
		}
	}
	if publish(t, g, labels, coarse); t.Degree > 0 {
		t.publishVolumes(g)
	}
}

func (t *task) volumes() { t.publishVolumes(t.graph()) }

func (t *task) publishVolumes(g *graph) {
	volume := make([]float64, g.nodes())
	for v := range g.nodes() {
		for _, capacity := range g.arcs(v) {
			volume[v] += capacity
		}
	}
	publish(t, g, volumes, volume)
}

// eachEdge visits the edges that the shard answers for. With a Degree it visits a sample,
// in which every cut keeps its capacity in expectation: an edge's chance follows its share
// of the capacity at its ends, which stands in for the strength of Benczúr and Karger.
func (t *task) eachEdge(g *graph, visit func(v, u int32, capacity float64)) {
	var volume []float64
	if t.Degree > 0 {
		volume = published(t, g, volumes)
	}
	for v := range g.nodes() {
		for u, capacity := range g.arcs(v) {
			if !g.answersFor(v, u) {
				continue
			}
			p := 1.0
			if volume != nil {
				if p = capacity / volume[v]; g.Hub[v] || !isHub(g.ids[u]) {
					p += capacity / volume[u]
				}
				p = min(1, p*t.Degree/2)
			}
			if p == 1 || chance(mix(t.Seed, g.ids[v]), g.ids[u]) < p {
				visit(v, u, capacity/p)
			}
		}
	}
}

// contract sends the shard's nodes and edges to the next level.
func (t *task) contract() {
	g := t.graph()
	coarse, out := published(t, g, labels), newLinker(t.Fanout)
	t.eachEdge(g, func(v, u int32, capacity float64) { out.add(coarse[v], coarse[u], capacity) })
	out.send(t)

	lists := make([]memberList, t.Fanout)
	add := func(v int32, x id, weight, arcs float64, part int32) {
		l := &lists[shardOf(x)]
		l.Fine, l.Coarse, l.Weight, l.Arcs = append(l.Fine, v), append(l.Coarse, x), append(l.Weight, weight), append(l.Arcs, arcs)
		if t.Anchors > 0 {
			l.Part = append(l.Part, part)
		}
	}
	part := make([]int32, g.nodes())
	if t.Anchors > 0 {
		part = parts.own(t).Values
	}
	// An anchor counts its nodes in place of its arcs, which nothing reads.
	weight, count := make([]float64, t.Anchors), make([]float64, t.Anchors)
	for v := range g.nodes() {
		if p := part[v]; t.Anchors > 0 && coarse[v] == anchor(p) {
			weight[p], count[p] = weight[p]+g.Weight[v], count[p]+1
		} else {
			add(v, coarse[v], g.Weight[v], g.Arcs[v], p)
		}
	}
	for p := range int32(t.Anchors) {
		add(-1, anchor(p), weight[p], count[p], p)
	}
	memberLists.sendEach(t, lists)
}

// descent gives nodes their parts and their regions.
type descent struct{ Node, Part, Region []int32 }

// noRegion is the region of a node that lies far from the cut.
const noRegion = -1

// received returns the part and the region of each of the shard's nodes.
func (t *task) received(nodes int32) (part, region []int32) {
	part, region = make([]int32, nodes), make([]int32, nodes)
	for _, d := range descents.all(t) {
		for i, v := range d.Node {
			part[v], region[v] = d.Part[i], d.Region[i]
		}
	}
	return part, region
}

// descend passes each node's part and region on to its members.
func (t *task) descend() {
	g := t.graph()
	part, region := t.received(g.nodes())
	if t.Anchors > 0 && (t.Pocket == 0 || t.Pocket == 1+t.shard) {
		part = parts.own(t).Values
	}
	for _, list := range g.Members {
		var d descent
		for i, v := range list.Fine {
			if c := indexOf(list.Coarse[i]); v >= 0 {
				d.Node, d.Part, d.Region = append(d.Node, v), append(d.Part, part[c]), append(d.Region, region[c])
			}
		}
		descents.send(t, list.From, d)
	}
}
