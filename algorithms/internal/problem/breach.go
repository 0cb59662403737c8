package problem

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// Breach says which constraint a cut breaks. It is a function, since a search
// meets many such cuts and needs no words for them.
type Breach func() string

// Explainer is implemented by Rules that can say why they forbid a cut.
type Explainer interface {
	// Breach returns nil for an allowed cut.
	Breach(part []int32) Breach
}

// Explain returns the error for a cut that the rules forbid.
func Explain(rules Rules, part []int32) error {
	const broken = "the cut breaks the constraints of the problem"
	if explainer, ok := rules.(Explainer); ok {
		if breach := explainer.Breach(part); breach != nil {
			return fmt.Errorf("%s: %s", broken, breach())
		}
	}
	return errors.New(broken)
}

// Names gives nodes the names that the user knows. If nil, those are their numbers.
type Names func(node int32) string

// namedNodes is the most nodes that a message lists.
const namedNodes = 5

// Of names one node or more: "node a", "nodes a and b", "nodes a, b, c, d, e and 7 more".
func (n Names) Of(nodes ...graph.Node) string {
	var names []string
	for _, v := range nodes[:min(len(nodes), namedNodes)] {
		if n == nil {
			names = append(names, strconv.Itoa(int(v)))
		} else {
			names = append(names, n(v))
		}
	}
	if len(nodes) == 1 {
		return "node " + names[0]
	}
	if len(nodes) > namedNodes {
		names = append(names, fmt.Sprint(len(nodes)-namedNodes, " more"))
	}
	last := len(names) - 1
	return "nodes " + strings.Join(names[:last], ", ") + " and " + names[last]
}

// Disconnected returns the breach of a cut with a part in several pieces, or nil.
func Disconnected(g *graph.Graph, part []int32, parts int, names Names) Breach {
	piece, _ := g.Components(part)
	first := graph.Filled[graph.Node](parts, graph.None)
	for v, own := range part {
		if first[own] == graph.None {
			first[own] = graph.Node(v)
		} else if piece[v] != piece[first[own]] {
			return func() string {
				return fmt.Sprintf("part %d is not connected: no path within it joins %s", own, names.Of(first[own], graph.Node(v)))
			}
		}
	}
	return nil
}

// TooManyComponents says that so many connected parts cannot cover the components.
func TooManyComponents(component []int32, count, parts int, names Names) error {
	first, members := graph.Group(component, count)
	smallest := members
	for c := range count {
		if nodes := members[first[c]:first[c+1]]; len(nodes) < len(smallest) {
			smallest = nodes
		}
	}
	return fmt.Errorf("the graph has %d components, and each needs a connected part of its own, of %d in all; the smallest holds %s",
		count, parts, names.Of(smallest...))
}
