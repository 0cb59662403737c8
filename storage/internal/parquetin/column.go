package parquetin

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/cutsql/cutsql/internal/rows"
)

// Writers make pages of about a megabyte, and DuckDB of up to a hundred.
const (
	maxPageBytes  = 256 << 20
	maxPageValues = 1 << 25
)

// column turns one column's pages into values.
type column struct {
	decoder
	file   *parquet.File
	leaf   *parquet.Column
	packed []byte // the current page as it is stored

	ready, spare chan *page
	err          error // why ready was closed early
}

func newColumn(file *parquet.File, leaf *parquet.Column, role rows.Role) (*column, error) {
	if !leaf.Leaf() || leaf.Repeated() {
		return nil, errors.New("it is a list, a map or a struct; flatten it to one value a row")
	}
	if leaf.Type().Kind() == parquet.Boolean && (role == rows.Src || role == rows.Dst || role == rows.Amount) {
		return nil, errors.New("its type is BOOLEAN; cast it to a number or a string, or name another column")
	}
	convert, err := converterFor(leaf.Type(), role == rows.Scenario || role == rows.Graph)
	if err != nil {
		return nil, err
	}
	for _, group := range file.Metadata().RowGroups {
		if leaf.Index() >= len(group.Columns) {
			return nil, errors.New("a row group lacks it, so the file is damaged")
		}
		if err := checkCodec(group.Columns[leaf.Index()].MetaData.Codec); err != nil {
			return nil, err
		}
	}
	c := &column{file: file, leaf: leaf, ready: make(chan *page, 2), spare: make(chan *page, 2)}
	c.decoder = decoder{typ: leaf.Type(), optional: leaf.Optional(), convert: convert}
	c.spare <- &page{}
	c.spare <- &page{}
	return c, nil
}

// exchange takes back a used page and returns the next, or nil after a failure.
func (c *column) exchange(used *page) *page {
	if used != nil {
		c.spare <- used
	}
	return <-c.ready
}

func (c *column) failure(ctx context.Context, source string) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return damaged(source, fmt.Errorf("column %s: %w", rows.Quote(c.leaf.Name()), c.err))
}

// produce sends exactly the values that the file declares, or sets err.
func (c *column) produce(ctx context.Context) {
	defer close(c.ready)
	c.err = guard(func() error {
		for _, group := range c.file.Metadata().RowGroups {
			if err := c.readChunk(ctx, &group.Columns[c.leaf.Index()].MetaData, group.NumRows); err != nil {
				return err
			}
		}
		return nil
	})
}

func (c *column) readChunk(ctx context.Context, chunk *format.ColumnMetaData, left int64) error {
	start, size := chunk.DataPageOffset, chunk.TotalCompressedSize
	if 0 < chunk.DictionaryPageOffset && chunk.DictionaryPageOffset < start {
		start = chunk.DictionaryPageOffset
	}
	if left > 0 && (start < 0 || size < 0 || size > c.file.Size()-start || chunk.NumValues != left) {
		return errors.New("a chunk does not fit the file")
	}
	c.codec, c.dictionary = chunk.Codec, nil
	for at, end := start, start+size; left > 0; at += int64(len(c.packed)) {
		var header format.PageHeader
		length, err := readStruct(c.file, at, 256, end-at, &header)
		if at += length; err == nil {
			err = c.readPage(&header, at, end)
		}
		if err != nil {
			return err
		}
		count := int64(valuesIn(&header))
		switch {
		case header.Type == format.DictionaryPage:
			if err := c.decodeDictionary(&header, c.packed); err != nil {
				return err
			}
		case count > left:
			return errors.New("a page has more values than its row group")
		case count > 0:
			if err := c.send(ctx, &header); err != nil {
				return err
			}
			left -= count
		}
	}
	return nil
}

func valuesIn(header *format.PageHeader) int {
	switch header.Type {
	case format.DictionaryPage:
		return int(header.DictionaryPageHeader.V.NumValues)
	case format.DataPage:
		return int(header.DataPageHeader.V.NumValues)
	case format.DataPageV2:
		return int(header.DataPageHeaderV2.V.NumValues)
	}
	return 0
}

func (c *column) readPage(header *format.PageHeader, at, end int64) error {
	packed, plain, count := int(header.CompressedPageSize), int(header.UncompressedPageSize), valuesIn(header)
	if min(packed, plain, count) < 0 || int64(packed) > end-at {
		return errors.New("a page does not fit its chunk")
	}
	if max(plain, packed) > maxPageBytes || count > maxPageValues {
		return fmt.Errorf("a page declares %d values in %d bytes, and the limits are %d and %d", count, plain, maxPageValues, maxPageBytes)
	}
	c.packed = resize(c.packed, packed)
	if _, err := c.file.ReadAt(c.packed, at); err != nil {
		return err
	}
	if header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(c.packed) {
		return errors.New("a page fails its checksum")
	}
	return nil
}

func (c *column) send(ctx context.Context, header *format.PageHeader) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case page := <-c.spare:
		if err := c.decodePage(page, header, c.packed); err != nil {
			return err
		}
		c.ready <- page
		return nil
	}
}

// resize returns n elements of any content, in s if they fit. Decoders may
// read a little beyond the end.
func resize[T any](s []T, n int) []T {
	const slack = 64
	if cap(s) < n+slack {
		return make([]T, n, n+n/16+slack)
	}
	return s[:n]
}
