package parquetin

import (
	"context"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

// maxSampled is how many of a file's columns are looked at.
const maxSampled = 32

// sampler shows the start of a file's columns, or else the sample in shared of
// an earlier file with the same ones.
func sampler(ctx context.Context, file *parquet.File, shared map[string][][]string) feed.Sampler {
	return func(names []string) [][]string {
		key := strings.Join(names, "\x00")
		if shared[key] != nil || file.NumRows() == 0 {
			return shared[key]
		}
		sample := make([][]string, len(names))
		for i, leaf := range file.Root().Columns()[:min(len(names), maxSampled)] {
			sample[i] = firstCells(ctx, file, leaf)
		}
		if shared != nil {
			shared[key] = sample
		}
		return sample
	}
}

// firstCells leaves a failure for the reading of the column to meet, if it is used.
func firstCells(ctx context.Context, file *parquet.File, leaf *parquet.Column) (cells []string) {
	c, err := newColumn(file, leaf, rows.Label)
	if err != nil {
		return nil
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go c.produce(ctx)
	for page := range c.ready {
		for i := range min(len(page.Types), feed.Rows-len(cells)) {
			cells = append(cells, string(page.At(i).AppendName(nil)))
		}
		if len(cells) < feed.Rows {
			c.spare <- page
		} else {
			cancel()
		}
	}
	return cells
}
