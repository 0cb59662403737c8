package report

import (
	"cmp"
	"fmt"
	"image"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/app/report/layout"
	"github.com/cutsql/cutsql/internal/words"
)

const (
	maxArrows = 3000 // arcs, up to which the two directions of a link are drawn apart
	maxTags   = 12   // links of a plan that get their amount beside them
)

// heat is the scale of utilisation. Each step starts at a share of the capacity.
var heat = []struct {
	from float64
	name string
}{{0, "under 25%"}, {0.25, "25–50%"}, {0.5, "50–75%"}, {0.75, "75–95%"}, {0.95, "95–100%"}}

func heatStep(utilisation float64) (step int) {
	for step+1 < len(heat) && utilisation >= heat[step+1].from {
		step++
	}
	return step
}

func heatClass(utilisation float64) string { return fmt.Sprint("u", heatStep(utilisation)) }

// pen is how one graph's links are drawn.
type pen struct {
	width float64 // of the coolest link
	apart bool    // each direction keeps to its right, with an arrow
}

func (o *overview) pen(c *cut) pen {
	p := pen{width: 2, apart: c.oneWay() && !o.clustered && len(c.network) <= maxArrows}
	if len(o.points) <= maxLabelled {
		p.width = 3
	} else if len(o.dots.Links) > maxArrows {
		p.width = 1
	}
	return p
}

func (o *overview) path(p pen, e algorithms.Edge, arrow bool) string {
	a, b := o.dotOf[e.Src], o.dotOf[e.Dst]
	if !p.apart {
		return o.canvas.line(a, b)
	}
	lane := o.canvas.lane(a, b, 2*p.width-0.5)
	if !arrow {
		return lane.line(0, 1)
	}
	return lane.line(0, 1) + lane.barb(0, 1, 6*p.width)
}

// drawLoads colours the links by their utilisation, and marks the cut's beneath them.
func (o *overview) drawLoads(c *cut) *drawing {
	p, d := o.pen(c), o.blank()
	d.Description = "The network, with its links coloured by utilisation"
	d.Caption = "The loads of " + routing(c) + ". " + o.direction(c, p) + o.caption() + unmarked(c)
	d.Keys = []key{{"key limit", c.crossingName()}}
	for step, h := range heat {
		d.Scale = append(d.Scale, key{fmt.Sprint("key u", step), h.name})
	}
	var limit strings.Builder
	for _, e := range c.Links[:min(len(c.Links), maxCrossing)] {
		limit.WriteString(o.path(p, e, false))
	}
	d.Rings = append(o.rings(c, d), stroke{Class: "limit", Path: limit.String(), Width: int(9 * p.width)})
	d.Marks = slices.Concat(o.heatStrokes(c, p), o.smallDots(c))
	if len(o.points) > maxLabelled {
		return d
	}
	tags, taken := o.tags(c, p)
	if len(tags) < len(c.plan()) {
		taken = nil
	} else if len(tags) > 0 {
		d.Tags, d.Keys = tags, append(d.Keys, planKey("tag", c))
	}
	d.Labels = o.subject.nameDots(c, o.canvas, layout.Identity(len(o.points)), o.diameter[0]/2, taken...)
	return d
}

func planKey(class string, c *cut) key {
	return key{class, "Capacity to add for a rate of " + words.Number(*c.UpgradeTo)}
}

func (o *overview) direction(c *cut, p pen) string {
	switch {
	case p.apart:
		return "Each direction keeps to its right. "
	case o.clustered:
		return "A line shows the hottest of the links between two dots. "
	case c.oneWay():
		return "A line shows the hotter direction of its link. "
	}
	return "A load is that of both directions together. "
}

// heatStrokes puts the hottest links on top. They are also the widest, so that colour is not the only sign.
func (o *overview) heatStrokes(c *cut, p pen) (strokes []stroke) {
	links := slices.Clone(c.network)
	if !p.apart {
		links = o.hottestBetweenDots(links)
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(a.utilisation(), b.utilisation()) })
	links = links[max(0, len(links)-maxLinks):]
	bulk := make([]strings.Builder, len(heat))
	look := func(step int, path string) stroke {
		return stroke{Class: fmt.Sprint("u", step), Path: path, Width: int(p.width*(1+0.3*float64(step)) + 0.5)}
	}
	for _, l := range links {
		step, path := heatStep(l.utilisation()), o.path(p, l.Edge, true)
		if o.clustered || len(links) > 2*maxTitled {
			bulk[step].WriteString(path)
			continue
		}
		s := look(step, path)
		s.Title = fmt.Sprintf("%s: load %s of %s", o.subject.pair(c.oneWay(), l.Edge), words.Number(l.load), words.Number(l.Capacity))
		strokes = append(strokes, s)
	}
	for step := range bulk {
		if bulk[step].Len() > 0 {
			strokes = append(strokes, look(step, bulk[step].String()))
		}
	}
	return strokes
}

// hottestBetweenDots keeps one link for each pair of dots, and for each dot the hottest within it.
func (o *overview) hottestBetweenDots(links []link) (kept []link) {
	best := map[[2]int32]link{}
	for _, l := range links {
		a, b := o.dotOf[l.Src], o.dotOf[l.Dst]
		pair := [2]int32{min(a, b), max(a, b)}
		if old, seen := best[pair]; !seen || l.utilisation() > old.utilisation() {
			best[pair] = l
		}
	}
	for _, pair := range slices.SortedFunc(maps.Keys(best), func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) }) {
		kept = append(kept, best[pair])
	}
	return kept
}

// smallDots leaves more of a large drawing to the links.
func (o *overview) smallDots(c *cut) []stroke {
	part := o.parts(c)
	dots := o.nodes(c, part)
	for i := 0; i < len(dots) && len(o.points) > maxLabelled; i++ {
		dots[i].Width = max(3, dots[i].Width*11/20)
	}
	if len(o.points) > maxTitled {
		dots = append(dots, o.tinySide(part)...)
	}
	return dots
}

// drawPlan shows the links that get capacity, and the rest in grey.
func (o *overview) drawPlan(c *cut) *drawing {
	p, d, plan := o.pen(c), o.blank(), c.plan()
	d.Shared, d.Description = o.id, "The links that the plan adds capacity to"
	d.Caption, d.Keys = "Wider links get more. The largest amounts are written where there is room. "+o.caption(), []key{planKey("key added", c)}
	if len(plan) > maxCrossing {
		d.Caption += fmt.Sprintf(" Only the largest %s additions are marked.", words.Number(maxCrossing))
	}
	for v := 0; v < len(o.points) && len(o.points) <= maxTitled; v++ {
		d.Marks = append(d.Marks, stroke{Class: "link", Path: o.canvas.dot(int32(v)), Width: o.diameter[v] / 2, Title: o.subject.name(int32(v))})
	}
	for i, l := range plan[:min(len(plan), maxCrossing)] {
		s := stroke{Class: "added", Path: o.path(p, l.Edge, true), Width: int(3 + 6*l.added/plan[0].added)}
		if i < maxTitled {
			s.Title = o.subject.pair(c.oneWay(), l.Edge) + ": " + l.addition()
		}
		d.Marks = append(d.Marks, s)
	}
	var taken []image.Rectangle
	if d.Tags, taken = o.tags(c, p); len(o.points) <= maxLabelled {
		d.Labels = o.subject.nameDots(c, o.canvas, layout.Identity(len(o.points)), o.diameter[0]/2, taken...)
	}
	return d
}

// tag is a label in a box.
type tag struct {
	label
	Box image.Rectangle
}

// tags writes the largest additions beside their links, where there is room.
func (o *overview) tags(c *cut, p pen) (tags []tag, boxes []image.Rectangle) {
	l, plan := labeller{canvas: o.canvas, radius: o.diameter[0] / 2}, c.plan()
	for v := 0; v < len(o.points) && len(o.points) <= maxLabelled; v++ {
		l.avoid(int32(v))
	}
	for _, e := range plan[:min(len(plan), maxTitled)] {
		l.avoid(o.dotOf[e.Src])
		l.avoid(o.dotOf[e.Dst])
	}
	for _, e := range plan[:min(len(plan), maxTags)] {
		text := e.addition()
		half := image.Pt(letterWidth*utf8.RuneCountInString(text)/2+8, lineHeight/2+2)
		at := o.canvas.beside(o.dotOf[e.Src], o.dotOf[e.Dst], half, 24)
		if box := (image.Rectangle{at.Sub(half), at.Add(half)}); l.take(box) {
			tags, boxes = append(tags, tag{label{X: at.X, Y: at.Y, Text: text}, box}), append(boxes, box)
		}
	}
	return tags, boxes
}
