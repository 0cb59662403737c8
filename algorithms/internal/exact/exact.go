// Package exact solves any problem on a tiny graph by trying every cut.
package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// The most nodes for which every cut is tried: some thousands of cuts with two
// parts, and up to a million before pruning with more.
const (
	maxNodesTwoParts  = 13
	maxNodesManyParts = 10
)

// rounding is the share by which a running sum may exceed a cut's capacity.
const rounding = 0x1p-46

// Space describes the cuts to try.
type Space struct {
	Parts int

	// Numbered says that the parts are not interchangeable, so that every
	// numbering of a cut is tried.
	Numbered bool

	// Fixed, if not nil, holds each node's part, or graph.None. It needs Numbered.
	Fixed []int32

	// Prune says that a cut's objective is at least the capacity between its parts.
	Prune bool

	// Tie, if not nil, orders cuts with the same objective, lowest first.
	Tie func(part []int32) float64

	// Apart, if not nil, reports whether two nodes must lie in different parts, which
	// is then the only constraint. Cuts with a needless edge are left out.
	Apart func(u, v graph.Node) bool
}

// Solve adds the best of all cuts to t.Found, and returns the optimum, or +Inf if
// no cut is allowed. It does nothing and reports false if the graph is too large.
func Solve(t *search.Task, space Space) (problem.Bound, bool) {
	if n := t.Graph.Nodes(); n > maxNodesTwoParts || n > maxNodesManyParts && space.Parts != 2 {
		return problem.Bound{}, false
	}
	// Most of the next best cuts are the best one with a node moved.
	for _, part := range Cuts(t, space, 1+64*(t.Found.Top()-1)) {
		t.Found.AddUnrefined(t.Judge(part, "exact"))
	}
	return problem.Bound{Lower: t.Found.Best()}, true
}

// Cuts returns the keep best feasible cuts, best first; none if there are none.
// It is branch and bound over the nodes in order, in O(Partsⁿ) evaluations.
func Cuts(t *search.Task, space Space, keep int) [][]int32 {
	e := enumeration{Space: space, task: t, keep: keep, part: make([]int32, t.Graph.Nodes())}
	e.assign(0, 0, 0)
	cuts := make([][]int32, len(e.best))
	for i, c := range e.best {
		cuts[i] = c.part
	}
	return cuts
}

type cut struct {
	part           []int32
	objective, tie float64
}

type enumeration struct {
	Space
	task *search.Task
	keep int
	part []int32
	best []cut
}

// bar is the objective that a cut must beat to be kept.
func (e *enumeration) bar() float64 {
	if len(e.best) < e.keep {
		return math.Inf(1)
	}
	return e.best[e.keep-1].objective
}

// assign tries every part for node v, given the nodes before it, which use the
// given number of parts and have the given capacity between them.
func (e *enumeration) assign(v graph.Node, used int32, capacity float64) {
	if e.Prune && capacity > e.bar()*(1+rounding) {
		return
	}
	if int(v) == len(e.part) {
		e.record()
		return
	}
	// Of interchangeable parts, open at most one new one.
	from, to := int32(0), min(used+1, int32(e.Parts))
	if e.Numbered {
		if to = int32(e.Parts); e.Fixed != nil && e.Fixed[v] != graph.None {
			from, to = e.Fixed[v], e.Fixed[v]+1
		}
	}
	heads, caps := e.task.Graph.Arcs(v)
	for own := from; own < to; own++ {
		e.part[v] = own
		crossing := capacity
		for i, u := range heads {
			if u < v && e.part[u] != own {
				crossing += caps[i]
			}
		}
		e.assign(v+1, max(used, own+1), crossing)
	}
}

func (e *enumeration) record() {
	objective := e.task.Evaluate(e.part).Objective
	if objective > e.bar() || math.IsInf(objective, 1) {
		return
	}
	at, tie := len(e.best), 0.0
	if e.Tie != nil {
		tie = e.Tie(e.part)
	}
	for at > 0 && cmp.Or(cmp.Compare(e.best[at-1].objective, objective), cmp.Compare(e.best[at-1].tie, tie)) > 0 {
		at--
	}
	if at == e.keep || e.Apart != nil && cutsNeedlessly(e.task.Graph, e.part, e.Apart) {
		return
	}
	e.best = slices.Insert(e.best, at, cut{slices.Clone(e.part), objective, tie})
	e.best = e.best[:min(len(e.best), e.keep)]
}
