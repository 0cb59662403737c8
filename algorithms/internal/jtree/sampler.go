package jtree

import (
	"math"
	"slices"
	"sync"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/par"
	"github.com/cutsql/cutsql/algorithms/internal/rng"
	"github.com/cutsql/cutsql/algorithms/internal/sparsify"
	"github.com/cutsql/cutsql/algorithms/internal/tree"
)

const (
	// lastShrink is how many times larger than the wanted core a graph may be for
	// a decomposition to finish the recursion. Larger graphs shrink by clustering.
	lastShrink = 4

	// sharedEdges is the size above which a clustering is computed only once, and
	// shared by all samples: a decomposition with one j-tree, always drawn.
	sharedEdges = 200_000
)

// Sampler draws j-trees of a graph, knowing nothing of the problem (Theorem
// 3.7). Sample i depends on the fields and on i alone. It is safe for concurrent use.
type Sampler struct {
	Graph    *graph.Graph
	Seed     rng.Seed
	Count    int // how many samples there are
	CoreSize int // the most nodes in a sample's core
	Trees    int // how many j-trees each decomposition has

	// Levels, if positive, is the most levels, each a decomposition, on the
	// paper's schedule. Otherwise all but the last are clusterings.
	Levels int

	// Stored, if not nil, holds the Count samples, which are then not drawn anew.
	Stored []Envelope

	// Measure asks for the congestion of clusterings, which costs more than they do.
	Measure bool

	sharedOnce sync.Once
	shared     Sample // the first levels of every sample
}

// Draw returns sample i, which is below Count.
func (s *Sampler) Draw(i int, pool *par.Pool) *Sample { return s.DrawAbove(i, 0, pool) }

// DrawAbove returns the first levels of sample i, as far as their cores keep
// at least floor nodes, or the levels that all samples share if those are more.
// This is Figure 6, as a loop.
func (s *Sampler) DrawAbove(i, floor int, pool *par.Pool) *Sample {
	if s.Stored != nil {
		return restore(s.Graph, s.Stored[i], floor, pool)
	}
	s.sharedOnce.Do(func() {
		s.shared = Sample{Core: s.Graph, Odds: Odds{Probability: 1, Congestion: 1}}
		s.recurse(&s.shared, floor, s.Seed.For("trunk").Stream(), pool, func(g *graph.Graph) bool {
			return s.byClustering(g) && g.Edges() > sharedEdges
		})
	})
	sample := &Sample{Levels: slices.Clone(s.shared.Levels), Core: s.shared.Core, Odds: s.shared.Odds}
	s.recurse(sample, floor, s.Seed.At(i).Stream(), pool, func(g *graph.Graph) bool { return g.Nodes() > s.CoreSize })
	return sample
}

func (s *Sampler) byClustering(g *graph.Graph) bool {
	return s.Levels == 0 && g.Nodes() > lastShrink*s.CoreSize
}

func (s *Sampler) recurse(sample *Sample, floor int, random *rng.Stream, pool *par.Pool, while func(*graph.Graph) bool) {
	for sample.Core.Nodes() > 2*floor && while(sample.Core) {
		level, core, odds := s.shrink(sample.Core, len(sample.Levels), random, pool)
		if core.Nodes() < floor {
			break
		}
		sample.Extend(level, core)
		sample.Odds = sample.Odds.times(odds)
	}
}

func (s *Sampler) shrink(g *graph.Graph, depth int, random *rng.Stream, pool *par.Pool) (Level, *graph.Graph, Odds) {
	n, coreSize := g.Nodes(), s.CoreSize
	if s.byClustering(g) {
		if level, core := Clusters(g, nil, random, pool); core.Nodes() < n {
			odds := Odds{Probability: 1, Congestion: 1}
			if s.Measure {
				odds.Congestion = peak(embed(g, g.Twins(), tree.NewForest(level.Parent)))
			}
			return level, core, odds
		}
	}
	if left := s.Levels - depth; left > 1 {
		// Shrinking by t, t², t⁴, ... reaches the core size at the last level.
		t := math.Pow(float64(n)/float64(coreSize), 1/(math.Exp2(float64(left))-1))
		coreSize = max(coreSize, int(float64(n)/max(t, 2)))
	}
	thin := sparsify.Sparsify(g, random)
	d := Decompose(thin, coreSize, s.Trees, random, pool)
	drawn := d.draw(random)
	level, core := contract(g, d.Envelopes[drawn], pool)
	return level, core, Odds{d.Probability[drawn], d.Congestion, thin != g}
}

// contract returns the level with this envelope, and its core.
func contract(g *graph.Graph, envelope *tree.Forest, pool *par.Pool) (Level, *graph.Graph) {
	cluster, roots := envelope.Trees()
	return Level{Graph: g, Parent: envelope.Parent, Cluster: cluster}, g.Contract(cluster, len(roots), pool)
}
