package jtree

import (
	"slices"
	"sync"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/par"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
)

// trunkEdges is the size above which a graph is clustered only once. Those levels, the
// trunk, begin every hierarchy and every j-tree of the index.
const trunkEdges = 200_000

// Sampler draws hierarchies of clusters, for the multilevel method. Sample i depends on
// the fields, on i and on the floor alone. It is safe for concurrent use.
type Sampler struct {
	Graph    *graph.Graph
	Seed     rng.Seed
	Count    int // how many samples there are
	CoreSize int // about how many nodes a core has

	index *Index // if not nil, is left the trunk

	mutex sync.Mutex
	trunk Sample // as far as any caller has needed it
	next  int    // the nodes that the trunk's next level leaves, if a floor has refused it
}

// Draw returns sample i, which is below Count.
func (s *Sampler) Draw(i int, pool *par.Pool) *Sample { return s.DrawAbove(i, 0, pool) }

// DrawAbove returns the first levels of sample i, as far as their cores keep
// at least floor nodes. Each level takes O(n + m).
func (s *Sampler) DrawAbove(i, floor int, pool *par.Pool) *Sample {
	sample, whole := s.trunkAbove(floor, pool)
	random := s.Seed.At(i).Stream()
	// A level leaves about a third of the nodes, so a core ends up near CoreSize. A graph
	// that is only a little larger still gets one level.
	for limit := s.CoreSize; whole && sample.Core.Nodes() > max(2*floor, limit); limit = 2 * s.CoreSize {
		level, core := Clusters(sample.Core, nil, random, pool)
		if core.Nodes() < floor || core.Nodes() == sample.Core.Nodes() {
			break
		}
		sample.Extend(level, core)
	}
	return sample
}

// trunkAbove returns the trunk's levels as far as their cores keep at least floor
// nodes, and whether those are all.
func (s *Sampler) trunkAbove(floor int, pool *par.Pool) (sample *Sample, whole bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	t := &s.trunk
	if t.Core == nil {
		t.Core = s.Graph
	}
	for depth, l := range t.Levels {
		if len(l.Cluster) <= 2*floor || l.clusters() < floor {
			return &Sample{Levels: append([]Level(nil), t.Levels[:depth]...), Core: t.graphAt(depth, pool)}, false
		}
	}
	unfinished := func() bool {
		return t.Core.Edges() > trunkEdges && s.next != t.Core.Nodes() && len(t.Levels) < maxLevels/2
	}
	for unfinished() && t.Core.Nodes() > 2*floor && (s.next == 0 || s.next >= floor) {
		level, core := Clusters(t.Core, nil, s.Seed.For("trunk").At(len(t.Levels)).Stream(), pool)
		if s.next = core.Nodes(); floor <= s.next && s.next < t.Core.Nodes() {
			t.Extend(level, core)
			s.next = 0
		}
	}
	if whole = !unfinished(); whole && s.index != nil && s.index.trunk.Load() == nil {
		bare := &Sample{Levels: slices.Clone(t.Levels), Core: t.Core}
		for depth := range bare.Levels {
			bare.Levels[depth].Graph = nil
		}
		s.index.trunk.CompareAndSwap(nil, bare)
	}
	return &Sample{Levels: slices.Clone(t.Levels), Core: t.Core}, whole
}
