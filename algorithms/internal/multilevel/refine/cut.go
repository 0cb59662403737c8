// Package refine is the uncoarsening phase of the multilevel method. A [Refiner]
// improves a cut of one graph, by Fiduccia–Mattheyses local search, simulated
// annealing and maximum flows. An [Uncoarsener] applies it level by level.
package refine

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/internal/par"
)

// Cut is a cut on its way through the levels.
type Cut struct {
	Part []int32
	constraint.Score
	Scattered bool // a part that must be connected is not, which no local search mends

	// boundary, if not nil, holds every node with a neighbour in another part, and none twice.
	boundary []graph.Node
}

// Project gives each node of a finer graph the part of its cluster.
func (c Cut) Project(cluster []graph.Node, pool *par.Pool) Cut {
	fine, onBoundary := Cut{Part: par.Uncleared[int32](len(cluster)), Score: c.Score}, make([]bool, len(c.Part))
	for _, v := range c.boundary {
		onBoundary[v] = true
	}
	runs := par.Map(pool, len(cluster), par.Grain, func(from, to int) []graph.Node {
		boundary := make([]graph.Node, 0, min(to-from, 16+2*len(c.boundary)*(to-from)/len(c.Part)))
		for v := from; v < to; v++ {
			if fine.Part[v] = c.Part[cluster[v]]; onBoundary[cluster[v]] {
				boundary = append(boundary, graph.Node(v))
			}
		}
		return boundary
	})
	if c.boundary != nil {
		fine.boundary = append(runs[0], slices.Concat(runs[1:]...)...) // which is never nil
	}
	return fine
}

// Best sorts the cuts, and returns the best count with different scores, one at least.
func Best(cuts []Cut, count int) []Cut {
	slices.SortStableFunc(cuts, func(a, b Cut) int { return a.Compare(b.Score) })
	cuts = slices.CompactFunc(cuts, func(a, b Cut) bool { return a.Compare(b.Score) == 0 })
	return cuts[:max(1, min(count, len(cuts)))]
}

// Wide is [Refiner.WideBoundary] for a cut that a refiner has returned.
func (c Cut) Wide() bool { return wide(len(c.boundary), len(c.Part)) }

func wide(boundary, nodes int) bool { return 8*boundary > nodes }
