package storage

import (
	"context"
	"errors"
	"os"
	"strings"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
	"github.com/cutsql/cutsql/storage/internal/filein"
)

// maxSampled is how many of a file's columns are looked at.
const maxSampled = 32

// fileSampler samples a Parquet file, whose reader decodes only the columns in
// use, by reading the start of each column alone. The parts of a folder share the
// first one's sample, so they are read alike. Text has a sampler of its own.
func fileSampler(ctx context.Context) feed.Sampler {
	samples := map[string][][]string{}
	return func(path string, names []string) [][]string {
		key := strings.Join(names, "\x00")
		if samples[key] == nil && isPlainParquet(path) {
			sample := make([][]string, len(names))
			for i, name := range names[:min(len(names), maxSampled)] {
				first := &firstCells{}
				request := feed.Request{Kind: rows.Terminals, Sink: first, Alone: true}
				request.Named[rows.Node], request.Named[rows.Label], request.Named[rows.Graph] = name, feed.None, feed.None
				_ = filein.Read(ctx, path, request) // a column of a type that no reader takes holds no ids
				if sample[i] = first.cells; len(first.cells) > 0 {
					samples[key] = sample
				}
			}
		}
		return samples[key]
	}
}

// isPlainParquet reports whether a file can be read again, a column at a time.
func isPlainParquet(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	mark := make([]byte, 4)
	_, err = file.ReadAt(mark, 0)
	return err == nil && string(mark) == "PAR1"
}

// firstCells is a sink that stops its reader once it has a sample.
type firstCells struct{ cells []string }

var errSampled = errors.New("the sample is full")

func (f *firstCells) Add(batch *rows.Batch) error {
	for i := range batch.Len() {
		if len(f.cells) == feed.Rows {
			return errSampled
		}
		f.cells = append(f.cells, string(batch.Columns[rows.Node].At(i).AppendName(nil)))
	}
	return nil
}

func (*firstCells) Note(string)    {}
func (*firstCells) Reading(string) {}
