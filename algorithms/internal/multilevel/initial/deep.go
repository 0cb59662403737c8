package initial

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/coarsen"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/refine"
)

// blockNodes is the size from which a block of a coarse level is bisected.
const blockNodes = 150

// deep is deep multilevel partitioning (Gottesbüren and others). The hierarchy goes on below
// the nodes that k parts need. On the way back, a block stands for a range of parts, and is
// bisected once it has enough nodes. So the first bisections see only coarse levels, and
// share one hierarchy.
func (p *Partitioner) deep(g *graph.Graph, goal constraint.Goal) []int32 {
	sample := coarsen.Hierarchy(g, 2*blockNodes, p.Random(), p.Pool())
	// Block b stands for the parts first[b] to first[b+1]-1.
	first, cut, on := []int32{0, int32(goal.Parts())}, refine.Cut{Part: make([]int32, sample.Core.Nodes())}, sample.Core
	for _, level := range slices.Backward(sample.Levels) {
		for on != nil && len(first) <= goal.Parts() && on.Nodes() >= blockNodes*(len(first)-1) && !p.hurried() {
			first, cut = p.bisectBlocks(on, goal, first, cut.Part), refine.Cut{Part: cut.Part}
		}
		if on, cut = level.Graph, cut.Project(level.Cluster, p.Pool()); on != nil && len(first) > 2 {
			p.Refiner.Load(on, goal.Grouped(on, first).Coarse(on), cut)
			p.Improve(on)
			cut = p.Refiner.Cut()
		}
	}
	p.inBlocks(g, cut.Part, len(first)-1, func(p *Partitioner, block int, sub *graph.Graph) ([]int32, int32) {
		return p.recursiveBisection(sub, goal.Range(first[block], first[block+1])), first[block]
	})
	return cut.Part
}

// bisectBlocks halves each block of several parts, in place, and returns the new ranges.
func (p *Partitioner) bisectBlocks(g *graph.Graph, goal constraint.Goal, first, block []int32) (halves []int32) {
	number := make([]int32, len(first)-1)
	for b, from := range first[:len(number)] {
		if number[b], halves = int32(len(halves)), append(halves, from); first[b+1]-from > 1 {
			halves = append(halves, from+(first[b+1]-from)/2)
		}
	}
	p.inBlocks(g, block, len(number), func(p *Partitioner, b int, sub *graph.Graph) ([]int32, int32) {
		if first[b+1]-first[b] == 1 || sub.Nodes() == 1 {
			return make([]int32, sub.Nodes()), number[b]
		}
		return p.halve(sub, goal.Range(first[b], first[b+1])), number[b]
	})
	return append(halves, int32(goal.Parts()))
}

// inBlocks divides the blocks of g side by side. divide returns labels for the nodes of a
// block's subgraph, and a number to add to them. The sums replace the nodes' blocks.
func (p *Partitioner) inBlocks(g *graph.Graph, block []int32, blocks int, divide func(p *Partitioner, block int, sub *graph.Graph) ([]int32, int32)) {
	subs, members := g.Split(block, blocks)
	p.Each(blocks, g, func(b int, u *refine.Uncoarsener) {
		if len(members[b]) > 0 {
			labels, offset := divide(p.with(u), b, subs(b))
			for i, v := range members[b] {
				block[v] = offset + labels[i]
			}
		}
	})
}
