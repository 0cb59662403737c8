package report

import (
	"fmt"
	"image"
	"math"
	"math/cmplx"

	"github.com/cutsql/cutsql/internal/app/report/layout"
)

// heading is the unit step from a to b, or 0 if they coincide. Times i, it points to the right.
func (c canvas) heading(a, b int32) layout.Point {
	if c.at[a] == c.at[b] {
		return 0
	}
	return cmplx.Rect(1, cmplx.Phase(c.at[b]-c.at[a]))
}

// lane is a canvas with only the ends of the way from a to b, as 0 and 1, moved to its right.
func (c canvas) lane(a, b int32, by float64) canvas {
	shift := c.heading(a, b) * complex(0, by)
	return canvas{at: []layout.Point{c.at[a] + shift, c.at[b] + shift}}
}

// barb is the right half of an arrowhead, which stays clear of the way back.
func (c canvas) barb(a, b int32, size float64) string { return c.head(a, b, size, 0) }

// arrow is a whole arrowhead.
func (c canvas) arrow(a, b int32, size float64) string { return c.head(a, b, size, -0.5) }

// head lies past the middle of the way from a to b. A way that is too short has none.
func (c canvas) head(a, b int32, size, left float64) string {
	if c.length(layout.Link{A: a, B: b}) < 2.5*size {
		return ""
	}
	step := c.heading(a, b) * complex(size, 0)
	tip := c.at[a] + (c.at[b]-c.at[a])*0.6 + step/2
	one, other := tip+step*(-1+0.5i), tip+step*complex(-1, left)
	return fmt.Sprintf("M%.0f %.0f %.0f %.0f %.0f %.0fz", real(tip), imag(tip), real(one), imag(one), real(other), imag(other))
}

// beside returns the centre of a box, of half this size, that lies a gap to the right of the way from a to b.
func (c canvas) beside(a, b int32, half image.Point, gap float64) image.Point {
	right := c.heading(a, b) * 1i
	reach := gap + math.Abs(real(right))*float64(half.X) + math.Abs(imag(right))*float64(half.Y)
	at := (c.at[a]+c.at[b])/2 + right*complex(reach, 0)
	return image.Pt(int(real(at)), int(imag(at)))
}
