package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/internal/app/report/layout"
)

// drawing is what drawing.html turns into SVG. Users' text is only ever in a
// Title or a Text, which the template escapes.
type drawing struct {
	Width, Height int
	Description   string // for those who cannot see it
	Caption       string

	Shared  string   // the id of the graph's links, which all its drawings use
	Rings   []stroke // over those
	Demands []stroke
	Marks   []stroke // dots and other links, from back to front
	Labels  []label
	Badges  []label
	Tags    []tag

	Keys, Scale []key // of the legend
}

type key struct{ Class, Name string }

// Pixels is the drawing's width where the page has room for it.
func (d *drawing) Pixels() int { return d.Width / 2 }

// stroke is an SVG path. A dot is a line of length 0, which only its cap shows.
type stroke struct {
	Class   string
	Path    string
	Width   int
	Opacity float64 // 0 for that of its class
	Title   string
}

// canvas holds positions in whole units of a drawing, two to a pixel.
type canvas struct {
	width, height int
	at            []layout.Point
}

// fit scales points into a canvas that is no larger than they need. margin is
// left on either side, for labels, and half of it above and below.
func fit(points []layout.Point, maxHeight, margin float64) canvas {
	const maxWidth = 2000
	low, high := layout.Bounds(points)
	span := high - low
	extent := max(real(span)/(maxWidth-2*margin), imag(span)/(maxHeight-margin), math.SmallestNonzeroFloat64)
	width, height := max(real(span)/extent+2*margin, maxWidth/3), max(imag(span)/extent+margin, maxHeight/3)
	c := canvas{width: int(width), height: int(height), at: make([]layout.Point, len(points))}
	for v, p := range points {
		p -= low + span/2
		c.at[v] = complex(math.Round(real(p)/extent+width/2), math.Round(imag(p)/extent+height/2))
	}
	return c
}

func (c canvas) dot(v int32) string { return fmt.Sprintf("M%.0f %.0fh0", real(c.at[v]), imag(c.at[v])) }

func (c canvas) line(a, b int32) string {
	return fmt.Sprintf("M%.0f %.0f %.0f %.0f", real(c.at[a]), imag(c.at[a]), real(c.at[b]), imag(c.at[b]))
}

// arc bows upwards, to stay clear of the links.
func (c canvas) arc(a, b int32) string {
	from, to := c.at[a], c.at[b]
	if real(from) > real(to) {
		from, to = to, from
	}
	bend := (from+to)/2 + (to-from)*-0.2i
	return fmt.Sprintf("M%.0f %.0fQ%.0f %.0f %.0f %.0f", real(from), imag(from), real(bend), imag(bend), real(to), imag(to))
}

func (c canvas) length(l layout.Link) float64 { return cmplx.Abs(c.at[l.A] - c.at[l.B]) }

// lines joins links into one path, fainter the more ink they take beyond the
// given share of the canvas.
func (c canvas) lines(class string, links []layout.Link, width int, share float64) stroke {
	const faintest = 0.06
	var path strings.Builder
	ink := 1.0
	for _, l := range links {
		path.WriteString(c.line(l.A, l.B))
		ink += c.length(l) * float64(width)
	}
	opacity := min(1, max(faintest, math.Sqrt(share*float64(c.width*c.height)/ink)))
	return stroke{Class: class, Path: path.String(), Width: width, Opacity: math.Round(100*opacity) / 100}
}

// partClass picks one of the style sheet's colours, and a square for an odd part.
func partClass(part int32) string {
	const colours = 7
	class := fmt.Sprintf("p%d", part%colours)
	if part%2 == 1 {
		class += " odd"
	}
	return class
}

// bulkDots joins the dots that look alike into one path each, the small on top.
func (c canvas) bulkDots(part []int32, diameter []int) []stroke {
	type look struct {
		class string
		width int
	}
	paths := map[look][]string{}
	for v := range c.at {
		l := look{partClass(part[v]), diameter[v]}
		paths[l] = append(paths[l], c.dot(int32(v)))
	}
	var dots []stroke
	for _, l := range slices.SortedFunc(maps.Keys(paths), func(a, b look) int { return cmp.Or(b.width-a.width, cmp.Compare(a.class, b.class)) }) {
		dots = append(dots, stroke{Class: l.class, Path: strings.Join(paths[l], ""), Width: l.width})
	}
	return dots
}

// thin keeps at most limit links. It drops those that run alongside others, so
// that a lone link between two regions stays.
func (c canvas) thin(links []layout.Link, limit int) []layout.Link {
	if len(links) <= limit {
		return links
	}
	const cellSize = 50
	cell := func(v int32) int { return int(imag(c.at[v]))/cellSize*c.width + int(real(c.at[v]))/cellSize }
	type ranked struct {
		layout.Link
		before int // links between the same two cells
	}
	seen := map[[2]int]int{}
	order := make([]ranked, len(links))
	for i, j := range rand.New(rand.NewPCG(1, 1)).Perm(len(links)) {
		a, b := cell(links[j].A), cell(links[j].B)
		cells := [2]int{min(a, b), max(a, b)}
		order[i] = ranked{links[j], seen[cells]}
		seen[cells]++
	}
	slices.SortStableFunc(order, func(a, b ranked) int { return a.before - b.before })
	kept := make([]layout.Link, limit)
	for i := range kept {
		kept[i] = order[i].Link
	}
	return kept
}
