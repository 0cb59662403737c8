package search

import "math"

// Rounding is the share by which a limit on weight is widened, so that a third
// of 9, or 1.03 times 100, allows what it does on paper.
const Rounding = 0x1p-50

// Value is what a cut is worth.
type Value struct {
	Capacity  float64
	Objective float64 // +Inf if the problem does not allow the cut
}

// Forbidden is the value of a cut that the problem does not allow.
func Forbidden(capacity float64) Value { return Value{Capacity: capacity, Objective: math.Inf(1)} }

// Feasible reports whether the problem allows the cut.
func (v Value) Feasible() bool { return v.Objective < math.Inf(1) }
