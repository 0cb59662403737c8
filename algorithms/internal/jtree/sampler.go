package jtree

import (
	"slices"
	"sync"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/propagate"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/internal/par"
)

// trunkEdges is the size above which a graph is clustered only once. Those levels are a
// trunk, which begins every hierarchy of a sampler, or every j-tree of an index.
const trunkEdges = 200_000

// leastClusters is about the fewest clusters that a level of label propagation leaves. Their
// shapes are rougher than those of Clusters, which shows once they are large.
const leastClusters = 4096

// Coarsen returns a level of a hierarchy that goes down to about floor nodes, and its core.
// A large graph takes all threads. With a non-nil class, no cluster holds nodes of two.
func Coarsen(g *graph.Graph, class []int32, floor int, random *rng.Stream, pool *par.Pool) (Level, *graph.Graph) {
	if g.Edges() <= trunkEdges {
		return Clusters(g, class, random, pool)
	}
	cluster, count := propagate.Clusters(g, class, float64(g.Nodes())/float64(max(floor, leastClusters)), random, pool)
	return Level{Graph: g, Cluster: cluster}, g.Contract(cluster, count, pool)
}

// Sampler draws hierarchies of clusters, for the multilevel method. Sample i depends on
// the fields, on i and on the floor alone. It is safe for concurrent use.
type Sampler struct {
	Graph    *graph.Graph
	Seed     rng.Seed
	Count    int // how many samples there are
	Boost    int // how many times the usual number that is, if more
	CoreSize int // about how many nodes a core has

	mutex sync.Mutex
	trunk *Sample // for the last floor that was asked for
	floor int
}

// Usual is Count without its boost, from which a partition gains next to nothing.
func (s *Sampler) Usual() int { return 1 + (s.Count-1)/max(1, s.Boost) }

// DrawAbove returns the first levels of sample i, which is below Count, as far as their cores keep
// at least floor nodes. Each level takes O(n + m).
func (s *Sampler) DrawAbove(i, floor int, pool *par.Pool) *Sample {
	sample, random := s.Trunk(floor, pool), s.Seed.At(i).Stream()
	// A level leaves about a third of the nodes, so a core ends up near CoreSize. A graph
	// that is only a little larger still gets one level.
	for limit := s.CoreSize; sample.Core.Edges() <= trunkEdges && sample.Core.Nodes() > max(2*floor, limit); limit = 2 * s.CoreSize {
		if !sample.deepen(floor, random, pool) {
			break
		}
	}
	return sample
}

// Trunk returns the levels that all samples with this floor begin with. Call it before
// drawing samples side by side, so that it has the threads.
func (s *Sampler) Trunk(floor int, pool *par.Pool) *Sample {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.trunk == nil || s.floor != floor {
		s.trunk, s.floor = &Sample{Core: s.Graph}, floor
		for t, random := s.trunk, s.Seed.For("trunk").Stream(); t.Core.Edges() > trunkEdges && t.Core.Nodes() > 2*floor && len(t.Levels) < maxLevels/2; {
			if !t.deepen(floor, random, pool) {
				break
			}
		}
	}
	return &Sample{Levels: slices.Clone(s.trunk.Levels), Core: s.trunk.Core}
}

// deepen adds a level, unless that leaves all the nodes or fewer than floor.
func (s *Sample) deepen(floor int, random *rng.Stream, pool *par.Pool) bool {
	level, core := Coarsen(s.Core, nil, floor, random, pool)
	if core.Nodes() < floor || core.Nodes() == s.Core.Nodes() {
		return false
	}
	s.Extend(level, core)
	return true
}
