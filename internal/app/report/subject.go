package report

import (
	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/app/report/layout"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/rows"
)

// subject is one graph of one run, with what is known about it.
type subject struct {
	run   model.Run
	graph model.Graph
	cuts  []model.Cut // without members; by problem, then by rank
	query string      // the start of a command that queries the database

	// The rest is loaded only for a graph that gets a section.
	ids      model.IDs
	drawn    []*cut
	input    *model.Input      // nil if it has changed or gone
	demanded *model.Input      // the same, but also nil if its demands or directions have changed
	labels   []string          // of the terminals, likewise
	tree     *algorithms.JTree // nil if none was kept, or none is needed
	warning  string
	cause    string // of the warning; it may hold paths, which stay off the page

	network   []link // of the best demand cut
	scenarios []model.Scenario
	tightest  map[int][]algorithms.Edge // the links of the scenarios' cuts, by their place in cuts
}

// cut is a stored cut with its members and its crossing links, the largest first.
type cut struct {
	model.Cut
	problem *problems.Problem
	network []link // nil unless it has link loads
}

const separatorPart = 2

func (c *cut) oneWay() bool { return c.problem.OneWay(&c.Cut) }

func (c *cut) crossingName() string {
	if c.oneWay() {
		return "Link from part 0 to part 1"
	}
	return "Crossing link"
}

// numbered is how many numbers its parts may have. Those of a separator may leave gaps.
func (c *cut) numbered() int {
	if c.problem.OfNodes {
		return separatorPart + 1
	}
	return c.Parts
}

func (c *cut) separator() (nodes []int32) {
	for v, part := range c.Part {
		if part == separatorPart && c.problem.OfNodes {
			nodes = append(nodes, int32(v))
		}
	}
	return nodes
}

// marked returns the nodes that the answer is about: a separator, or those that move.
func (c *cut) marked() []int32 {
	nodes := c.separator()
	for _, m := range c.moves() {
		nodes = append(nodes, m.Node)
	}
	return nodes
}

// outline is the graph with every size and weight 1. Without the input, the links
// of a routing stand in for it, or else the j-tree and the crossing links.
func (s *subject) outline() layout.Graph {
	g := layout.Graph{Size: make([]float64, s.ids.Len())}
	for v := range g.Size {
		g.Size[v] = 1
	}
	add := func(a, b int32) { g.Links = append(g.Links, layout.Link{A: a, B: b, Weight: 1}) }
	if s.input != nil {
		for _, e := range s.input.Edges {
			add(e.Src, e.Dst)
		}
		return g
	}
	for _, l := range s.network {
		add(l.Src, l.Dst)
	}
	for i := 0; s.network == nil && i < len(s.tree.Edges); i++ {
		add(s.tree.Edges[i].Src, s.tree.Edges[i].Dst)
	}
	for _, c := range s.drawn {
		for _, e := range c.Links {
			add(e.Src, e.Dst)
		}
	}
	return g.Contract(layout.Identity(len(g.Size)), len(g.Size))
}

// name is a node's id as the page shows it.
func (s *subject) name(v int32) string { return clip(s.ids.Text(v), 40) }

// named reports whether the graph's name is the user's.
func (s *subject) named() bool { return s.graph.Name != rows.DefaultGraph }

// ranked reports whether the run asked for alternatives.
func (s *subject) ranked() bool {
	options, err := option.FromStored(s.run.Options)
	return err == nil && option.Top.In(options) > 1
}
