package assemble

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

// failureRow is a link that fails in a scenario. It is checked once the edges are merged.
type failureRow struct {
	scenario      string
	link          algorithms.Edge // with Src < Dst
	source, place string
}

func (b *builder) addFailure(batch *rows.Batch, i int) error {
	u, badSrc := b.find(batch, i, rows.Src)
	v, badDst := b.find(batch, i, rows.Dst)
	b.failures = append(b.failures, failureRow{
		string(batch.Columns[rows.Scenario].At(i).AppendName(nil)), algorithms.Edge{Src: min(u, v), Dst: max(u, v)}, batch.Source, batch.Place(i),
	})
	return cmp.Or(batch.CheckID(i, rows.Scenario), badSrc, badDst)
}

func (b *builder) finishFailures(in *model.Input) error {
	for _, f := range b.failures {
		if _, found := slices.BinarySearchFunc(in.Edges, f.link, compareEnds); !found {
			return fmt.Errorf("%s, %s: no link joins %s and %s, so none can fail; correct the row or remove it",
				f.source, f.place, rows.Quote(in.IDs.Text(f.link.Src)), rows.Quote(in.IDs.Text(f.link.Dst)))
		}
	}
	order := func(f, g failureRow) int {
		return cmp.Or(rows.CompareTexts(f.scenario, g.scenario), compareEnds(f.link, g.link))
	}
	slices.SortFunc(b.failures, order)
	distinct := slices.CompactFunc(b.failures, func(f, g failureRow) bool { return order(f, g) == 0 })
	for i, f := range distinct {
		if i == 0 || f.scenario != distinct[i-1].scenario {
			in.Failures = append(in.Failures, model.Failure{Name: f.scenario})
		}
		last := &in.Failures[len(in.Failures)-1]
		last.Links = append(last.Links, [2]int32{f.link.Src, f.link.Dst})
	}
	if repeats := len(b.failures) - len(distinct); repeats > 0 {
		b.note("merged %s, since a link fails in both directions", words.Count(repeats, "repeated failure row"))
	}
	return nil
}
