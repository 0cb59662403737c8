package separator

import (
	"cmp"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/initial"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

const (
	hubDegree = 4 // in mean degrees

	// The largest component is first cut down to a random share of the limit, between these.
	leastGiant, mostGiant = 0.3, 0.9

	returnShare = 8 // one in so many removed nodes may come back before the others are priced anew
)

func hasHubs(g *graph.Graph) bool {
	for v := range graph.Node(g.Nodes()) {
		if int64(g.Degree(v))*int64(g.Nodes()) > hubDegree*int64(len(g.Head)) {
			return true
		}
	}
	return false
}

// dismantle separates a network's periphery from its centre, a cut that clustering
// hides. It removes hubs until the largest component is well within the limit. Then it
// puts back the nodes that add least to that, for their weight (the reverse greedy method
// of Braunstein and others). O(m log n).
func dismantle(g *graph.Graph, limit float64, random *rng.Stream) []int32 {
	d := dismantling{
		g: g, sets: graph.NewSets(g.Nodes()), weight: slices.Clone(g.Weight),
		in: make([]bool, g.Nodes()), seen: make([]int, g.Nodes()), giant: graph.None,
	}
	out, key := random.Perm(g.Nodes()), make([]float64, g.Nodes())
	byKey := func(a, b graph.Node) int { return cmp.Compare(key[a], key[b]) }
	for v, w := range g.Weight {
		key[v] = float64(g.Degree(graph.Node(v))+1) / w
	}
	slices.SortFunc(out, byKey)
	for first := limit * (leastGiant + (mostGiant-leastGiant)*random.Float()); len(out) > 0; out = out[1:] {
		if joined, _ := d.price(out[0]); joined > first {
			break
		}
		d.putBack(out[0])
	}
	var stay []graph.Node
	for len(out) > 0 {
		for _, v := range out {
			_, added := d.price(v)
			key[v] = added / g.Weight[v]
		}
		slices.SortFunc(out, byKey)
		batch := 1 + len(out)/returnShare
		for _, v := range out[:batch] {
			if joined, _ := d.price(v); joined <= limit {
				d.putBack(v)
			} else {
				stay = append(stay, v)
			}
		}
		out = out[batch:]
	}
	label, count := d.sets.Labels()
	weight := graph.PartWeights(g.Weight, label, count)
	for _, v := range stay {
		weight[label[v]] = 0
	}
	part := graph.Pick(initial.LeastLoaded(weight, []float64{limit, limit}), label)
	for _, v := range stay {
		part[v] = between
	}
	return part
}

// dismantling holds the components of the nodes that are in.
type dismantling struct {
	g      *graph.Graph
	sets   graph.Sets
	weight []float64 // of each set
	in     []bool
	giant  graph.Node // the heaviest set
	seen   []int      // for each set, the last call of price that met it
	calls  int
}

// price returns the weight of v's component if it came back, and that without the giant's.
func (d *dismantling) price(v graph.Node) (joined, added float64) {
	d.calls++
	joined, added = d.g.Weight[v], d.g.Weight[v]
	heads, _ := d.g.Arcs(v)
	for _, u := range heads {
		if !d.in[u] {
			continue
		}
		if set := d.sets.Find(u); d.seen[set] != d.calls {
			d.seen[set] = d.calls
			if joined += d.weight[set]; set != d.giant {
				added += d.weight[set]
			}
		}
	}
	return joined, added
}

func (d *dismantling) putBack(v graph.Node) {
	joined, _ := d.price(v)
	heaviest := d.giant == graph.None || joined >= d.weight[d.giant]
	heads, _ := d.g.Arcs(v)
	for _, u := range heads {
		if d.in[u] {
			d.sets.Union(u, v)
		}
	}
	if d.in[v], d.weight[d.sets.Find(v)] = true, joined; heaviest {
		d.giant = d.sets.Find(v)
	}
}
