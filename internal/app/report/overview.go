package report

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/app/report/layout"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/words"
)

// Limits on one drawing of the whole graph.
const (
	maxLinks      = 16_000
	maxCrossing   = 1000
	maxLabelled   = 80     // nodes, up to which all are named
	maxTitled     = 250    // nodes or crossing links, up to which each has a tooltip
	maxRinged     = 8      // crossing links, up to which their ends are highlighted
	maxBoldLength = 20_000 // of all crossing links, up to which they may cover small dots
	maxDemandArcs = 6
	maxBadges     = 64
)

// overview draws the cuts of one graph on its atlas.
type overview struct {
	*atlas
	subject  *subject
	canvas   canvas
	diameter []int
	id       string
}

func newOverview(s *subject, id string) *overview {
	a := newAtlas(s)
	if a == nil {
		return nil
	}
	o := &overview{atlas: a, subject: s, id: id, canvas: fit(a.points, 1360, 100)}
	if len(a.points) <= maxLabelled {
		o.canvas = fit(a.points, min(1200, 500+22*float64(len(a.points))), 130)
	}
	typical := min(26, max(7, 400/math.Sqrt(float64(len(a.points)))))
	mean := float64(len(a.dotOf)) / float64(len(a.points))
	for _, size := range a.dots.Size {
		o.diameter = append(o.diameter, int(min(44, max(5, typical*math.Pow(size/mean, 0.4)))))
	}
	return o
}

// links is the background of every drawing.
func (o *overview) links() stroke {
	width := 2
	if len(o.dots.Links) <= 2000 {
		width = 3
	}
	return o.canvas.lines("link", o.canvas.thin(o.dots.Links, maxLinks), width, 0.2)
}

func (o *overview) blank() *drawing { return &drawing{Width: o.canvas.width, Height: o.canvas.height} }

func (o *overview) draw(c *cut) *drawing {
	if c.routed() {
		return o.drawLoads(c)
	}
	d := o.blank()
	d.Shared, d.Caption, d.Description = o.id, o.caption()+unmarked(c), "The graph in "+words.Count(c.Parts, "part")
	if len(c.Links) > 0 {
		d.Description += ", with " + words.Count(len(c.Links), "crossing link")
		d.Keys = []key{{"key crossing", c.crossingName()}}
	}
	part := o.parts(c)
	// Small dots would hide a few links, and a mass of links would hide the dots.
	if crossing, few := o.crossing(c); len(o.points) > maxTitled && few {
		d.Marks = append(o.nodes(c, part), crossing...)
	} else {
		d.Marks = append(crossing, o.nodes(c, part)...)
	}
	if len(o.points) > maxTitled && c.Parts == 2 {
		d.Marks = append(d.Marks, o.tinySide(part)...)
	}
	if d.Rings = o.rings(c, d); c.problem.Needs == problems.Demands {
		d.Demands = o.demandArcs(c)
	}
	if d.Demands != nil {
		d.Keys = append(d.Keys, key{"key demand", "Largest crossing demands"})
	}
	if len(o.points) <= maxLabelled {
		d.Labels = o.subject.nameDots(c, o.canvas, layout.Identity(len(o.points)), o.diameter[0]/2)
	} else if c.Parts > 2 && c.Parts <= maxBadges && !c.problem.OfNodes {
		d.Badges = o.badges(part, c.Parts)
	}
	return d
}

// rings highlights the marked nodes or, in a graph without names, the ends of a few
// crossing links. It adds its key to the drawing's.
func (o *overview) rings(c *cut, d *drawing) []stroke {
	nodes, name, width := c.marked(), "Nodes that move", 0
	switch {
	case c.problem.OfNodes:
		name = "Nodes to remove"
	case nodes == nil && len(c.Links) <= maxRinged && len(o.points) > maxLabelled:
		nodes, name = ends(c.Links), "Ends of crossing links"
	}
	var path strings.Builder
	ringed := map[int32]bool{}
	for _, v := range nodes {
		if dot := o.dotOf[v]; !ringed[dot] {
			ringed[dot], width = true, max(width, 2*o.diameter[dot]+8)
			path.WriteString(o.canvas.dot(dot))
		}
	}
	if len(nodes) == 0 {
		return nil
	}
	if len(ringed) <= 2*maxRinged && len(o.points) > maxLabelled {
		width = 96
	}
	d.Keys = append(d.Keys, key{"ring", name})
	return []stroke{{Class: "ring", Path: path.String(), Width: width}}
}

func (o *overview) demandArcs(c *cut) (arcs []stroke) {
	demands, _ := o.subject.crossingDemands(c)
	for _, e := range demands[:min(len(demands), maxDemandArcs)] {
		path := o.canvas.arc(o.dotOf[e.Src], o.dotOf[e.Dst])
		arcs = append(arcs, stroke{Class: "demand", Path: path, Width: 3, Title: o.subject.describe(c, "demand", e)})
	}
	return arcs
}

func (o *overview) nodes(c *cut, part []int32) (dots []stroke) {
	if len(o.points) > maxTitled {
		return o.canvas.bulkDots(part, o.diameter)
	}
	for v := range int32(len(o.points)) {
		dots = append(dots, o.subject.titledDot(c, v, o.canvas.dot(v), o.diameter[v]))
	}
	return dots
}

// tinySide draws the lighter side again, larger, if it is too small to be found.
func (o *overview) tinySide(part []int32) (dots []stroke) {
	for dot, p := range part {
		if p != 1 {
			continue
		}
		if len(dots) == maxRinged {
			return nil
		}
		dots = append(dots, stroke{Class: partClass(p), Path: o.canvas.dot(int32(dot)), Width: max(18, o.diameter[dot])})
	}
	return dots
}

func (o *overview) crossing(c *cut) (strokes []stroke, few bool) {
	if len(c.Links) <= maxTitled && !o.clustered {
		widest := min(10, max(4, 80/math.Sqrt(float64(len(c.Links)+1))), float64(o.diameter[0])*0.7)
		length := 0.0
		for _, e := range c.Links {
			strokes = append(strokes, o.subject.titledLink(c, e, o.canvas, e.Src, e.Dst, widest))
			length += o.canvas.length(layout.Link{A: e.Src, B: e.Dst})
		}
		if len(o.points) <= maxTitled || length <= maxBoldLength {
			return strokes, true
		}
		for i := range strokes {
			strokes[i].Width, strokes[i].Opacity = 3, 0.55
		}
		return strokes, false
	}
	between := layout.Graph{Size: make([]float64, len(o.dotOf))}
	for _, e := range c.Links {
		between.Links = append(between.Links, layout.Link{A: e.Src, B: e.Dst, Weight: 1})
	}
	links := between.Contract(o.dotOf, len(o.points)).Links
	width := 2
	if len(links) <= maxTitled {
		width = 4
	}
	s := o.canvas.lines("crossing", o.canvas.thin(links, maxCrossing), width, 0.012)
	return []stroke{s}, s.Opacity > 0.6
}

// badges numbers each part at the dot nearest to its middle.
func (o *overview) badges(part []int32, parts int) (badges []label) {
	points := make([][]layout.Point, parts)
	for dot, p := range part {
		points[p] = append(points[p], o.canvas.at[dot])
	}
	for p, own := range points {
		if len(own) == 0 {
			continue
		}
		middle := layout.Mean(own)
		at := slices.MinFunc(own, func(a, b layout.Point) int { return cmp.Compare(cmplx.Abs(a-middle), cmplx.Abs(b-middle)) })
		badges = append(badges, label{X: int(real(at)), Y: int(imag(at)), Text: strconv.Itoa(p)})
	}
	return badges
}

func (o *overview) caption() string {
	caption := "Laid out from the links, not to scale."
	if o.given {
		caption = "Drawn at the nodes' x and y."
	} else if o.subject.input == nil && o.subject.network == nil {
		caption = "Laid out from a stored j-tree, whose edges stand in for the links."
	}
	if o.clustered {
		source := "of neighbours"
		if o.byJTree {
			source = "from the j-tree"
		}
		caption += fmt.Sprintf(" Each dot is a cluster %s: %s in %s.",
			source, words.Count(len(o.dotOf), "node"), words.Count(len(o.points), "cluster"))
	}
	if len(o.dots.Links) > maxLinks {
		caption += " Not every link is drawn."
	}
	return caption
}

func unmarked(c *cut) string {
	if len(c.Links) > maxCrossing {
		return " Not every crossing link is marked."
	}
	return ""
}

// ends lists the nodes of the links, each once.
func ends(links []algorithms.Edge) (nodes []int32) {
	seen := map[int32]bool{}
	for _, e := range links {
		for _, v := range [2]int32{e.Src, e.Dst} {
			if !seen[v] {
				seen[v], nodes = true, append(nodes, v)
			}
		}
	}
	return nodes
}
