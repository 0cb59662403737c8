package par

import (
	"strings"
	"unsafe"
)

// Uncleared returns n elements of any value, for threads to fill. make would first clear them all
// on one thread, and so occupy their memory. Only a strings.Builder allocates without that.
func Uncleared[T byte | int32 | [2]int32 | float64](n int) []T {
	if n < Grain {
		return make([]T, n)
	}
	var b strings.Builder
	b.Grow(n * int(unsafe.Sizeof(*new(T))))
	b.WriteByte(0) // an empty string need not point to the buffer
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.StringData(b.String()))), n)
}
