package demand

import (
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/digraph"
	"github.com/cutsql/cutsql/algorithms/internal/exact"
	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/algorithms/internal/traffic"
)

// Question is what is asked of a network. Its lists are as digraph.Merge gives them.
type Question struct {
	Links  *digraph.Graph
	Closed []bool // the nodes that traffic may not pass through; may be nil

	Matrices  [][]graph.Edge // one at least
	Failures  []Failure
	Scenarios bool                  // give the rates of each matrix, and of each with each failure
	Progress  func(done, total int) // of the scenarios; may be nil

	UpgradeTo float64      // if positive, the rate for which to plan; with one matrix only
	Costs     []graph.Edge // sorted by ends; an unlisted link costs 1, and a listed one may be new
}

// Problem minimises, over the cuts and the matrices, the capacity from part 0 to
// part 1 over the demand that goes the same way.
type Problem struct {
	Question
	pairs  []graph.Edge   // of all the matrices
	usable *digraph.Graph // the links that those can use
}

// Evidence is what routing has shown.
type Evidence struct {
	Links []graph.Edge // which the lists below follow

	AtMost     float64
	Lengths    []float64    // which prove AtMost; nil if a cut or Unroutable does
	Unroutable []graph.Edge // demands without a route

	Routed  bool
	AtLeast float64
	Routing Routing // of AtLeast times Matrices[Matrix]
	Matrix  int

	Plan      *Plan
	Scenarios []Scenario
}

// Routing is the load on each link and, under KeepProof, its flow by origin.
type Routing struct {
	Load  []float64
	Flows []traffic.OriginFlow
}

// Answer is a bound with its evidence.
type Answer = problem.Answer[Evidence]

// New refuses a question without any demand.
func New(q Question) (*Problem, error) {
	p := &Problem{Question: q}
	for _, matrix := range q.Matrices {
		p.pairs = union(p.pairs, matrix)
	}
	if len(p.pairs) == 0 {
		return nil, problem.ErrNoDemand
	}
	sends, receives := make([]bool, len(q.Closed)), make([]bool, len(q.Closed))
	for i := 0; i < len(p.pairs) && q.Closed != nil; i++ {
		sends[p.pairs[i].Src], receives[p.pairs[i].Dst] = true, true
	}
	p.usable = q.Links.Usable(q.Closed, func(v graph.Node) bool { return sends[v] }, func(v graph.Node) bool { return receives[v] })
	return p, nil
}

// union merges two lists that are sorted by ends. Of equal pairs it keeps a's.
func union(a, b []graph.Edge) []graph.Edge {
	if len(a) == 0 {
		return b
	}
	if slices.EqualFunc(a, b, sameEnds) {
		return a
	}
	both := make([]graph.Edge, 0, max(len(a), len(b)))
	for _, e := range a {
		for ; len(b) > 0 && digraph.ByEnds(b[0], e) <= 0; b = b[1:] {
			if !sameEnds(b[0], e) {
				both = append(both, b[0])
			}
		}
		both = append(both, e)
	}
	return append(both, b...)
}

func sameEnds(a, b graph.Edge) bool { return a.Src == b.Src && a.Dst == b.Dst }

// spread writes the values of a list into those of a sorted list that has all its pairs.
func spread(values []float64, all, some []graph.Edge) []float64 {
	at := 0
	for _, e := range some {
		for !sameEnds(all[at], e) {
			at++
		}
		values[at] = e.Capacity
	}
	return values
}

// crosses reports whether a cut counts a link or a demand.
func (p *Problem) crosses(e graph.Edge, part []int32) bool {
	return part[e.Src] < part[e.Dst] || part[e.Src] > part[e.Dst] && !p.Links.Directed
}

func (p *Problem) crossing(list []graph.Edge, part []int32) float64 {
	var sum graph.Sum
	for _, e := range list {
		if p.crosses(e, part) {
			sum.Add(e.Capacity)
		}
	}
	return sum.Value()
}

func value(capacity, demand float64) search.Value {
	if demand > 0 {
		return search.Value{Capacity: capacity, Objective: capacity / demand}
	}
	return search.Forbidden(capacity)
}

// Evaluate implements [problem.Rules], in time linear in the graph and the demands.
func (p *Problem) Evaluate(part []int32) search.Value {
	most := 0.0
	for _, matrix := range p.Matrices {
		most = max(most, p.crossing(matrix, part))
	}
	return value(p.usable.Cut(part), most)
}

// Parts implements [problem.Rules].
func (p *Problem) Parts() int { return 2 }

// Renumber leaves a directed cut as it is, with the senders in part 0.
func (p *Problem) Renumber(part []int32) {
	if !p.Links.Directed {
		problem.RenumberInterchangeable(p.Links.Graph, part, 2, nil)
	}
}

// Advice implements [problem.Rules].
func (p *Problem) Advice() string { return problem.NoAdvice }

// Enumerate implements [problem.Problem]. Cuts alone do not show what can be
// carried, so the demands are still routed.
func (p *Problem) Enumerate(t *search.Task) (Answer, bool) {
	if len(p.Matrices) > 1 {
		return Answer{}, false
	}
	optimum, tiny := exact.Solve(t, exact.Space{Parts: 2, Numbered: p.Links.Directed})
	if !tiny {
		return Answer{}, false
	}
	answer := p.answer(t, true)
	answer.Lower = max(answer.Lower, optimum.Lower)
	return answer, true
}

// Solve proves a multiple of the demands that the network can carry all at once,
// which no cut is below; 0 without t.Bound.
func (p *Problem) Solve(t *search.Task) Answer { return p.answer(t, false) }

func (p *Problem) answer(t *search.Task, enumerated bool) Answer {
	w := newWays(p, t)
	if p.Scenarios {
		return solveScenarios(t, w, enumerated)
	}
	s := newSolver(t, w, p.usable, p.pairs)
	answer := s.solve(enumerated)
	if p.UpgradeTo > 0 {
		answer.Evidence.Plan = s.upgrade(answer.Evidence)
	}
	return answer
}

func (r Routing) scale(by float64) {
	for e := range r.Load {
		r.Load[e] *= by
	}
	for i := range r.Flows {
		r.Flows[i].Flow *= by
	}
}
