package assemble

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

func (b *builder) finishWeights(in *model.Input) error {
	names := b.options.WeightCols
	if len(names) == 0 {
		names = []string{rows.Nodes.Columns()[rows.Amount]}
		for i := 1; i < rows.MaxWeights && b.nodes.values[rows.WeightRole(i)] != nil; i++ {
			names = append(names, rows.Nodes.Columns()[rows.WeightRole(i)])
		}
	}
	missing := 0
	for i, name := range names {
		weights, err := b.nodes.byNode(rows.WeightRole(i), in.IDs)
		if err != nil {
			return err
		}
		if weights == nil && len(b.options.WeightCols) > 0 {
			return fmt.Errorf("no node has a value for --weight-col %s; give --nodes with such a column", rows.Quote(name))
		}
		lacking := 0
		for v, w := range weights {
			if math.IsNaN(w) {
				weights[v], lacking = 1, lacking+1
			}
		}
		if missing = max(missing, lacking); i == 0 {
			in.Weights = nilIfAllOne(weights)
		} else {
			in.MoreWeights = append(in.MoreWeights, weights)
		}
	}
	if len(names) > 1 || len(b.options.WeightCols) > 0 {
		in.WeightNames = names
	}
	if missing > 0 && (in.Weights != nil || in.MoreWeights != nil) {
		b.note("gave the weight 1 to %s without one", words.Count(missing, "node"))
	}
	return nil
}

func nilIfAllOne(weights []float64) []float64 {
	if slices.ContainsFunc(weights, func(w float64) bool { return w != 1 }) {
		return weights
	}
	return nil
}

// byNode returns one value of each node, or nil if no node has one. A row of
// nodes overrides what the source of the edges declares.
func (n *nodeRows) byNode(role rows.Role, ids model.IDs) ([]float64, error) {
	given, badGiven := n.gather(role, ids, false)
	values, badDeclared := n.gather(role, ids, true)
	if err := cmp.Or(badGiven, badDeclared); err != nil || values == nil {
		return given, err
	}
	for v, x := range given {
		if math.IsNaN(x) {
			continue
		}
		if !math.IsNaN(values[v]) && values[v] != x {
			n.overridden[role]++
		}
		values[v] = x
	}
	return values, nil
}

func (n *nodeRows) gather(role rows.Role, ids model.IDs, declared bool) ([]float64, error) {
	var values []float64
	for row, x := range n.values[role] {
		if math.IsNaN(x) || n.declared[row] != declared {
			continue
		}
		if values == nil {
			values = slices.Repeat([]float64{math.NaN()}, ids.Len())
		}
		v := n.codes[row]
		if !math.IsNaN(values[v]) && values[v] != x {
			return nil, fmt.Errorf("%s: node %s has both %g and %g as its %s; keep one of its rows",
				n.sourceOf(row), rows.Quote(ids.Text(v)), values[v], x, rows.Nodes.Columns()[role])
		}
		values[v] = x
	}
	return values, nil
}

func (n *nodeRows) sourceOf(row int) (source string) {
	for _, p := range n.places {
		if p.from <= row {
			source = p.source
		}
	}
	return source
}
