// Package rows carries users' rows from a reader to whoever takes them, in
// typed column batches.
package rows

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Type says what a value is.
type Type uint8

// The types of values.
const (
	NullType    Type = iota
	IntType          // an integer
	NumeralType      // an integer in a text file, which does not tell 7 from '7'
	FloatType
	TextType
	BlobType
)

// Value is one cell. The zero Value is NULL.
type Value struct {
	Type  Type
	Bits  uint64 // of an int64 or a float64
	Bytes []byte // of a text or a blob
}

// Int returns an integer value.
func Int(x int64) Value { return Value{Type: IntType, Bits: uint64(x)} }

// Float returns a floating-point value.
func Float(x float64) Value { return Value{Type: FloatType, Bits: math.Float64bits(x)} }

// Text returns a text value that refers to b.
func Text(b []byte) Value { return Value{Type: TextType, Bytes: b} }

// Blob returns a binary value that refers to b.
func Blob(b []byte) Value { return Value{Type: BlobType, Bytes: b} }

// FromDriver converts what an SQL driver returns or passes to a function. A nil
// byte slice is NULL.
func FromDriver(x any) Value {
	switch x := x.(type) {
	case nil:
		return Value{}
	case int64:
		return Int(x)
	case float64:
		return Float(x)
	case string:
		return Text([]byte(x))
	case []byte:
		if x == nil {
			return Value{}
		}
		return Blob(x)
	}
	return Text(fmt.Append(nil, x))
}

// IsEmpty reports whether v is NULL, or a text of nothing.
func (v Value) IsEmpty() bool { return v.Type == NullType || v.Type == TextType && len(v.Bytes) == 0 }

// Integer returns the whole number that v is, if it is exactly one: an integer,
// a float without a fraction, or text in an integer's shortest spelling.
func (v Value) Integer() (int64, bool) {
	switch v.Type {
	case IntType, NumeralType:
		return int64(v.Bits), true
	case FloatType:
		x := math.Float64frombits(v.Bits)
		return int64(x), x == math.Trunc(x) && math.Abs(x) < 1<<53
	case TextType:
		return ParseNumeral(v.Bytes)
	}
	return 0, false
}

// Number returns v as a number, or NaN if it is none.
func (v Value) Number() float64 {
	switch v.Type {
	case IntType, NumeralType:
		return float64(int64(v.Bits))
	case FloatType:
		return math.Float64frombits(v.Bits)
	case TextType:
		return ParseNumber(v.Bytes)
	}
	return math.NaN()
}

// AppendName appends v as the name of a graph or a label.
func (v Value) AppendName(dst []byte) []byte {
	if v.Type == TextType || v.Type == BlobType || v.Type == NullType {
		return append(dst, v.Bytes...)
	}
	if x, ok := v.Integer(); ok {
		return strconv.AppendInt(dst, x, 10)
	}
	return strconv.AppendFloat(dst, v.Number(), 'g', -1, 64)
}

// String shows v in a message.
func (v Value) String() string {
	switch v.Type {
	case NullType:
		return "NULL"
	case TextType:
		return Quote(string(v.Bytes))
	case BlobType:
		return fmt.Sprintf("x'%.16x'", v.Bytes)
	}
	return string(v.AppendName(nil))
}

// Quote shows a user's text in a message: quoted, and cut short if it is long.
func Quote(s string) string {
	const most = 60
	if utf8.RuneCountInString(s) > most {
		return fmt.Sprintf("%.*q...", most, s)
	}
	return strconv.Quote(s)
}

// List quotes the first names, and counts the rest.
func List(names []string) string {
	const most = 30
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, Quote(name))
	}
	if len(names) > most {
		shown = append(shown, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(shown, ", ")
}
