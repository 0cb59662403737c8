package report

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/words"
)

// The marks here carry the names of nodes, in drawings small enough for that.

func (s *subject) pair(oneWay bool, e algorithms.Edge) string {
	if oneWay { // the mark keeps two names in a right-to-left script from trading places
		return s.name(e.Src) + leftToRight(s.name(e.Src)) + " → " + s.name(e.Dst)
	}
	return s.name(e.Src) + " – " + s.name(e.Dst)
}

func leftToRight(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return r >= 0x590 }) {
		return "\u200e"
	}
	return ""
}

func (s *subject) describe(c *cut, noun string, e algorithms.Edge) string {
	return fmt.Sprintf("%s: %s %s", s.pair(c.oneWay(), e), noun, words.Number(e.Capacity))
}

// nameLinks tells a cut from its alternatives in one line.
func (s *subject) nameLinks(c *cut) string {
	links := c.Links
	var names []string
	for _, e := range links[:min(len(links), 3)] {
		names = append(names, s.pair(c.oneWay(), e))
	}
	if rest := len(links) - len(names); rest > 0 {
		return strings.Join(names, ", ") + " and " + words.Count(rest, "more link")
	}
	return strings.Join(names, ", ")
}

func (s *subject) titledDot(c *cut, v int32, path string, diameter int) stroke {
	return stroke{Class: partClass(c.Part[v]), Path: path, Width: diameter, Title: fmt.Sprintf("%s: part %d", s.name(v), c.Part[v])}
}

// titledLink is wider the more capacity it has, beside the cut's largest link.
func (s *subject) titledLink(c *cut, e algorithms.Edge, on canvas, from, to int32, widest float64) stroke {
	path := on.line(from, to)
	if c.oneWay() {
		path += on.arrow(from, to, 10+widest)
	}
	width := max(3, widest*math.Sqrt(share(e.Capacity, c.Links[0].Capacity)))
	return stroke{Class: "crossing", Path: path, Width: int(width), Title: s.describe(c, "capacity", e)}
}

// nameDots labels the nodes, which are the canvas's dots in order. The ends of
// crossing links, and marked nodes, get first choice.
func (s *subject) nameDots(c *cut, on canvas, nodes []int32, radius int, taken ...image.Rectangle) []label {
	l := labeller{canvas: on, radius: radius, taken: taken}
	for dot := range nodes {
		l.avoid(int32(dot))
	}
	crossing := append(ends(c.Links[:min(len(c.Links), maxTitled)]), c.marked()...)
	for _, strong := range []bool{true, false} {
		for dot, v := range nodes {
			if slices.Contains(crossing, v) == strong {
				l.add(int32(dot), s.ids.Text(v), strong)
			}
		}
	}
	return l.labels
}

func share(part, whole float64) float64 {
	if whole > 0 {
		return part / whole
	}
	return 0
}
