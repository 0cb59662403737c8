package parquetin

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// The Thrift decoder recurses as deep as its input is nested. So metadata is
// first walked, to bound its depth and to find where it ends.

const maxMetadata = 256 << 20

var (
	errMetadata  = errors.New("its metadata is incomplete")
	errEncrypted = errors.New("encrypted Parquet, which cutsql does not read; write it without encryption")
	errRowCount  = errors.New("its row groups do not add up to its number of rows")
)

func openFile(input io.ReaderAt, size int64) (*parquet.File, error) {
	var tail [8]byte
	if _, err := input.ReadAt(tail[:], max(size-8, 0)); err != nil || string(tail[4:]) != "PAR1" {
		return nil, errors.New("it does not end as a Parquet file does")
	}
	length := int64(binary.LittleEndian.Uint32(tail[:]))
	if length > min(size-12, maxMetadata) {
		return nil, errMetadata
	}
	var metadata format.FileMetaData
	if _, err := readStruct(input, size-8-length, length, length, &metadata); err != nil {
		return nil, err
	}
	if metadata.EncryptionAlgorithm.Value != nil { // the footer itself may be in plain text
		return nil, errEncrypted
	}
	left := metadata.NumRows
	for _, group := range metadata.RowGroups {
		if left -= group.NumRows; group.NumRows < 0 || left < 0 {
			return nil, errRowCount
		}
	}
	if left != 0 {
		return nil, errRowCount
	}
	return parquet.OpenFile(input, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
}

// readStruct decodes the struct at an offset, and returns its length, which is
// probably within guess and certainly within limit.
func readStruct[T format.FileMetaData | format.PageHeader](input io.ReaderAt, offset, guess, limit int64, target *T) (int64, error) {
	for limit = min(limit, maxMetadata); ; guess *= 8 {
		data := make([]byte, min(guess, limit))
		if _, err := input.ReadAt(data, offset); err != nil {
			return 0, err
		}
		if w := (walker{rest: data}); w.skip(structType, 0) {
			data = data[:len(data)-len(w.rest)]
			return int64(len(data)), thrift.Unmarshal(new(thrift.CompactProtocol), data, target)
		}
		if guess >= limit {
			return 0, errMetadata
		}
	}
}

// The types of Thrift's compact protocol that Parquet uses.
const (
	trueType = 1 + iota
	falseType
	byteType
	int16Type
	int32Type
	int64Type
	doubleType
	binaryType
	listType
	structType = 12
)

// walker steps over compact Thrift. Its methods report whether the bytes were there.
type walker struct{ rest []byte }

func (w *walker) take(n uint64) bool {
	if n > uint64(len(w.rest)) {
		return false
	}
	w.rest = w.rest[n:]
	return true
}

func (w *walker) varint() (uint64, bool) {
	x, n := binary.Uvarint(w.rest)
	return x, n > 0 && w.take(uint64(n))
}

func (w *walker) skip(typ byte, depth int) bool {
	switch typ {
	case trueType, falseType, byteType:
		return w.take(1)
	case doubleType:
		return w.take(8)
	case int16Type, int32Type, int64Type, binaryType:
		n, ok := w.varint()
		return ok && (typ != binaryType || w.take(n))
	case listType:
		return depth < 32 && w.skipList(depth)
	case structType:
		return depth < 32 && w.skipFields(depth)
	}
	return false
}

func (w *walker) skipList(depth int) bool {
	head := w.rest
	if !w.take(1) {
		return false
	}
	count, ok := uint64(head[0]>>4), true
	if count == 15 {
		count, ok = w.varint()
	}
	for ; ok && count > 0; count-- {
		ok = w.skip(head[0]&15, depth+1)
	}
	return ok
}

func (w *walker) skipFields(depth int) bool {
	for head := w.rest; w.take(1); head = w.rest {
		if head[0] == 0 {
			return true
		}
		if head[0]>>4 == 0 && !w.skip(int16Type, depth) { // the field's number
			return false
		}
		if typ := head[0] & 15; typ != trueType && typ != falseType && !w.skip(typ, depth+1) {
			return false
		}
	}
	return false
}
