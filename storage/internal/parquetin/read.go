// Package parquetin reads a Parquet file by column pages, each column on its
// own goroutine.
//
// parquet-go reads the metadata, and has the codecs and the rarer encodings.
// Pages are walked here, because its own walk trusts the sizes in a damaged
// file, and pads a short page with zeros.
package parquetin

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/parquet-go/parquet-go"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
)

// Read reads a file of size bytes.
func Read(ctx context.Context, input io.ReaderAt, size int64, request *feed.Request) error {
	var file *parquet.File
	err := guard(func() (err error) {
		file, err = openFile(input, size)
		return err
	})
	if errors.Is(err, errEncrypted) {
		return fmt.Errorf("%s is %w", request.Source, err)
	} else if err != nil {
		return damaged(request.Source, err)
	}
	if file.NumRows() > rows.MaxRows {
		return fmt.Errorf("%s declares %d rows, and the limit is %d; split it", request.Source, file.NumRows(), rows.MaxRows)
	}
	var names []string
	for _, c := range file.Root().Columns() {
		names = append(names, c.Name())
	}
	sampled := *request
	sampled.Sample = sampler(ctx, file, request.Samples)
	f, err := sampled.Open(names)
	if err != nil {
		return err
	}
	f.Expect = int(min(file.NumRows(), 2*size)) // the count is only a claim so far
	columns := make([]*column, len(f.Used))
	for i, use := range f.Used {
		if columns[i], err = newColumn(file, file.Root().Columns()[use.Index], use.Role); err != nil {
			return fmt.Errorf("%s, column %s: %w", request.Source, rows.Quote(names[use.Index]), err)
		}
	}
	return zip(ctx, columns, f, file.NumRows())
}

// zip passes on the rows of the columns, whose pages end at different rows.
func zip(ctx context.Context, columns []*column, f *feed.Feed, total int64) error {
	var group sync.WaitGroup
	defer group.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	for _, c := range columns {
		group.Go(func() { c.produce(ctx) })
	}
	pages, used := make([]*page, len(columns)), make([]int, len(columns))
	for total > 0 {
		n := 16 * feed.Rows
		for i, c := range columns {
			if pages[i] == nil || used[i] == len(pages[i].Types) {
				if pages[i], used[i] = c.exchange(pages[i]), 0; pages[i] == nil {
					return c.failure(ctx, f.Source)
				}
			}
			n = min(n, len(pages[i].Types)-used[i])
		}
		for i, use := range f.Used {
			to := &f.Columns[use.Role]
			to.Types, to.Bits, to.Bytes = pages[i].Types[used[i]:][:n], pages[i].Bits[used[i]:][:n], pages[i].Bytes
			used[i] += n
		}
		if err := f.Flush(ctx); err != nil {
			return err
		}
		total -= int64(n)
	}
	return nil
}

// guard turns a panic on damaged data into an error.
func guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	return work()
}

func damaged(source string, err error) error {
	return fmt.Errorf("%s is truncated or damaged, and must be written again: %w", source, err)
}
