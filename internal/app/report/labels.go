package report

import (
	"image"
	"slices"
	"unicode/utf8"
)

// The room that a label takes, to match the style sheet's font size.
const (
	letterWidth = 17
	lineHeight  = 30
)

// label is text centred on a point.
type label struct {
	X, Y   int
	Text   string
	Strong bool
}

// labeller puts names beside dots, and leaves out those that find no room.
type labeller struct {
	canvas canvas
	radius int
	taken  []image.Rectangle
	labels []label
}

func (l *labeller) centre(v int32) image.Point {
	return image.Pt(int(real(l.canvas.at[v])), int(imag(l.canvas.at[v])))
}

// avoid keeps labels off a dot.
func (l *labeller) avoid(v int32) {
	l.taken = append(l.taken, image.Rectangle{l.centre(v), l.centre(v)}.Inset(-l.radius))
}

func (l *labeller) add(v int32, text string, strong bool) {
	text = clip(text, 22)
	half := image.Pt(letterWidth*utf8.RuneCountInString(text)/2, lineHeight/2)
	dx, dy := half.X+l.radius+8, half.Y+l.radius+2
	for _, offset := range []image.Point{{0, dy}, {0, -dy}, {dx, 0}, {-dx, 0}, {dx, dy}, {-dx, -dy}, {dx, -dy}, {-dx, dy}} {
		at := l.centre(v).Add(offset)
		if l.take(image.Rectangle{at.Sub(half), at.Add(half)}) {
			l.labels = append(l.labels, label{at.X, at.Y, text, strong})
			return
		}
	}
}

// take reserves a box, if it is free.
func (l *labeller) take(box image.Rectangle) bool {
	if !box.In(image.Rect(0, 0, l.canvas.width, l.canvas.height)) || slices.ContainsFunc(l.taken, box.Overlaps) {
		return false
	}
	l.taken = append(l.taken, box)
	return true
}

// clip shortens text in the middle, since long ids tend to differ at one end.
func clip(text string, most int) string {
	letters := []rune(text)
	if len(letters) <= most {
		return string(letters)
	}
	return string(letters[:most/2]) + "…" + string(letters[len(letters)-(most-1)/2:])
}
