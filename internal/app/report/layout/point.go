package layout

import (
	"math"
	"math/cmplx"
)

// Point is x + iy.
type Point = complex128

func scale(p Point, by float64) Point { return complex(real(p)*by, imag(p)*by) }

func norm(p Point) float64 { return real(p)*real(p) + imag(p)*imag(p) }

// Bounds returns the corners of the smallest box around at least one point.
func Bounds(points []Point) (low, high Point) {
	low, high = points[0], points[0]
	for _, p := range points {
		low = complex(min(real(low), real(p)), min(imag(low), imag(p)))
		high = complex(max(real(high), real(p)), max(imag(high), imag(p)))
	}
	return low, high
}

// Mean is the centre of at least one point.
func Mean(points []Point) (mean Point) {
	for _, p := range points {
		mean += scale(p, 1/float64(len(points)))
	}
	return mean
}

// lieFlat centres the points and turns their longest axis horizontal.
func lieFlat(points []Point) {
	mean := Mean(points)
	var moment Point
	for _, p := range points {
		moment += (p - mean) * (p - mean)
	}
	turn := cmplx.Rect(1, -cmplx.Phase(moment)/2)
	for v, p := range points {
		points[v] = (p - mean) * turn
	}
}

// Complete places every node whose point is NaN beside its placed neighbours,
// or in the middle if it cannot reach any. At least one node must be placed.
func (g Graph) Complete(points []Point) {
	var queue []int32
	var given []Point
	for v, p := range points {
		if !cmplx.IsNaN(p) {
			queue, given = append(queue, int32(v)), append(given, p)
		}
	}
	if len(given) == len(points) {
		return
	}
	low, high := Bounds(given)
	nudge := func(v int32) Point { return cmplx.Rect(cmplx.Abs(high-low)/100, float64(v)*math.Pi*(3-math.Sqrt(5))) }
	at := g.Adjacency()
	for i := 0; i < len(queue); i++ {
		for _, l := range at[queue[i]] {
			if cmplx.IsNaN(points[l.B]) {
				points[l.B] = meanOfPlaced(at[l.B], points) + nudge(l.B)
				queue = append(queue, l.B)
			}
		}
	}
	for v, p := range points {
		if cmplx.IsNaN(p) {
			points[v] = (low+high)/2 + nudge(int32(v))
		}
	}
}

func meanOfPlaced(links []Link, points []Point) Point {
	var placed []Point
	for _, l := range links {
		if !cmplx.IsNaN(points[l.B]) {
			placed = append(placed, points[l.B])
		}
	}
	return Mean(placed)
}
