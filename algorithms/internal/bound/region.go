package bound

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/route"
	"github.com/cutsql/cutsql/internal/par"
)

const (
	onwardEdges = 10  // a root's edge counts for less if its far end has fewer others
	rootNoise   = 0.3 // the share by which chance raises a root's score
)

// region is a connected network with a mass on its nodes, and a mix of flows on it.
type region struct {
	*rules
	mix
	mass   []float64
	total  float64              // of the mass
	origin []graph.Node         // the input node that each node is; nil in a ball
	places par.Scratch[[]int32] // for records
	heavy  graph.Node           // the node with half the mass or more, or graph.None
}

func newRegion(shared *rules, net *route.Network, mass []float64, origin []graph.Node) *region {
	total := graph.Total(mass)
	heavy := slices.IndexFunc(mass, func(m float64) bool { return m >= total/2 })
	r := &region{rules: shared, mix: newMix(net, shared.pool), mass: mass, total: total, origin: origin, heavy: graph.Node(heavy)}
	r.places.New = func() *[]int32 { return new(make([]int32, len(mass))) }
	return r
}

// pickRoot returns, of a few random nodes, about the one whose edges have the most room.
// A step along an edge makes hubs likely to be among them. It prefers every step-th node
// from first, so that routers that work at once take different hubs.
func (r *region) pickRoot(random *rng.Stream, first, step graph.Node) graph.Node {
	if r.heavy != graph.None {
		return r.heavy // the centroid of every tree
	}
	best, most := graph.Node(0), 0.0
	for i, scanned := 0, 0; i < r.rootSamples && scanned < len(r.length); i++ {
		links := r.net.At(graph.Node(random.Intn(len(r.mass))))
		v, room := links[random.Intn(len(links))].Head, 0.0
		for _, l := range r.net.At(v) {
			room += min(1, (float64(len(r.net.At(l.Head)))-0.9)/onwardEdges) / r.length[l.Edge]
			scanned++
		}
		if v%step != first {
			room /= 4
		}
		if room *= 1 + rootNoise*random.Float(); room > most {
			best, most = v, room
		}
	}
	return best
}

// pass is about the work of one flow on the whole region.
func (r *region) pass() int { return sizeOf(r.net.Nodes(), r.net.Edges()) }

// peaks is the load that the edges which decide the bound carry between them.
func (r *region) peaks() float64 {
	if r.byCapacity() {
		return r.gain
	}
	return r.gain * r.total / 2
}

// reprice sets the lengths for the next flows.
func (r *region) reprice() {
	if r.setLengths(); r.byCapacity() && r.cost > 0 {
		r.longest = r.cost
	}
}
