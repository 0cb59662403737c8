package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/words"
)

// The marks here carry the names of nodes, in drawings small enough for that.

func (s *subject) describe(noun string, e algorithms.Edge) string {
	return fmt.Sprintf("%s – %s: %s %s", s.name(e.Src), s.name(e.Dst), noun, words.Number(e.Capacity))
}

// nameLinks tells a cut from its alternatives in one line.
func (s *subject) nameLinks(links []algorithms.Edge) string {
	var names []string
	for _, e := range links[:min(len(links), 3)] {
		names = append(names, s.name(e.Src)+" – "+s.name(e.Dst))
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
func (s *subject) titledLink(c *cut, e algorithms.Edge, path string, widest float64) stroke {
	width := max(3, widest*math.Sqrt(share(e.Capacity, c.Links[0].Capacity)))
	return stroke{Class: "crossing", Path: path, Width: int(width), Title: s.describe("capacity", e)}
}

// nameDots labels the nodes, which are the canvas's dots in order. The ends of
// crossing links get first choice.
func (s *subject) nameDots(c *cut, on canvas, nodes []int32, radius int) []label {
	l := labeller{canvas: on, radius: radius}
	for dot := range nodes {
		l.avoid(int32(dot))
	}
	crossing := ends(c.Links[:min(len(c.Links), maxTitled)])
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
