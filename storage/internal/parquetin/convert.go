package parquetin

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/cutsql/cutsql/internal/rows"
)

// physical holds a page's values as they are stored: of one width, or between offsets.
type physical struct {
	data    []byte
	width   int
	offsets []uint32
}

func (p physical) at(i int) []byte {
	if p.width == 0 {
		return p.data[p.offsets[i]:p.offsets[i+1]:len(p.data)]
	}
	return p.data[i*p.width:][:p.width]
}

func physicalWidth(t parquet.Type) int {
	switch t.Kind() {
	case parquet.Int32, parquet.Float:
		return 4
	case parquet.Int64, parquet.Double:
		return 8
	case parquet.Int96:
		return 12
	case parquet.FixedLenByteArray:
		return t.Length()
	}
	return 0
}

// converter appends count values to an empty page that has room for them.
type converter func(page *rows.Column, values physical, count int)

// converterFor gives stored bytes the meaning that a column's type has. A
// timestamp is taken only where times serve as names.
func converterFor(t parquet.Type, times bool) (converter, error) {
	var logical format.LogicalTypeValue
	if annotation := t.LogicalType(); annotation != nil {
		logical = annotation.Value
	}
	switch logical := logical.(type) {
	case *format.NullType:
		return each(func([]byte, []byte) rows.Value { return rows.Value{} }), nil
	case *format.DecimalType:
		if logical.Scale >= 0 && logical.Scale <= 100 {
			return each(decimal{int(logical.Scale), t.Kind() == parquet.Int32 || t.Kind() == parquet.Int64}.value), nil
		}
	case *format.Float16Type:
		return each(half), nil
	case *format.UUIDType:
		return each(uuid), nil
	case *format.DateType:
		return each(date), nil
	case *format.TimestampType:
		if unit := logical.Unit.Value; times && unit != nil {
			return each(timestamp(unit.Duration())), nil
		}
	case *format.StringType, *format.EnumType:
		if t.Kind() == parquet.ByteArray {
			return texts, nil
		}
	case *format.IntType:
		if !logical.IsSigned {
			return each(unsigned), nil
		}
		return fixed, nil
	case nil:
		switch t.Kind() {
		case parquet.Boolean:
			return nil, nil // decodeBooleans needs none
		case parquet.Int32, parquet.Int64:
			return fixed, nil
		case parquet.Float, parquet.Double:
			return floats, nil
		case parquet.Int96:
			if times {
				return each(julianTimestamp), nil
			}
		case parquet.ByteArray, parquet.FixedLenByteArray:
			return each(textOrBlob), nil
		}
	}
	return nil, fmt.Errorf("its type is %s; cast it to a number or a string, or name another column", t)
}

func fixed(page *rows.Column, values physical, count int) {
	page.Types, page.Bits = page.Types[:count], page.Bits[:count]
	fill(page.Types, rows.IntType)
	data, bits := values.data, page.Bits
	if values.width == 8 {
		for i := range bits {
			bits[i] = binary.LittleEndian.Uint64(data[8*i : 8*i+8])
		}
		return
	}
	for i := range bits {
		bits[i] = uint64(int32(binary.LittleEndian.Uint32(data[4*i : 4*i+4])))
	}
}

func floats(page *rows.Column, values physical, count int) {
	fixed(page, values, count)
	fill(page.Types, rows.FloatType)
	if values.width == 4 {
		for i, bits := range page.Bits {
			page.Bits[i] = math.Float64bits(float64(math.Float32frombits(uint32(bits))))
		}
	}
}

func texts(page *rows.Column, values physical, count int) {
	page.Types, page.Bits, page.Bytes = page.Types[:count], page.Bits[:count], append(page.Bytes, values.data...)
	fill(page.Types, rows.TextType)
	for i := range page.Bits {
		page.Bits[i] = uint64(values.offsets[i])<<32 | uint64(len(values.at(i)))
	}
}

// each converts value by value. A text may be built in scratch.
func each(value func(raw, scratch []byte) rows.Value) converter {
	scratch := make([]byte, 0, 64)
	return func(page *rows.Column, values physical, count int) {
		for i := range count {
			page.Append(value(values.at(i), scratch))
		}
	}
}

// textOrBlob reads bytes without a type, which is how older writers store text.
func textOrBlob(raw, _ []byte) rows.Value {
	if utf8.Valid(raw) {
		return rows.Text(raw)
	}
	return rows.Blob(raw)
}

// unsigned gives what an int64 cannot hold as text, as a CSV file would.
func unsigned(raw, scratch []byte) rows.Value {
	x := load(raw)
	if x > math.MaxInt64 {
		return rows.Text(strconv.AppendUint(scratch, x, 10))
	}
	return rows.Int(int64(x))
}

// half reads an IEEE 754 number of 16 bits: a sign, 5 of exponent and 10 of fraction.
func half(raw, _ []byte) rows.Value {
	bits := binary.LittleEndian.Uint16(raw)
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	x := math.Ldexp(1024+fraction, exponent-25)
	switch {
	case exponent == 0:
		x = math.Ldexp(fraction, -24)
	case exponent == 31 && fraction == 0:
		x = math.Inf(1)
	case exponent == 31:
		x = math.NaN()
	}
	if bits>>15 == 1 {
		x = -x
	}
	return rows.Float(x)
}

func uuid(raw, scratch []byte) rows.Value {
	return rows.Text(fmt.Appendf(scratch, "%x-%x-%x-%x-%x", raw[:4], raw[4:6], raw[6:8], raw[8:10], raw[10:]))
}

// decimal reads an integer in two's complement, to be divided by 10^scale.
type decimal struct {
	scale        int
	littleEndian bool
}

// value gives a whole number as an integer, and any other as the nearest float.
func (d decimal) value(raw, scratch []byte) rows.Value {
	x, fits := d.small(raw)
	if fits && d.scale <= 18 {
		unit := int64(math.Pow10(d.scale))
		if x%unit == 0 {
			return rows.Int(x / unit)
		}
		if -1<<53 < x && x < 1<<53 {
			return rows.Float(float64(x) / float64(unit))
		}
	}
	unscaled := big.NewInt(x)
	if !fits {
		if unscaled.SetBytes(raw); raw[0] >= 0x80 {
			unscaled.Sub(unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(raw))))
		}
	}
	exact := new(big.Rat).SetFrac(unscaled, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(d.scale)), nil))
	switch {
	case exact.IsInt() && exact.Num().IsInt64():
		return rows.Int(exact.Num().Int64())
	case exact.IsInt():
		return rows.Text(exact.Num().Append(scratch, 10))
	}
	nearest, _ := exact.Float64()
	return rows.Float(nearest)
}

func (d decimal) small(raw []byte) (x int64, fits bool) {
	if d.littleEndian {
		unused := 64 - 8*len(raw)
		return int64(load(raw)) << unused >> unused, true
	}
	if len(raw) > 0 && raw[0] >= 0x80 {
		x = -1
	}
	for _, b := range raw {
		if x<<8>>8 != x {
			return 0, false
		}
		x = x<<8 | int64(b)
	}
	return x, true
}
