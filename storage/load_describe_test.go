package storage

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
)

// describe writes graphs by their ids, with a slash between two.
func describe(inputs []model.Input, err error) string {
	if err != nil {
		return "refused: " + err.Error()
	}
	var graphs []string
	for _, in := range inputs {
		var parts []string
		add := func(format string, args ...any) { parts = append(parts, fmt.Sprintf(format, args...)) }
		if in.Name != "default" {
			add("%s:", in.Name)
		}
		if in.Err != nil {
			add("refused: %v", in.Err)
		}
		pairs := func(edges []algorithms.Edge, sign string) {
			for _, e := range edges {
				add("%s", strings.TrimSuffix(fmt.Sprintf("%s%s%s:%g", in.IDs.Text(e.Src), sign, in.IDs.Text(e.Dst), e.Capacity), ":1"))
			}
		}
		pairs(in.Edges, "-")
		pairs(in.Demands, ">")
		if in.Components > 1 {
			add("(%d nodes in %d components)", in.IDs.Len(), in.Components)
		}
		if in.Weights != nil {
			add("weights %v", in.Weights)
		}
		if in.X != nil {
			add("at %v %v", in.X, in.Y)
		}
		if in.Terminals != nil {
			add("terminals %v %v", in.Labels, in.Terminals)
		}
		if in.MoreWeights != nil {
			add("and %v", in.MoreWeights)
		}
		if in.Err == nil && in.Direction.OneWay() {
			add("directed")
		}
		pairs(in.Arcs, "→")
		pairs(in.OneWayDemands, "⇒")
		if in.Costs != nil {
			add("costs %v", in.Costs)
		}
		if in.NoTransit != nil {
			add("closed %v", in.NoTransit)
		}
		for _, matrix := range in.Matrices {
			add("in %s", matrix.Name)
			pairs(matrix.Demands, "⇒")
		}
		if in.Failures != nil {
			add("failures %v", in.Failures)
		}
		if in.Fixed != nil {
			add("fixed %v", in.Fixed)
		}
		if in.Start != nil {
			add("start %v", in.Start)
		}
		graphs = append(graphs, strings.Join(parts, " "))
	}
	return strings.Join(graphs, " / ")
}

// holdsAll reports whether text has the pieces of want, which an ellipsis parts, in order.
func holdsAll(text, want string) bool {
	for piece := range strings.SplitSeq(want, "…") {
		var found bool
		if _, text, found = strings.Cut(text, piece); !found {
			return false
		}
	}
	return true
}

// expectLoaded wants the description itself, or for a refusal its pieces.
func expectLoaded(t *testing.T, inputs []model.Input, err error, want string) {
	t.Helper()
	if got := describe(inputs, err); got != want && (!strings.Contains(want, "refused") || !holdsAll(got, want)) {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
