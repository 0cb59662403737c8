package parquetin

import (
	"encoding/binary"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/cutsql/cutsql/internal/rows"
)

func TestClaimsInTheFooterAllocateNothing(t *testing.T) {
	file := write(t, parquet.Int(64), []parquet.Value{parquet.Int64Value(7)})
	start := len(file) - 8 - int(binary.LittleEndian.Uint32(file[len(file)-8:]))
	changed := func(change func(*format.FileMetaData)) []byte {
		var metadata format.FileMetaData
		if err := thrift.Unmarshal(new(thrift.CompactProtocol), slices.Clone(file[start:len(file)-8]), &metadata); err != nil {
			t.Fatal(err)
		}
		change(&metadata)
		footer, _ := thrift.Marshal(new(thrift.CompactProtocol), &metadata)
		return footer
	}
	claimRows := func(n int64) []byte {
		return changed(func(m *format.FileMetaData) {
			m.NumRows, m.RowGroups[0].NumRows, m.RowGroups[0].Columns[0].MetaData.NumValues = n, n, n
		})
	}
	for name, c := range map[string]struct {
		footer []byte
		want   string
	}{
		"a list of 2³⁰ columns": {[]byte{0x15, 2, 0x19, 0xfc, 0x80, 0x80, 0x80, 0x80, 4, 0, 0}, "damaged"},
		"2³⁰ children":          {changed(func(m *format.FileMetaData) { m.Schema[0].NumChildren.V = 1 << 30 }), "damaged"},
		"a lost row group":      {changed(func(m *format.FileMetaData) { m.RowGroups = nil }), "do not add up"},
		"encrypted columns":     {changed(func(m *format.FileMetaData) { m.EncryptionAlgorithm.Value = &format.AesGcmV1{} }), "the.file is encrypted Parquet"},
		"a billion rows":        {claimRows(1e9), "damaged"},
		"a trillion rows":       {claimRows(1e12), "the limit is 1000000000"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := read(t, rows.Nodes, slices.Concat(file[:start], c.footer, binary.LittleEndian.AppendUint32(nil, uint32(len(c.footer))), []byte("PAR1")))
		if runtime.ReadMemStats(&after); err == nil || !strings.Contains(err.Error(), c.want) || after.TotalAlloc-before.TotalAlloc > 4<<20 {
			t.Errorf("%s: %v, after %d bytes", name, err, after.TotalAlloc-before.TotalAlloc)
		}
	}
}
