package job

import (
	"cmp"
	"context"
	"fmt"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/app/stored"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/storage"
)

// checkTrees checks the j-trees and the cut tree.
func (v *verifier) checkTrees(ctx context.Context) error {
	ids := v.input.IDs
	if len(v.stored.cuts) > 0 { // the ids as they were stored, which may since have turned from numbers to text
		members, _, err := storage.Members(ctx, v.db, v.stored.cuts[0].ID)
		if err == nil && sameNodes(members, ids) {
			ids = members
		}
	}
	return cmp.Or(v.checkJTrees(ctx, ids), v.checkCutTree(ctx, ids))
}

// checkJTrees recomputes each j-tree from its envelope.
func (v *verifier) checkJTrees(ctx context.Context, ids model.IDs) error {
	trees, err := storage.JTrees(ctx, v.db, v.stored.RunID, v.stored.Name, ids, -1)
	for i := 0; i < len(trees) && err == nil; i++ {
		if err = trees[i].Check(v.graph); err != nil {
			err = fmt.Errorf("j-tree %d does not fit the graph: %w", i, err)
		} else if p := trees[i].Probability; !(0 <= p && p <= 1+1e-9) {
			err = fmt.Errorf("j-tree %d has the probability %g", i, p)
		}
	}
	return err
}

// checkCutTree recomputes the cut of each edge, as for a j-tree with a core of one
// node. It does not prove again that those cuts are minimum ones.
func (v *verifier) checkCutTree(ctx context.Context, ids model.IDs) error {
	if !option.CutTree.In(v.options) {
		return nil
	}
	edges, err := stored.Reader{DB: v.db, IDs: ids}.CutTree(ctx, v.stored.Graph)
	tree := algorithms.JTree{Levels: 1, CoreSize: 1}
	for _, e := range edges {
		tree.Edges = append(tree.Edges, algorithms.JTreeEdge{Src: e.Src, Dst: e.Dst, Capacity: e.Capacity, Level: 1})
	}
	if err := cmp.Or(err, tree.Check(v.graph)); err != nil {
		return fmt.Errorf("cut_tree does not fit the graph: %w", err)
	}
	return nil
}
