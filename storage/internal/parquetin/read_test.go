package parquetin

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/encoding"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/storage/internal/feed"
	"github.com/cutsql/cutsql/storage/internal/feed/feedtest"
)

// write makes a file whose only column is node.
func write(t testing.TB, node parquet.Node, values []parquet.Value, options ...parquet.WriterOption) []byte {
	t.Helper()
	var file bytes.Buffer
	writer := parquet.NewWriter(&file, append(options, parquet.NewSchema("rows", parquet.Group{"node": node}))...)
	for _, v := range values {
		defined := 0
		if node.Optional() && !v.IsNull() {
			defined = 1
		}
		if _, err := writer.WriteRows([]parquet.Row{{v.Level(0, defined, 0)}}); err != nil {
			t.Fatal(err)
		}
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func read(t testing.TB, kind rows.Kind, file []byte) (*feedtest.Recorder, error) {
	sink := &feedtest.Recorder{}
	return sink, Read(t.Context(), bytes.NewReader(file), int64(len(file)), &feed.Request{Kind: kind, Source: "the.file", Sink: sink})
}

func TestTimestampsNameScenarios(t *testing.T) {
	for want, c := range map[string]struct {
		node  parquet.Node
		value parquet.Value
	}{
		"2024-01-01T18:00:00":           {parquet.Timestamp(parquet.Millisecond), parquet.Int64Value(1704132000e3)},
		"1969-12-31T23:59:59.5":         {parquet.Timestamp(parquet.Microsecond), parquet.Int64Value(-500e3)},
		"2024-01-01T18:00:00.000000001": {parquet.Timestamp(parquet.Nanosecond), parquet.Int64Value(1704132000e9 + 1)},
		"2024-01-01T00:00:02":           {parquet.Leaf(parquet.Int96Type), parquet.Int96Value([3]uint32{2e9, 0, 2460311})},
	} {
		file, sink := write(t, c.node, []parquet.Value{c.value}), &feedtest.Recorder{}
		request := &feed.Request{Kind: rows.Demands, Sink: sink, Constants: []feed.Constant{{Name: "src", Value: rows.Int(1)}, {Name: "dst", Value: rows.Int(2)}}}
		request.Named[rows.Scenario] = "node"
		if err := Read(t.Context(), bytes.NewReader(file), int64(len(file)), request); err != nil || sink.String() != "1 2 '"+want+"'" {
			t.Errorf("got %s and %v, want %s", sink, err, want)
		}
	}
}

func TestTypes(t *testing.T) {
	id := []byte("\x00\x11\x22\x33\x44\x55\x66\x77\x88\x99\xaa\xbb\xcc\xdd\xee\xff")
	wide := func(last ...byte) parquet.Value {
		return parquet.FixedLenByteArrayValue(append(make([]byte, 16-len(last)), last...))
	}
	wideDecimal := func(scale int) parquet.Node { return parquet.Decimal(scale, 38, parquet.FixedLenByteArrayType(16)) }
	for _, c := range []struct {
		node  parquet.Node
		value parquet.Value
		want  string
	}{
		{parquet.Int(32), parquet.Int32Value(-7), "-7"},
		{parquet.Int(64), parquet.Int64Value(math.MaxInt64), "9223372036854775807"},
		{parquet.Uint(32), parquet.Int32Value(-1), "4294967295"},
		{parquet.Uint(64), parquet.Int64Value(-1), "'18446744073709551615'"},
		{parquet.Leaf(parquet.FloatType), parquet.FloatValue(1.5), "1.5"},
		{parquet.Leaf(parquet.DoubleType), parquet.DoubleValue(0.1), "0.1"},
		{parquet.Optional(parquet.Int(64)), parquet.NullValue(), "NULL"},
		{parquet.Optional(parquet.Int(64)), parquet.Int64Value(0), "0"},
		{parquet.Decimal(2, 9, parquet.Int32Type), parquet.Int32Value(-110), "-1.1"},
		{parquet.Decimal(2, 18, parquet.Int64Type), parquet.Int64Value(700), "7"},
		{parquet.Decimal(18, 18, parquet.Int64Type), parquet.Int64Value(1e17), "0.1"},
		{wideDecimal(1), parquet.FixedLenByteArrayValue(bytes.Repeat([]byte{255}, 16)), "-0.1"},
		{wideDecimal(0), wide(1, 0, 0, 0, 0, 0, 0, 0, 0), "'18446744073709551616'"},
		{wideDecimal(20), wide(1, 0, 0, 0, 0, 0, 0, 0, 0), "0.1844674407370955"},
		{parquet.UUID(), parquet.FixedLenByteArrayValue(id), "'00112233-4455-6677-8899-aabbccddeeff'"},
		{parquet.Date(), parquet.Int32Value(19724), "'2024-01-02'"},
		{parquet.String(), parquet.ByteArrayValue([]byte("Zürich")), "'Zürich'"},
		{parquet.Leaf(parquet.ByteArrayType), parquet.ByteArrayValue([]byte("old")), "'old'"},
		{parquet.Leaf(parquet.ByteArrayType), parquet.ByteArrayValue([]byte{255}), "x'ff'"},
	} {
		if got, err := read(t, rows.Nodes, write(t, c.node, []parquet.Value{c.value})); err != nil || got.String() != c.want {
			t.Errorf("%s: got %s, %v; want %s", c.node.Type(), got, err, c.want)
		}
	}
	for _, node := range []parquet.Node{parquet.Timestamp(parquet.Millisecond), parquet.Leaf(parquet.BooleanType), parquet.List(parquet.Int(64))} {
		if _, err := read(t, rows.Nodes, write(t, node, nil)); err == nil || !strings.Contains(err.Error(), `the.file, column "node"`) {
			t.Errorf("%s: %v", node.Type(), err)
		}
	}
}

type sample struct {
	name string
	file []byte
	want []string
}

// samples has a file for each encoding, with every codec, both page versions,
// NULLs or none, and several pages and row groups.
func samples(t testing.TB, count int) (all []sample) {
	random := rand.New(rand.NewPCG(3, 4))
	codecs := []compress.Codec{&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Brotli, &parquet.Zstd, &parquet.Lz4Raw}
	for _, c := range []struct {
		node      parquet.Node
		value     func(x int) any
		encodings []encoding.Encoding
	}{
		{parquet.Int(32), func(x int) any { return int32(x - 9) }, []encoding.Encoding{&parquet.DeltaBinaryPacked}},
		{parquet.Int(64), func(x int) any { return int64(x) << 40 }, []encoding.Encoding{&parquet.DeltaBinaryPacked}},
		{parquet.Leaf(parquet.DoubleType), func(x int) any { return float64(x) / 8 }, []encoding.Encoding{&parquet.ByteStreamSplit}},
		{parquet.String(), func(x int) any { return fmt.Sprint("n", x) }, []encoding.Encoding{&parquet.DeltaByteArray, &parquet.DeltaLengthByteArray}},
	} {
		for _, enc := range append(c.encodings, &parquet.Plain, &parquet.RLEDictionary) {
			for form := range 4 {
				node, codec := parquet.Encoded(c.node, enc), codecs[len(all)%len(codecs)]
				if form&1 == 1 {
					node = parquet.Optional(node)
				}
				s := sample{name: fmt.Sprint(c.node.Type(), " ", enc, " ", codec, " ", form)}
				var values []parquet.Value
				for len(values) < count {
					value := c.value(random.IntN(300))
					if node.Optional() && random.IntN(5) == 0 {
						value = nil
					}
					for range 1 + random.IntN(10)/9*20 {
						shown := rows.FromDriver(value).String()
						if _, narrow := value.(int32); narrow {
							shown = fmt.Sprint(value)
						}
						values, s.want = append(values, parquet.ValueOf(value)), append(s.want, shown)
					}
				}
				s.file = write(t, node, values, parquet.Compression(codec), parquet.DataPageVersion(1+form>>1),
					parquet.PageBufferSize(1000), parquet.MaxRowsPerRowGroup(700))
				all = append(all, s)
			}
		}
	}
	return all
}

func TestEncodingsAndCodecs(t *testing.T) {
	for _, s := range samples(t, 1500) {
		if got, err := read(t, rows.Nodes, s.file); err != nil || !slices.Equal(got.Rows[rows.Nodes], s.want) {
			t.Errorf("%s: %d rows, %v", s.name, len(got.Rows[rows.Nodes]), err)
		}
	}
}

func TestColumnsWithDifferentPagesStayInStep(t *testing.T) {
	type edge struct {
		Tags []string          `parquet:"tags,list"`
		Src  int32             `parquet:"src"`
		More map[string]string `parquet:"more"`
		Dst  string            `parquet:"dst"`
	}
	var edges []edge
	var want []string
	for i := range int32(3000) {
		edges = append(edges, edge{Tags: make([]string, i%3), Src: i, Dst: fmt.Sprint("a long name ", i)})
		want = append(want, fmt.Sprintf(`%d "a long name %[1]d"`, i))
	}
	var file bytes.Buffer
	if err := parquet.Write(&file, edges, parquet.PageBufferSize(2000)); err != nil {
		t.Fatal(err)
	}
	if got, err := read(t, rows.Edges, file.Bytes()); err != nil || !slices.Equal(got.Rows[rows.Edges], want) {
		t.Errorf("%d rows, %v", len(got.Rows[rows.Edges]), err)
	}
}

func TestDamageGivesAnErrorOrEveryRow(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, s := range samples(t, 40) {
		for range 40 {
			at := random.IntN(len(s.file))
			if _, err := read(t, rows.Nodes, s.file[:at]); err == nil || !strings.Contains(err.Error(), "the.file is truncated") {
				t.Fatalf("%s cut at %d: %v", s.name, at, err)
			}
			file := bytes.Clone(s.file)
			file[at] ^= 1 << random.IntN(8)
			if got, err := read(t, rows.Nodes, file); err == nil && len(got.Rows[rows.Nodes]) != len(s.want) {
				t.Errorf("%s changed at %d: %d of %d rows", s.name, at, len(got.Rows[rows.Nodes]), len(s.want))
			}
		}
	}
}

// toucher is a sink that only looks at the values.
type toucher struct{ feedtest.Recorder }

func (*toucher) Add(batch *rows.Batch) error {
	for i := range batch.Len() {
		batch.Columns[rows.Node].At(i)
	}
	return nil
}

func FuzzRead(f *testing.F) {
	for _, s := range samples(f, 20) {
		f.Add(s.file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		err := Read(t.Context(), bytes.NewReader(file), int64(len(file)), &feed.Request{Kind: rows.Nodes, Source: "the.file", Sink: &toucher{}})
		if err != nil && !strings.Contains(err.Error(), "the.file") {
			t.Errorf("%v does not name the file", err)
		}
	})
}
