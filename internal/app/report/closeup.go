package report

import (
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/internal/app/report/layout"
	"github.com/cutsql/cutsql/internal/words"
)

const (
	closeUpLinks  = 16 // crossing links
	closeUpNodes  = 40
	closeUpBranch = 4 // neighbours that one node brings in, so that a hub leaves room for others
)

// closeUp draws the largest crossing links with the nodes around them, by name.
// neighbours is nil if the input is not at hand.
func (s *subject) closeUp(c *cut, neighbours [][]layout.Link) *drawing {
	crossing := c.Links[:min(len(c.Links), closeUpLinks)]
	nodes, dotOf := surroundings(ends(crossing), neighbours)
	inside := linksWithin(c, nodes, dotOf, neighbours)
	g := layout.Graph{Size: slices.Repeat([]float64{1}, len(nodes)), Links: slices.Clone(inside)}
	for _, e := range crossing {
		g.Links = append(g.Links, layout.Link{A: dotOf[e.Src], B: dotOf[e.Dst], Weight: 0.25})
	}
	on := fit(even(g).Place(), min(900, 300+15*float64(len(nodes))), 130)
	d := &drawing{Width: on.width, Height: on.height, Marks: []stroke{on.lines("link", inside, 3, 0.02)}}
	d.Keys = []key{{"key crossing", c.crossingName()}}
	for _, e := range crossing {
		d.Marks = append(d.Marks, s.titledLink(c, e, on, dotOf[e.Src], dotOf[e.Dst], 7))
	}
	for dot, v := range nodes {
		d.Marks = append(d.Marks, s.titledDot(c, v, on.dot(int32(dot)), 22))
	}
	d.Labels = s.nameDots(c, on, nodes, 11)
	d.Description = "The cut"
	if len(crossing) < len(c.Links) {
		d.Description = fmt.Sprintf("The largest %d of %s", len(crossing), words.Count(len(c.Links), "crossing link"))
	}
	d.Caption = d.Description + ", without the rest of the graph."
	if neighbours != nil {
		d.Caption = d.Description + ", close up, with some of the nodes nearby."
	}
	return d
}

// linksWithin returns the links among nodes that do not cross the cut.
func linksWithin(c *cut, nodes []int32, dotOf map[int32]int32, neighbours [][]layout.Link) (links []layout.Link) {
	for i := 0; i < len(nodes) && neighbours != nil; i++ {
		for _, l := range neighbours[nodes[i]] {
			if other, near := dotOf[l.B]; near && l.A < l.B && c.Part[l.A] == c.Part[l.B] {
				links = append(links, layout.Link{A: int32(i), B: other, Weight: 1})
			}
		}
	}
	return links
}

// surroundings extends nodes breadth first, and numbers them.
func surroundings(nodes []int32, neighbours [][]layout.Link) ([]int32, map[int32]int32) {
	dotOf := map[int32]int32{}
	for dot, v := range nodes {
		dotOf[v] = int32(dot)
	}
	for i := 0; i < len(nodes) && neighbours != nil; i++ {
		limit := min(len(nodes)+closeUpBranch, closeUpNodes)
		for _, l := range neighbours[nodes[i]] {
			if _, seen := dotOf[l.B]; !seen && len(nodes) < limit {
				dotOf[l.B], nodes = int32(len(nodes)), append(nodes, l.B)
			}
		}
	}
	return nodes, dotOf
}
