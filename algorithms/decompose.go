package algorithms

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/jtree"
	"github.com/cutsql/cutsql/internal/par"
)

// JTree spans a graph with a small core and a forest, the envelope, each tree
// of which holds exactly one core node. No cut is lighter in it than in the
// graph. Edges of capacity 0 join components.
type JTree struct {
	Edges    []JTreeEdge
	Levels   int // of the recursion that built it
	CoreSize int // nodes in the core

	// The j-trees of one call of Decompose are a distribution, in which this one has the
	// chance Probability (λ). A cut's mean capacity in them is at most Congestion (α)
	// times its capacity in the graph. It is measured by routing them all in the graph.
	// J-trees from Options.JTrees keep the values that they came with.
	Probability float64
	Congestion  float64

	// Sparsified says that Congestion was measured on a random sample of the edges,
	// which only j-trees of the first release can have.
	Sparsified bool
}

// JTreeEdge is an edge of a j-tree. In the envelope, Dst is the next node on
// the way from Src to the core.
type JTreeEdge struct {
	Src, Dst int32
	Capacity float64
	Level    int32 // the level, from 1, that put the edge in the envelope; Levels + 1 in the core
	InCore   bool
}

// Decompose returns the first count of the j-trees that Solve works on, or all of
// them if there are fewer. It builds them only if no problem has. With a time limit
// it gets the time that the last Solve left over, and may return fewer, but one at least.
func (s *Solver) Decompose(ctx context.Context, count int) ([]JTree, error) {
	o, count := s.options, max(0, count)
	if len(o.JTrees) > 0 {
		return slices.Clone(o.JTrees[:min(count, len(o.JTrees))]), nil
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	left := o.TimeLimit - time.Duration(s.last.Load())
	if o.TimeLimit > 0 && (left <= 0 || s.index.Built() > 0) {
		count = min(count, max(1, s.index.Built()))
	}
	pool, release := par.New(ctx, o.Threads, left)
	defer release()
	jtrees := make([]JTree, s.index.Build(count, pool))
	if len(jtrees) > 0 && ctx.Err() == nil {
		d := s.index.Measure(len(jtrees), pool)
		pool.Each(len(jtrees), func(i int) {
			jtrees[i] = flatten(d.JTrees[i])
			jtrees[i].Probability, jtrees[i].Congestion = d.Probability[i], d.Congestion
		})
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return jtrees, nil
}

// flatten lists the edges of a j-tree, the envelope's first.
func flatten(j jtree.JTree) JTree {
	links := j.Core.EdgeList()
	component, _ := j.Core.Components(nil)
	joined := int32(0)
	for v, c := range component {
		if c > joined {
			links, joined = append(links, graph.Edge{Dst: graph.Node(v)}), c
		}
	}
	t := JTree{Edges: make([]JTreeEdge, 0, len(j.Parent)+len(links)), Levels: j.Levels, CoreSize: len(j.Roots)}
	for v, p := range j.Parent {
		if p != graph.None {
			t.Edges = append(t.Edges, JTreeEdge{Src: int32(v), Dst: p, Capacity: j.Load[v], Level: j.Level[v]})
		}
	}
	for _, e := range links {
		a, b := j.Roots[e.Src], j.Roots[e.Dst]
		t.Edges = append(t.Edges, JTreeEdge{Src: min(a, b), Dst: max(a, b), Capacity: e.Capacity, Level: int32(t.Levels + 1), InCore: true})
	}
	return t
}

// Check returns an error unless t is a j-tree of g, with the capacities and core edges
// that its envelope has there, to nine digits. It does not check Probability or
// Congestion. It takes about the time to sort the edges of t and read those of g.
func (t JTree) Check(g *Graph) error {
	if g == nil || g.arrays == nil {
		return errors.New("a graph from NewGraph is needed")
	}
	envelope, err := t.envelope(g.arrays.Nodes())
	if err != nil {
		return err
	}
	right := flatten(envelope.On(g.arrays))
	if t.Levels != right.Levels {
		return fmt.Errorf("its envelope has %d levels, not %d", right.Levels, t.Levels)
	}
	if len(t.Edges) != len(right.Edges) {
		inEnvelope := g.arrays.Nodes() - t.CoreSize
		return fmt.Errorf("its core has %d edges, and the graph gives it %d", len(t.Edges)-inEnvelope, len(right.Edges)-inEnvelope)
	}
	got, want := sortedEdges(t.Edges), sortedEdges(right.Edges)
	// Any edges of capacity 0 between core nodes will do, as long as they join the components.
	joined := graph.NewSets(g.arrays.Nodes())
	// Loads are summed in fixed point, where each edge is rounded up to 2⁻¹²⁵ of the total.
	slack := 0.0
	for _, e := range want {
		slack += e.Capacity * float64(g.arrays.Edges()) * 0x1p-120
	}
	for i, e := range got {
		capacity := e.Capacity
		e.Capacity = want[i].Capacity
		apart := joined.Union(e.Src, e.Dst)
		if joins(want[i]) && apart && envelope.Parent[e.Src] == graph.None && envelope.Parent[e.Dst] == graph.None {
			e.Src, e.Dst = want[i].Src, want[i].Dst
		} else if joins(want[i]) {
			return errors.New("its core does not join the graph's components")
		}
		if e != want[i] {
			return errors.New("its core has other edges than the graph gives it")
		}
		if !(math.Abs(capacity-e.Capacity) <= boundRounding*e.Capacity+min(slack, e.Capacity)) {
			return fmt.Errorf("an edge has the capacity %g, and the graph gives it %g", capacity, e.Capacity)
		}
	}
	return nil
}

func joins(e JTreeEdge) bool { return e.InCore && e.Capacity == 0 }

// sortedEdges orders a copy of the edges by their ends, and those that join components last.
func sortedEdges(edges []JTreeEdge) []JTreeEdge {
	var sorted, last []JTreeEdge
	for _, e := range edges {
		if e.InCore && e.Src > e.Dst {
			e.Src, e.Dst = e.Dst, e.Src
		}
		if joins(e) {
			last = append(last, e)
		} else {
			sorted = append(sorted, e)
		}
	}
	slices.SortFunc(sorted, func(a, b JTreeEdge) int { return cmp.Or(cmp.Compare(a.Src, b.Src), cmp.Compare(a.Dst, b.Dst)) })
	return append(sorted, last...)
}

// envelope recovers the envelope of a j-tree on n nodes. The rest follows from
// it and the graph, so a j-tree of another graph costs quality, never correctness.
func (t JTree) envelope(n int) (jtree.Envelope, error) {
	e := jtree.Envelope{Parent: graph.Filled[graph.Node](n, graph.None), Level: make([]int32, n)}
	roots := n
	for _, edge := range t.Edges {
		switch {
		case min(edge.Src, edge.Dst) < 0 || int(max(edge.Src, edge.Dst)) >= n:
			return e, fmt.Errorf("it joins nodes %d and %d, but nodes run from 0 to %d", edge.Src, edge.Dst, n-1)
		case edge.InCore:
		case e.Parent[edge.Src] != graph.None:
			return e, fmt.Errorf("node %d has two ways to the core", edge.Src)
		default:
			e.Parent[edge.Src], e.Level[edge.Src] = edge.Dst, edge.Level
			roots--
		}
	}
	if roots != t.CoreSize {
		return e, fmt.Errorf("its envelope has %d trees for a core of %d nodes", roots, t.CoreSize)
	}
	return e, e.Check()
}
