package algorithms

import (
	"context"

	"github.com/cutsql/cutsql/algorithms/internal/gomoryhu"
	"github.com/cutsql/cutsql/internal/par"
)

// CutTree returns a Gomory-Hu tree of the graph: one edge fewer than there are nodes.
// The least capacity on the tree's path between two nodes is that of their minimum cut,
// and the tree without that edge falls into the two sides of such a cut. Edges of
// capacity 0 join components. Capacities are computed exactly, and rounded once.
//
// The edges are sorted by Src, and Dst is the next node on the way to a root. They depend
// on no option: the tree has no approximate form, so the time limit does not apply.
// progress, if not nil, is told now and then how many of the edges are done.
func (s *Solver) CutTree(ctx context.Context, progress func(done, total int)) ([]Edge, error) {
	pool, release := par.New(ctx, 1, 0)
	defer release()
	if progress == nil {
		progress = func(int, int) {}
	}
	found := gomoryhu.Tree(s.graph.arrays, progress, pool)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	edges := make([]Edge, len(found))
	for i, e := range found {
		edges[i] = Edge(e)
	}
	return edges, nil
}
