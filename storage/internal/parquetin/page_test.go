package parquetin

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
	"github.com/cutsql/cutsql/storage/internal/feed/feedtest"
)

// FuzzDecodePage reaches the decoders, which checksums shield from FuzzRead.
func FuzzDecodePage(f *testing.F) {
	types := []parquet.Type{parquet.Int32Type, parquet.DoubleType, parquet.String().Type(), parquet.UUID().Type(), parquet.Decimal(2, 30, parquet.ByteArrayType).Type()}
	words, offsets := []byte("abcabdx"), []uint32{0, 3, 6, 7}
	for _, enc := range []format.Encoding{format.Plain, format.DeltaByteArray, format.DeltaLengthByteArray} {
		page, _ := parquet.LookupEncoding(enc).EncodeByteArray(nil, words, offsets)
		f.Add(page, uint8(2), uint8(enc), uint8(3), uint8(0))
	}
	deltas, _ := parquet.DeltaBinaryPacked.EncodeInt32(nil, []int32{1, 9, 4})
	f.Add(deltas, uint8(0), uint8(format.DeltaBinaryPacked), uint8(3), uint8(0))
	f.Add([]byte{2, 0, 0, 0, 3, 5, 1, 3, 2}, uint8(0), uint8(format.RLEDictionary), uint8(3), uint8(1))
	f.Add([]byte{0xff, 0xff, 1, 2}, uint8(0), uint8(format.Plain), uint8(3), uint8(format.Lz4Raw<<1))
	f.Add([]byte("\xff\xcf\x8b\xde\x04O\xdcr"), uint8(0), uint8(format.RLE), uint8(56), uint8(0))
	f.Fuzz(func(t *testing.T, data []byte, typ, enc, count, form uint8) {
		d := decoder{typ: types[int(typ)%len(types)], optional: form&1 == 1, codec: format.CompressionCodec(form >> 1 % 8), dictionary: &rows.Column{}}
		d.convert, _ = converterFor(d.typ, false)
		d.dictionary.Append(rows.Int(1))
		d.dictionary.Append(rows.Text([]byte("two")))
		header := format.PageHeader{Type: format.DataPage, UncompressedPageSize: 4 * int32(count)}
		header.DataPageHeader.V = format.DataPageHeader{NumValues: int32(count), Encoding: format.Encoding(enc % 10), DefinitionLevelEncoding: format.RLE}
		var page page
		if guard(func() error { return d.decodePage(&page, &header, append(resize[byte](nil, len(data))[:0], data...)) }) != nil {
			return
		}
		if len(page.Types) != int(count) || len(page.Bits) != int(count) {
			t.Fatalf("%d values of %d", len(page.Types), count)
		}
		for i := range page.Types {
			page.At(i)
		}
	})
}

func TestDeltasOf32BitIntegersInEitherArithmetic(t *testing.T) {
	signed := []int64{math.MinInt32, math.MaxInt32, -7, math.MinInt32, 5, math.MaxInt32, 0}
	large := []int64{4_000_000_000, 1, math.MaxUint32, 0, 1 << 31}
	for name, c := range map[string]struct {
		typ  parquet.Type
		want []int64
	}{"signed": {parquet.Int32Type, slices.Repeat(signed, 40)}, "unsigned": {parquet.Uint(32).Type(), slices.Repeat(large, 40)}} {
		var narrow []int32
		for _, x := range c.want {
			narrow = append(narrow, int32(x))
		}
		wrapped, _ := parquet.DeltaBinaryPacked.EncodeInt32(nil, narrow)
		widened, _ := parquet.DeltaBinaryPacked.EncodeInt64(nil, c.want)
		for _, data := range [][]byte{wrapped, widened} {
			d := decoder{typ: c.typ}
			d.convert, _ = converterFor(d.typ, false)
			var got rows.Column
			err := d.decodeValues(&got, format.DeltaBinaryPacked, data, len(c.want))
			if err != nil || !slices.EqualFunc(got.Bits, c.want, func(bits uint64, x int64) bool { return int64(bits) == x }) {
				t.Errorf("%s: got %.80s and %v", name, fmt.Sprint(got.Bits), err)
			}
		}
	}
}

func TestHalfPrecision(t *testing.T) {
	for bits, want := range map[uint16]string{
		0: "0", 1: "5.960464477539063e-08", 0x3c00: "1", 0x3555: "0.333251953125", 0xc000: "-2", 0x7bff: "65504", 0x7c00: "+Inf", 0x7e00: "NaN",
	} {
		if got := half([]byte{byte(bits), byte(bits >> 8)}, nil).String(); got != want {
			t.Errorf("%#x: got %s, want %s", bits, got, want)
		}
	}
}

func TestBooleansInBitsAndInRuns(t *testing.T) {
	for enc, data := range map[format.Encoding][]byte{format.Plain: {0b11111111, 0b101}, format.RLE: {4, 0, 0, 0, 8 << 1, 1, 1<<1 | 1, 0b101}} {
		var got rows.Column
		if err := decodeBooleans(&got, enc, data, 11); err != nil || fmt.Sprint(got.Bits) != "[1 1 1 1 1 1 1 1 1 0 1]" {
			t.Errorf("%s: got %v, %v", enc, got.Bits, err)
		}
		if err := decodeBooleans(&got, enc, data, 17); err == nil {
			t.Errorf("%s: a short page was read", enc)
		}
	}
}

func apacheFile(t *testing.T, name string) []byte {
	file, err := os.ReadFile(filepath.Join("../../../../shared/formats/parquet-testing", name))
	if err != nil {
		t.Skip("../shared/formats is not beside the checkout")
	}
	return file
}

func readColumn(t *testing.T, file []byte, name string) ([]string, error) {
	sink := &feedtest.Recorder{}
	request := feed.Request{Kind: rows.Terminals, Source: "the.file", Sink: sink, Alone: true, Named: [rows.Roles]string{rows.Node: name}}
	err := Read(t.Context(), bytes.NewReader(file), int64(len(file)), &request)
	return sink.Rows[rows.Terminals], err
}

// The expected values are DuckDB's.
func TestFilesOfTheApacheProject(t *testing.T) {
	for _, c := range []struct {
		file, column string
		rows         int
		start        string
	}{
		{"alltypes_plain", "id", 8, "4 5 6 7 2 3 0 1"},
		{"alltypes_plain", "float_col", 8, "0 1.100000023841858"},
		{"alltypes_dictionary", "string_col", 2, `"0" "1"`},
		{"byte_stream_split.zstd", "f64", 300, "-1.3065268517353166"},
		{"datapage_v2.snappy", "a", 5, `"abc" "abc" "abc" NULL "abc"`},
		{"datapage_v2.snappy", "b", 5, "1 2 3 4 5"},
		{"fixed_length_decimal", "value", 24, "1 2 3"},
		{"int32_decimal", "value", 24, "1 2 3"},
		{"int32_with_null_pages", "int32_field", 1000, "-654807448 -465559769"},
		{"lz4_raw_compressed", "v11", 4, "42 7.7 42.125 7.7"},
		{"hadoop_lz4_compressed", "v11", 4, "42 7.7 42.125 7.7"},
	} {
		got, err := readColumn(t, apacheFile(t, c.file+".parquet"), c.column)
		if err != nil || len(got) != c.rows || !strings.HasPrefix(strings.Join(got, " "), c.start) {
			t.Errorf("%s, %s: %d rows, %.70s, %v", c.file, c.column, len(got), strings.Join(got, " "), err)
		}
	}
}

func TestDeltaPagesOfTheApacheProject(t *testing.T) {
	file := apacheFile(t, "delta_encoding_optional_column.parquet")
	table, err := csv.NewReader(bytes.NewReader(apacheFile(t, "delta_encoding_optional_column_expect.csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for i, name := range table[0] {
		got, err := readColumn(t, file, strings.TrimSpace(name))
		if err != nil || !slices.EqualFunc(got, table[1:], func(cell string, row []string) bool {
			return cell == row[i] || cell == rows.Quote(row[i]) || cell == "NULL" && row[i] == ""
		}) {
			t.Errorf("%s: %.70s, %v", name, strings.Join(got, " "), err)
		}
	}
}
