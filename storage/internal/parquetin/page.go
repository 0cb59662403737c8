package parquetin

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/cutsql/cutsql/internal/rows"
)

var errShortPage = errors.New("a page has fewer values than it declares")

// page holds a page's values. Their bytes are its own, or a dictionary's.
type page struct {
	rows.Column
	own []byte
}

// decoder decodes the pages of one column.
type decoder struct {
	typ      parquet.Type
	optional bool
	convert  converter

	codec      format.CompressionCodec
	dictionary *rows.Column

	plain, levels, decoded []byte
	offsets                []uint32
	wide                   []int64
}

func (d *decoder) unpack(packed []byte, size int) ([]byte, error) {
	if d.codec == format.Uncompressed || size == 0 {
		return packed, nil
	}
	d.plain = resize(d.plain, size)
	return decompress(d.codec, d.plain, packed)
}

func (d *decoder) decodeDictionary(header *format.PageHeader, packed []byte) error {
	data, err := d.unpack(packed, int(header.UncompressedPageSize))
	if err != nil {
		return err
	}
	d.dictionary = &rows.Column{} // pages in use still refer to the last one's bytes
	return d.decodeValues(d.dictionary, format.Plain, data, valuesIn(header))
}

// decodePage puts a data page's values, NULLs included, into page.
func (d *decoder) decodePage(page *page, header *format.PageHeader, packed []byte) error {
	levels, data, enc, err := d.split(header, packed)
	if err != nil {
		return err
	}
	count := valuesIn(header)
	present := count
	if d.optional {
		if present, err = d.decodeLevels(levels, count); err != nil {
			return err
		}
	}
	if enc == format.RLEDictionary || enc == format.PlainDictionary { //nolint:staticcheck // Spark and Impala still write it
		err = d.lookUp(&page.Column, data, present)
	} else {
		page.Bytes = page.own[:0]
		err = d.decodeValues(&page.Column, enc, data, present)
		page.own = page.Bytes
	}
	if err == nil && present < count {
		spread(&page.Column, d.levels)
	}
	return err
}

// split returns a data page's definition levels and its values.
func (d *decoder) split(header *format.PageHeader, packed []byte) (levels, data []byte, enc format.Encoding, err error) {
	size := int(header.UncompressedPageSize)
	if header.Type == format.DataPageV2 {
		h := header.DataPageHeaderV2.V
		from := int(h.RepetitionLevelsByteLength)
		to := from + int(h.DefinitionLevelsByteLength)
		if from < 0 || to < from || to > min(size, len(packed)) {
			return nil, nil, 0, errShortPage
		}
		if levels, data = packed[from:to], packed[to:]; !h.IsCompressed.Valid || h.IsCompressed.V {
			data, err = d.unpack(data, size-to)
		}
		return levels, data, h.Encoding, err
	}
	h := header.DataPageHeader.V
	if data, err = d.unpack(packed, size); err != nil || !d.optional {
		return nil, data, h.Encoding, err
	}
	if h.DefinitionLevelEncoding != format.RLE {
		return nil, nil, 0, fmt.Errorf("NULLs are marked in the obsolete encoding %s", h.DefinitionLevelEncoding)
	}
	if len(data) < 4 || int64(binary.LittleEndian.Uint32(data)) > int64(len(data)-4) {
		return nil, nil, 0, errShortPage
	}
	to := 4 + int(binary.LittleEndian.Uint32(data))
	return data[4:to], data[to:], h.Encoding, nil
}

// decodeLevels returns how many of count values are not NULL. Unless that is
// all, d.levels has a 1 for each of them.
func (d *decoder) decodeLevels(levels []byte, count int) (present int, err error) {
	if run, n := binary.Uvarint(levels); n > 0 && n < len(levels) && run == uint64(count)<<1 && levels[n] == 1 {
		return count, nil
	}
	d.levels = resize(d.levels, count)
	err = decodeHybrid(d.levels, levels, 1)
	for _, level := range d.levels {
		present += int(level)
	}
	return present, err
}

// spread moves the values to the rows whose level is 1, and makes the rest NULL.
func spread(page *rows.Column, levels []byte) {
	from := len(page.Types)
	page.Types = append(page.Types, make([]rows.Type, len(levels)-from)...)
	page.Bits = append(page.Bits, make([]uint64, len(levels)-from)...)
	for to := len(levels) - 1; to >= from; to-- {
		if levels[to] == 0 {
			page.Types[to], page.Bits[to] = rows.NullType, 0
			continue
		}
		from--
		page.Types[to], page.Bits[to] = page.Types[from], page.Bits[from]
	}
}

func (d *decoder) lookUp(page *rows.Column, data []byte, count int) error {
	page.Types, page.Bits = resize(page.Types, count), resize(page.Bits, count)
	if count == 0 {
		return nil
	}
	if d.dictionary == nil || len(data) == 0 || data[0] > 32 {
		return errors.New("a page lacks its dictionary")
	}
	if err := decodeHybrid(page.Bits, data[1:], int(data[0])); err != nil {
		return err
	}
	types, values := d.dictionary.Types, d.dictionary.Bits
	for i, index := range page.Bits {
		if index >= uint64(len(types)) {
			return errors.New("a page refers beyond its dictionary")
		}
		page.Types[i], page.Bits[i] = types[index], values[index]
	}
	page.Bytes = d.dictionary.Bytes
	return nil
}

func (d *decoder) decodeValues(page *rows.Column, enc format.Encoding, data []byte, count int) error {
	page.Types, page.Bits = page.Types[:0], page.Bits[:0]
	if count == 0 {
		return nil
	}
	if d.typ.Kind() == parquet.Boolean {
		return decodeBooleans(page, enc, data, count)
	}
	if err := checkEncoded(enc, data, count); err != nil {
		return err
	}
	width := physicalWidth(d.typ)
	values := physical{data: data, width: width}
	if enc == format.DeltaBinaryPacked && d.typ.Kind() == parquet.Int32 {
		if err := d.decodeNarrowDeltas(data); err != nil {
			return err
		}
		values.data = d.decoded
	} else if enc != format.Plain || width == 0 {
		decoded, err := d.typ.Decode(d.typ.NewValues(d.decoded[:0], d.offsets[:0]), data, parquet.LookupEncoding(enc))
		if err != nil {
			return err
		}
		if values.data, values.offsets = decoded.Data(); width == 0 {
			d.offsets = values.offsets
		}
		d.decoded = values.data
	}
	if width == 0 && len(values.offsets) <= count || len(values.data) < count*width {
		return errShortPage
	}
	page.Types, page.Bits = resize(page.Types, count)[:0], resize(page.Bits, count)[:0]
	d.convert(page, values, count)
	return nil
}

// decodeBooleans gives 0 and 1, from plain bits or from runs after their length.
func decodeBooleans(page *rows.Column, enc format.Encoding, data []byte, count int) error {
	page.Types, page.Bits = resize(page.Types, count), resize(page.Bits, count)
	fill(page.Types, rows.IntType)
	switch {
	case enc == format.RLE && len(data) >= 4:
		return decodeHybrid(page.Bits, data[4:], 1)
	case enc == format.Plain && 8*len(data) >= count:
		unpackBits(page.Bits, data, 1)
		return nil
	}
	return errShortPage
}

// decodeNarrowDeltas puts 32-bit integers into d.decoded. DuckDB takes their
// differences in 64 bits, so that one may need 33 and an unsigned first value 32
// and a sign. The library's 32-bit decoder garbles the one and refuses the other.
// Summed in 64 bits and then cut, they agree with writers that wrap around.
func (d *decoder) decodeNarrowDeltas(data []byte) (err error) {
	d.wide, err = parquet.DeltaBinaryPacked.DecodeInt64(d.wide[:0], data)
	d.decoded = resize(d.decoded, 4*len(d.wide))
	for i, x := range d.wide {
		binary.LittleEndian.PutUint32(d.decoded[4*i:], uint32(x))
	}
	return err
}
