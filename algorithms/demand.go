package algorithms

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/demand"
	"github.com/cutsql/cutsql/algorithms/internal/digraph"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// Demand minimises u(C) over the demand that crosses C: the generalized sparsest
// cut. Below 1, the graph cannot carry its demands. In a directed graph both count
// only from part 0 to part 1. u(C) leaves out the arcs that no demand can use, at
// a node without transit that sends, or receives, nothing.
//
// The result's Traffic brackets the multiple of the demands that fits.
type Demand struct {
	Demands []Edge

	// UpgradeTo, if positive, asks for the cheapest capacity to add so that this
	// multiple of the demands fits. Costs gives, as Capacity, the cost of a unit on
	// some links; on the others it is 1. It may name links that have no capacity yet.
	UpgradeTo float64
	Costs     []Edge

	// Matrices, in place of Demands, and Failures ask for a [Scenario] for each
	// matrix, intact and with each failure. A cut's objective is then that for its
	// worst matrix, and the result has the cuts of all scenarios beside the top ones.
	Matrices [][]Edge
	Failures []Failure
	Progress func(done, total int) // is told how many scenarios are done; may be nil
}

// Failure is what is lost together. A link fails both ways, and a node takes its
// links and its own demands with it.
type Failure struct {
	Links [][2]int32
	Nodes []int32
}

func (d Demand) define(s *Solver) (definition, error) {
	links, closed := s.graph.traffic()
	q := demand.Question{
		Links: links, Closed: closed, UpgradeTo: d.UpgradeTo, Scenarios: len(d.Matrices) > 0 || d.Failures != nil, Progress: d.Progress,
	}
	if err := d.check(s.graph, q.Scenarios); err != nil {
		return definition{}, err
	}
	matrices := d.Matrices
	if len(matrices) == 0 {
		matrices = [][]Edge{d.Demands}
	}
	for _, matrix := range matrices {
		if err := checkEdges(s.graph.arrays.Nodes(), matrix, "demand"); err != nil {
			return definition{}, err
		}
		q.Matrices = append(q.Matrices, digraph.Merge(matrix, links.Directed))
	}
	for _, f := range d.Failures {
		q.Failures = append(q.Failures, demand.Failure(f))
	}
	if d.UpgradeTo > 0 {
		q.Costs = leastCosts(d.Costs, links.Directed)
	}
	p, err := demand.New(q)
	if err != nil {
		return definition{}, err
	}
	return withEvidence(p, func(e demand.Evidence, r *Result) { reportTraffic(s.graph.arrays, e, r) }), nil
}

func (d Demand) check(g *Graph, scenarios bool) error {
	switch {
	case !isQuantity(d.UpgradeTo):
		return fmt.Errorf("the rate to upgrade to is %g, and must be between %g and %g", d.UpgradeTo, minQuantity, maxQuantity)
	case d.UpgradeTo > 0 && scenarios:
		return errors.New("an upgrade is planned for one matrix on the intact network, and not for scenarios")
	case len(d.Matrices) > 0 && d.Demands != nil:
		return errors.New("give Demands or Matrices, not both")
	}
	for i, f := range d.Failures {
		err := g.checkNodes(f.Nodes...)
		for _, ends := range f.Links {
			err = cmp.Or(err, g.checkNodes(ends[:]...))
		}
		if err != nil {
			return fmt.Errorf("failure %d: %w", i, err)
		}
	}
	return checkEdges(g.arrays.Nodes(), d.Costs, "cost")
}

// leastCosts sorts costs by their ends, and keeps the least for each link.
func leastCosts(costs []Edge, directed bool) (sorted []graph.Edge) {
	for _, e := range costs {
		if !directed && e.Src > e.Dst {
			e.Src, e.Dst = e.Dst, e.Src
		}
		if e.Src != e.Dst {
			sorted = append(sorted, graph.Edge(e))
		}
	}
	slices.SortFunc(sorted, func(a, b graph.Edge) int { return cmp.Or(digraph.ByEnds(a, b), cmp.Compare(a.Capacity, b.Capacity)) })
	return slices.CompactFunc(sorted, func(a, b graph.Edge) bool { return digraph.ByEnds(a, b) == 0 })
}
