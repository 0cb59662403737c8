// Package encode writes result tables as Parquet and CSV, and graphs and
// partitions in the formats of METIS.
package encode

import (
	"fmt"
	"io"
	"slices"
	"unicode/utf8"
	"unsafe"

	"github.com/klauspost/compress/s2"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress/snappy"
	"golang.org/x/sync/errgroup"

	"github.com/cutsql/cutsql/storage/internal/resultset"
)

const (
	rowGroupRows = 1 << 20
	strideRows   = 1 << 16 // rows for which it pays to start a goroutine
	batchRows    = 1 << 10 // values in one call, few enough to stay in the cache
)

// Parquet writes a table, column by column. It keeps to what every reader
// takes: version 1 pages, plain values and Snappy.
func Parquet(w io.Writer, table resultset.Table) error {
	writer := parquet.NewWriter(w, schemaOf(table), parquet.DataPageVersion(1), parquet.Compression(&quickSnappy{}),
		parquet.DefaultEncoding(&parquet.Plain), parquet.PageBufferSize(64<<10))
	var pending []resultset.Block
	pendingRows, groupRows := 0, 0
	for block, err := range table.Blocks {
		if err != nil {
			return err
		}
		if pending, pendingRows = append(pending, block), pendingRows+block.Rows; pendingRows < strideRows {
			continue
		}
		if err := writeColumns(writer.ColumnWriters(), table, pending); err != nil {
			return err
		}
		pending, pendingRows, groupRows = pending[:0], 0, groupRows+pendingRows
		if groupRows >= rowGroupRows {
			if err := writer.Flush(); err != nil {
				return err
			}
			groupRows = 0
		}
	}
	if err := writeColumns(writer.ColumnWriters(), table, pending); err != nil {
		return err
	}
	return writer.Close()
}

// writeColumns encodes the columns of some blocks side by side.
func writeColumns(writers []*parquet.ColumnWriter, table resultset.Table, blocks []resultset.Block) error {
	var columns errgroup.Group
	for i, out := range writers {
		columns.Go(func() error {
			var values []parquet.Value
			for _, block := range blocks {
				for first := 0; first < block.Rows; first += batchRows {
					rows := min(batchRows, block.Rows-first)
					values = slices.Grow(values[:0], rows)[:rows]
					if err := fill(values, &block.Columns[i], first, storedKind(table, i)); err != nil {
						return err
					}
					if table.Fields[i].Nullable {
						markNulls(values, &block.Columns[i], first, i)
					}
					if _, err := out.WriteRowValues(values); err != nil {
						return err
					}
				}
			}
			return nil
		})
	}
	return columns.Wait()
}

// quickSnappy writes the same format as the library's codec, in half the time.
type quickSnappy struct{ snappy.Codec }

func (*quickSnappy) Encode(dst, src []byte) ([]byte, error) {
	return s2.EncodeSnappy(dst[:cap(dst)], src), nil
}

func storedKind(table resultset.Table, column int) resultset.Kind {
	switch kind := table.Fields[column].Kind; {
	case kind != resultset.Node:
		return kind
	case table.TextIDs:
		return resultset.Text
	}
	return resultset.Integer
}

// fill refuses text that is not UTF-8. SQLite holds such text, but other readers
// of Parquet would refuse the whole file.
func fill(values []parquet.Value, column *resultset.Column, first int, kind resultset.Kind) error {
	switch kind {
	case resultset.Text:
		for i := range values {
			text := column.Text(first + i)
			if !utf8.ValidString(text) {
				return fmt.Errorf("%.60q is not UTF-8, as Parquet's text must be; correct it in the input, or keep the results in SQLite", text)
			}
			values[i] = parquet.ByteArrayValue(unsafe.Slice(unsafe.StringData(text), len(text))) // only read
		}
	case resultset.Blob:
		for i := range values {
			values[i] = parquet.ByteArrayValue(column.Blobs[first+i])
		}
	case resultset.Real:
		for i := range values {
			values[i] = parquet.DoubleValue(column.Reals[first+i])
		}
	default:
		for i := range values {
			values[i] = parquet.Int64Value(column.Int(first + i))
		}
	}
	return nil
}

func markNulls(values []parquet.Value, column *resultset.Column, first, index int) {
	for i, value := range values {
		if values[i] = value.Level(0, 1, index); column.IsNull(first + i) {
			values[i] = parquet.NullValue().Level(0, 0, index)
		}
	}
}

func schemaOf(table resultset.Table) *parquet.Schema {
	group := parquet.Group{}
	for i, field := range table.Fields {
		node := parquet.Leaf(parquet.Int64Type)
		switch storedKind(table, i) {
		case resultset.Text:
			node = parquet.String()
		case resultset.Blob:
			node = parquet.Leaf(parquet.ByteArrayType)
		case resultset.Real:
			node = parquet.Leaf(parquet.DoubleType)
		}
		if field.Nullable {
			node = parquet.Optional(node)
		}
		group[field.Name] = node
	}
	return parquet.NewSchema(table.Name, orderedGroup{group, table.Names()})
}

// orderedGroup keeps a table's order of columns, which a Group would sort by name.
type orderedGroup struct {
	parquet.Group
	names []string
}

func (g orderedGroup) Fields() []parquet.Field {
	fields := g.Group.Fields()
	slices.SortFunc(fields, func(a, b parquet.Field) int {
		return slices.Index(g.names, a.Name()) - slices.Index(g.names, b.Name())
	})
	return fields
}
