package branch

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/route"
)

const (
	pathsPerGroup = 3  // about, if all were of full length
	rounds        = 16 // in each, every group takes a path
	breadth       = 50 // times the length of a path, the nodes that a search for it visits
	tries         = 4  // to find a path of half the length
	hubs          = 8  // a graph has hubs if this many nodes have four times the mean capacity
)

// groups puts edges in as many groups as wanted, and returns a group or graph.None for
// each. A cut of fewer edges misses a group, which can then be contracted. Groups are made
// of long paths, which so become nodes of high degree. The count is 0 if the graph has
// such nodes already. ok is false if there is too little work left for a proof.
func (p *Prover) groups(wanted int) (group []int32, count int, ok bool) {
	length, ok := p.plan(wanted, p.Work)
	if !ok || length == 0 {
		return nil, 0, ok
	}
	net, used := route.NewNetwork(p.g), make([]bool, wanted)
	w := walker{net: net, group: graph.Filled[int32](net.Edges(), graph.None), back: make([]route.Link, net.Nodes()), depth: make([]int32, net.Nodes())}
	for turn := 0; turn < rounds*wanted && p.hopeful(); turn++ {
		i := turn % wanted
		if turn/wanted%2 == 1 {
			i = wanted - 1 - i // the first to choose get the longest paths
		}
		for _, e := range w.path(length, p.random) {
			w.group[e], used[i] = int32(i), true
		}
		p.Work, w.work = p.Work-w.work, 0
	}
	if slices.Contains(used, false) {
		return nil, 0, p.hopeful()
	}
	return w.group, wanted, true
}

// plan returns the length of the groups' paths, or 0 if the graph needs no groups, and
// whether so much work may be enough.
func (p *Prover) plan(wanted, work int) (length int, ok bool) {
	volume, caseWork := p.volume, leastWaves*(len(p.g.Head)+4*p.g.Nodes())
	hub, length := volume[max(0, len(volume)-hubs)], p.g.Edges()/max(1, wanted)/pathsPerGroup
	if 4*hub >= float64(wanted) && hub >= 4*graph.Total(volume)/float64(len(volume)) || length < 2 {
		// Each hub that is fixed adds less than its capacity to a bound, and multiplies the cases.
		cases := 1
		for left := 1.5 * float64(wanted); left > 0 && cases < work && len(volume) > 0; cases *= 3 {
			left, volume = left-volume[len(volume)-1], volume[:len(volume)-1]
		}
		return 0, cases <= work/caseWork
	}
	return length, 2*wanted <= work/caseWork
}

// Reaches reports whether Prove would try for a target with so much work.
func (p *Prover) Reaches(target float64, work int) bool {
	if p.ratio {
		target *= float64(p.total / 2)
	}
	_, ok := p.plan(int(min(target, largest)), work)
	return ok
}

// walker finds paths of edges that are in no group yet.
type walker struct {
	net   *route.Network
	group []int32
	back  []route.Link
	depth []int32 // from 1; 0 for a node not reached
	queue []graph.Node
	work  int
}

// path returns the edges of the longest of a few shortest paths.
func (w *walker) path(length int, random *rng.Stream) (edges []int32) {
	for try := 0; try < tries && len(edges) <= length/2; try++ {
		start := graph.Node(random.Intn(w.net.Nodes()))
		if end := w.farthest(start, length); int(w.depth[end])-1 > len(edges) {
			for edges = edges[:0]; end != start; end = w.back[end].Head {
				edges = append(edges, w.back[end].Edge)
			}
		}
	}
	return edges
}

// farthest searches breadth first, no further than length, and returns the last node reached.
func (w *walker) farthest(start graph.Node, length int) graph.Node {
	for _, v := range w.queue {
		w.depth[v] = 0
	}
	w.queue, w.depth[start] = append(w.queue[:0], start), 1
	for i := 0; i < len(w.queue) && i < breadth*length && int(w.depth[w.queue[len(w.queue)-1]]) <= length; i++ {
		v := w.queue[i]
		for _, l := range w.net.At(v) {
			if w.work++; w.depth[l.Head] == 0 && w.group[l.Edge] == graph.None {
				w.queue, w.depth[l.Head], w.back[l.Head] = append(w.queue, l.Head), w.depth[v]+1, route.Link{Head: v, Edge: l.Edge}
			}
		}
	}
	return w.queue[len(w.queue)-1]
}
