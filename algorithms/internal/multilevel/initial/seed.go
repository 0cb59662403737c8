package initial

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// seedsForPart is how many nodes, for each part that there is, compete to be a seed.
const seedsForPart = 8

// seed gives each empty part, largest first, some nodes.
func (s *spread) seed() {
	if !slices.Contains(s.count, 0) {
		return
	}
	regions := s.regions()
	open := graph.Total(s.g.Weight) - graph.Total(s.weight)
	empty := slices.DeleteFunc(heaviestFirst(s.goal.Max), func(p int32) bool { return s.count[p] > 0 })
	for i, p := range empty {
		seed := s.pickSeed(regions.neediest(len(empty)-i), open >= s.goal.Max[p]/2)
		if seed == graph.None {
			return
		}
		if regions.serve(seed, s.goal.Max[p]); s.part[seed] == graph.None {
			s.put(seed, p)
			open -= s.goal.Max[p] / 2
		} else {
			s.split(seed, p)
		}
	}
}

// pickSeed returns a node that is open, or with amongOpen false lies in a very full
// part, if it meets one. Else it returns any that can move, or graph.None.
func (s *spread) pickSeed(nodes []graph.Node, amongOpen bool) graph.Node {
	seed, best, tries := graph.Node(graph.None), [2]float64{}, seedsForPart*len(s.count)
	for i, first := 0, s.random.Intn(len(nodes)); i < len(nodes) && tries > 0; i++ {
		v := nodes[(first+i)%len(nodes)]
		own, merit := s.part[v], [2]float64{}
		if !s.free(v) || own != graph.None && s.count[own] == 1 {
			continue
		}
		if (own == graph.None) == amongOpen {
			merit[0] = 1
		}
		if own != graph.None {
			merit[1] = s.weight[own] - s.goal.Max[own]
		}
		if tries--; seed == graph.None || slices.Compare(merit[:], best[:]) > 0 {
			seed, best = v, merit
		}
	}
	return seed
}

// regions are the sets of nodes that no part can span: the components if parts must be
// connected, else the whole graph.
type regions struct {
	of     []int32        // each node's
	nodes  [][]graph.Node // in random order
	unmet  []float64      // the weight for which its parts have no room
	served []bool         // it has a part
}

func (s *spread) regions() *regions {
	of, count := make([]int32, len(s.part)), 1
	if s.goal.Connected {
		of, count = s.g.Components(nil)
	}
	r := &regions{of: of, nodes: make([][]graph.Node, count), unmet: graph.PartWeights(s.g.Weight, of, count), served: make([]bool, count)}
	counted := make([]bool, len(s.count))
	for _, v := range s.order {
		r.nodes[of[v]] = append(r.nodes[of[v]], v)
		if p := s.part[v]; p != graph.None && !counted[p] {
			r.serve(v, s.goal.Max[p])
			counted[p] = true
		}
	}
	return r
}

func (r *regions) serve(v graph.Node, limit float64) {
	r.unmet[r.of[v]] -= limit
	r.served[r.of[v]] = true
}

// neediest returns the nodes of the region with the most unmet weight, among those that
// have no part if they need all that are left.
func (r *regions) neediest(partsLeft int) []graph.Node {
	for _, served := range r.served {
		if !served {
			partsLeft--
		}
	}
	best := graph.None
	for i, unmet := range r.unmet {
		if (partsLeft > 0 || !r.served[i]) && (best == graph.None || unmet > r.unmet[best]) {
			best = i
		}
	}
	return r.nodes[best]
}
