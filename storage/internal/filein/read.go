// Package filein finds the files of a source, and gives each to the reader that
// its content calls for.
package filein

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/gzip"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
	"github.com/cutsql/cutsql/storage/internal/graphin"
	"github.com/cutsql/cutsql/storage/internal/parquetin"
	"github.com/cutsql/cutsql/storage/internal/textin"
	"github.com/cutsql/cutsql/storage/internal/xlsxin"
)

// Stdin is the source that stands for standard input.
const Stdin = "-"

// family is a group of formats that one package reads.
type family int

const (
	tableFiles family = iota
	parquetFiles
	graphFiles
)

const parquetMark = "PAR1"

// Read reads a file, a folder, a glob or standard input, and sets the request's
// Source and Constants for each file.
func Read(ctx context.Context, source string, request feed.Request) error {
	if source == Stdin {
		request.Source = "standard input"
		_, err := readStream(ctx, interruptible{ctx, os.Stdin}, &request)
		return err
	}
	files, err := list(source)
	if err != nil {
		return err
	}
	request.Sink = &alike{Sink: request.Sink}
	var text, parquet string // the last file of each sort
	graphs := 0
	for i, own := range constants(files) {
		request.Source, request.Constants = files[i], own
		read, err := readFile(ctx, files[i], &request)
		if read == graphFiles && len(own) == 0 {
			graphs++
		}
		if read == parquetFiles {
			parquet = files[i]
		} else if _, unopened := errors.AsType[*fs.PathError](err); !unopened {
			text = files[i]
		}
		if text != "" && parquet != "" && ctx.Err() == nil {
			return fmt.Errorf("%s is not Parquet, as %s is: it is damaged, or does not belong to %s; remove it, or give a glob that leaves it out",
				text, parquet, source)
		}
		if err != nil {
			return err
		}
	}
	if graphs > 1 && request.Kind == rows.Edges {
		request.Note("read %d files that each hold a whole graph together, so nodes of one name are one node; "+
			"to keep them apart, put each in a folder graph=NAME", graphs)
	}
	return nil
}

// alike refuses parts of one source that differ in the columns they have, as
// those without capacities would otherwise count as 1 among the rest.
type alike struct {
	rows.Sink
	first   string
	columns [rows.Roles]string
}

func (a *alike) Add(batch *rows.Batch) error {
	if batch.Declared {
		return a.Sink.Add(batch)
	}
	for role := range batch.Columns {
		name := batch.Columns[role].Name
		if a.first == "" {
			a.columns[role] = name
		} else if (name == "") != (a.columns[role] == "") {
			return fmt.Errorf("column %s is in only one of %s and %s, which are read together; give all parts the same columns",
				rows.Quote(name+a.columns[role]), a.first, batch.Source)
		}
	}
	a.first = cmp.Or(a.first, batch.Source)
	return a.Sink.Add(batch)
}

func readFile(ctx context.Context, path string, request *feed.Request) (family, error) {
	file, err := open(ctx, path)
	if err != nil {
		return tableFiles, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return tableFiles, err
	}
	if !info.Mode().IsRegular() {
		return readStream(ctx, interruptible{ctx, file}, request)
	}
	start := make([]byte, 16)
	if n, _ := file.ReadAt(start, 0); hasBinaryMark(start[:n], parquetMark) { // a failure comes again in readStream
		return parquetFiles, parquetin.Read(ctx, file, info.Size(), request)
	}
	return readStream(ctx, file, request)
}

func readStream(ctx context.Context, input io.Reader, request *feed.Request) (family, error) {
	buffered, start, err := peek(input)
	if err == nil && bytes.HasPrefix(start, []byte("\x1f\x8b")) {
		if input, err = gzip.NewReader(buffered); err == nil {
			buffered, start, err = peek(input)
		}
	}
	switch {
	case ctx.Err() != nil:
		return tableFiles, ctx.Err()
	case err != nil:
		return tableFiles, fmt.Errorf("%s is truncated or damaged: %w", request.Source, err)
	case hasBinaryMark(start, parquetMark):
		return parquetFiles, readSpooled(ctx, buffered, request)
	case bytes.HasPrefix(start, []byte("PK\x03\x04")):
		return tableFiles, xlsxin.Read(ctx, buffered, request)
	case len(start) == 0:
		request.Note("%s is empty", request.Source)
	}
	if err := refuseForeign(request.Source, start); err != nil {
		return tableFiles, err
	}
	if format := graphin.Detect(start); format.Name != "" {
		return graphFiles, format.Read(ctx, buffered, start, request)
	}
	return tableFiles, textin.Read(ctx, buffered, request)
}

// peek returns the start of input, which lasts until the reader is used.
func peek(input io.Reader) (*bufio.Reader, []byte, error) {
	buffered := bufio.NewReaderSize(input, 32<<10)
	start, err := buffered.Peek(buffered.Size())
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return buffered, start, err
}

// readSpooled reads Parquet from a stream, by way of a temporary file, since its
// metadata comes last.
func readSpooled(ctx context.Context, input io.Reader, request *feed.Request) error {
	spool, err := os.CreateTemp("", "cutsql-*.parquet")
	if err != nil {
		return fmt.Errorf("keep a copy of %s: %w", request.Source, err)
	}
	if os.Remove(spool.Name()) != nil { // not every system removes an open file
		defer os.Remove(spool.Name())
	}
	defer spool.Close()
	size, err := io.Copy(spool, interruptible{ctx, input})
	if err != nil {
		return fmt.Errorf("keep a copy of %s: %w", request.Source, err)
	}
	return parquetin.Read(ctx, spool, size, request)
}
