// Package refine is the uncoarsening phase of the multilevel method. A [Refiner]
// improves a cut of one graph, by Fiduccia–Mattheyses local search, simulated
// annealing and maximum flows. An [Uncoarsener] applies it level by level.
package refine

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
)

// Cut is a cut on its way through the levels.
type Cut struct {
	Part []int32
	constraint.Score
	Scattered bool // a part that must be connected is not, which no local search mends

	// boundary, if not nil, holds every node with a neighbour in another part.
	boundary []graph.Node
}

// Project gives each node of a finer graph the part of its cluster.
func (c Cut) Project(cluster []graph.Node) Cut {
	fine := Cut{Part: make([]int32, len(cluster)), Score: c.Score}
	onBoundary := make([]bool, len(c.Part))
	for _, v := range c.boundary {
		onBoundary[v] = true
	}
	if c.boundary != nil {
		fine.boundary = make([]graph.Node, 0, 4*len(c.boundary))
	}
	for v, coarse := range cluster {
		fine.Part[v] = c.Part[coarse]
		if onBoundary[coarse] {
			fine.boundary = append(fine.boundary, graph.Node(v))
		}
	}
	return fine
}

// Best sorts the cuts, and returns the best count with different scores, one at least.
func Best(cuts []Cut, count int) []Cut {
	slices.SortStableFunc(cuts, func(a, b Cut) int { return a.Compare(b.Score) })
	cuts = slices.CompactFunc(cuts, func(a, b Cut) bool { return a.Compare(b.Score) == 0 })
	return cuts[:max(1, min(count, len(cuts)))]
}
