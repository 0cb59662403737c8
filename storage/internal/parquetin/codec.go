package parquetin

import (
	"errors"
	"fmt"

	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

func checkCodec(codec format.CompressionCodec) error {
	if codec == format.LZO || codec < 0 || codec > format.Lz4Raw {
		return fmt.Errorf("it is compressed with %s, which cutsql cannot read; write the file with Snappy, Zstandard, gzip, Brotli or LZ4", codec)
	}
	return nil
}

var errPageSize = errors.New("a page is not as long as its header says")

// decompress returns as many bytes as room has, and in room if they fit. Snappy
// and Zstandard allocate the size that a block claims, so that is checked first.
func decompress(codec format.CompressionCodec, room, packed []byte) ([]byte, error) {
	var frame zstd.Header
	if codec == format.Zstd && frame.Decode(packed) == nil && frame.FrameContentSize > uint64(len(room)) {
		return nil, errPageSize
	}
	if claimed, _ := snappy.DecodedLen(packed); codec == format.Snappy && claimed != len(room) {
		return nil, errPageSize
	}
	plain, err := parquet.LookupCompressionCodec(codec).Decode(room, packed)
	if err == nil && len(plain) != len(room) {
		return nil, errPageSize
	}
	return plain, err
}
