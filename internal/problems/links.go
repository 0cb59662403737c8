package problems

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/words"
)

// Traffic is how a problem takes direction and transit into account.
type Traffic struct {
	Applies func(*model.Cut) bool
	Ends    func(*model.Input) (senders, receivers []int32)
}

func (p *Problem) followsTraffic(c *model.Cut) bool { return p.Traffic != nil && p.Traffic.Applies(c) }

// OneWay reports whether a cut counts only what goes from part 0 to part 1.
func (p *Problem) OneWay(c *model.Cut) bool { return c.Direction.OneWay() && p.followsTraffic(c) }

// Links returns the rows of cut_edges for a cut with its members.
func (p *Problem) Links(in *model.Input, c *model.Cut) []algorithms.Edge {
	oneWay := p.OneWay(c)
	return slices.DeleteFunc(c.Crossing(p.usable(in, c)), func(e algorithms.Edge) bool { return oneWay && c.Part[e.Src] == 1 })
}

// usable returns the links that a cut can count. Traffic cannot use the arcs that
// leave a node without transit that sends nothing, or enter one that receives nothing.
func (p *Problem) usable(in *model.Input, c *model.Cut) []algorithms.Edge {
	if !p.followsTraffic(c) {
		return in.Edges
	}
	if len(in.NoTransit) == 0 {
		return in.Links()
	}
	senders, receivers := p.Traffic.Ends(in)
	if !in.Direction.OneWay() {
		senders = slices.Concat(senders, receivers)
		receivers = senders
	}
	noWayOut, noWayIn := make([]bool, in.IDs.Len()), make([]bool, in.IDs.Len())
	mark(noWayOut, in.NoTransit, senders)
	mark(noWayIn, in.NoTransit, receivers)
	return slices.DeleteFunc(slices.Clone(in.Links()), func(e algorithms.Edge) bool { return noWayOut[e.Src] || noWayIn[e.Dst] })
}

func mark(marked []bool, nodes, except []int32) {
	for _, v := range nodes {
		marked[v] = true
	}
	for _, v := range except {
		marked[v] = false
	}
}

// Pair names the ends of a link or a demand.
func Pair(ids model.IDs, src, dst int32, oneWay bool) string {
	between := " – "
	if oneWay {
		between = " → "
	}
	return words.Printable(ids.Text(src)) + between + words.Printable(ids.Text(dst))
}
