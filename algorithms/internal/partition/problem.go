// Package partition splits a graph into k parts of limited weight, with the least
// capacity between them.
package partition

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
	"github.com/cutsql/cutsql/algorithms/internal/search"
	"github.com/cutsql/cutsql/internal/par"
)

// Constraints is algorithms.Constraints, which documents it.
type Constraints struct {
	Sizes       []float64
	MoreWeights [][]float64
	Connected   bool
	Fixed       []int32
	Start       []int32
	MaxMoved    *float64
	NodeName    func(node int32) string
	WeightNames []string
}

// Problem minimises the capacity between non-empty parts of limited weight.
type Problem struct {
	Constraints
	g       *graph.Graph
	parts   int
	weights []weight // the graph's, then MoreWeights
	names   problem.Names

	listed, maxMoved float64 // the weight of the nodes in Start, and the most of it that may move

	pool    *par.Pool // for passes over the graph
	closest []int32   // of a search that found no allowed partition
}

// weight is one thing to balance.
type weight struct {
	graph.Summary
	of    []float64 // each node
	limit []float64 // of each part
	name  string    // follows an amount in a message: empty, or " in bytes"
}

// New limits each part to 1 + imbalance times its share of each weight. The share is
// rounded up when all of that weight's values are whole. c may be nil.
func New(g *graph.Graph, parts int, imbalance float64, c *Constraints, pool *par.Pool) (*Problem, error) {
	p := &Problem{g: g, parts: parts, pool: pool}
	if c != nil {
		p.Constraints, p.names = *c, c.NodeName
	}
	if parts == 0 {
		p.parts = len(p.Sizes)
	}
	if err := p.checkInput(imbalance); err != nil {
		return nil, err
	}
	for d, of := range append([][]float64{g.Weight}, p.MoreWeights...) {
		w := weight{of: of, Summary: graph.Summarize(pool, of)}
		w.limit = p.limits(w.Summary, imbalance)
		if d < len(p.WeightNames) {
			w.name = " in " + p.WeightNames[d]
		} else if len(p.MoreWeights) > 0 {
			w.name = fmt.Sprint(" in weight ", d+1)
		}
		p.weights = append(p.weights, w)
	}
	if p.Start != nil {
		p.listed = p.weightOf(func(v int) bool { return p.Start[v] != graph.None })
	}
	if p.maxMoved = math.Inf(1); p.MaxMoved != nil {
		p.maxMoved = *p.MaxMoved * p.listed * (1 + search.Rounding)
	}
	if err := p.refute(); err != nil {
		return nil, fmt.Errorf("%w: %w", problem.ErrInfeasible, err)
	}
	return p, nil
}

func (p *Problem) checkInput(imbalance float64) error {
	n := p.g.Nodes()
	switch {
	case p.parts < 1:
		return fmt.Errorf("a partition needs at least 1 part, not %d", p.parts)
	case !(imbalance >= 0) || math.IsInf(imbalance, 1):
		return fmt.Errorf("the imbalance is %g, and must be a finite number from 0", imbalance)
	case p.Sizes != nil && len(p.Sizes) != p.parts:
		return fmt.Errorf("there are %d sizes for %d parts", len(p.Sizes), p.parts)
	case p.Fixed != nil && len(p.Fixed) != n:
		return fmt.Errorf("the fixed parts cover %d nodes, and the graph has %d", len(p.Fixed), n)
	case p.Start != nil && len(p.Start) != n:
		return fmt.Errorf("the start covers %d nodes, and the graph has %d", len(p.Start), n)
	case p.MaxMoved != nil && p.Start == nil:
		return errors.New("a limit on moves needs a start")
	case p.MaxMoved != nil && !(*p.MaxMoved >= 0 && *p.MaxMoved <= 1):
		return fmt.Errorf("the share that may move is %g, and must be from 0 to 1", *p.MaxMoved)
	case p.parts > n:
		return fmt.Errorf("%w: %d nodes cannot fill %d parts; ask for fewer", problem.ErrInfeasible, n, p.parts)
	}
	for part, size := range p.Sizes {
		if !(size >= 1e-60 && size <= 1e60) {
			return fmt.Errorf("part %d has the size %g, which must be between 1e-60 and 1e+60", part, size)
		}
	}
	for v, part := range p.Fixed {
		if part < graph.None || int(part) >= p.parts {
			return fmt.Errorf("%s is fixed in part %d, but parts run from 0 to %d", p.names.Of(graph.Node(v)), part, p.parts-1)
		}
	}
	for v, part := range p.Start {
		if part < graph.None {
			return fmt.Errorf("%s starts in part %d, but parts are numbered from 0", p.names.Of(graph.Node(v)), part)
		}
	}
	return nil
}

func (p *Problem) limits(of graph.Summary, imbalance float64) []float64 {
	total, whole, widen := of.Total, of.Whole, (1+imbalance)*(1+search.Rounding)
	limits, sizes := make([]float64, p.parts), graph.Total(p.Sizes)
	for part := range limits {
		share := total / float64(p.parts)
		if p.Sizes != nil {
			// Sizes such as 0.1 are rounded, which must not lift a whole share to the next number.
			if share = total * p.Sizes[part] / sizes; whole {
				share *= 1 - search.Rounding
			}
		}
		if limits[part] = share * widen; whole {
			limits[part] = math.Floor(math.Ceil(share) * widen)
		}
		limits[part] = min(limits[part], total)
	}
	return limits
}

// weightOf sums the graph's weight over the chosen nodes.
func (p *Problem) weightOf(chosen func(v int) bool) float64 {
	var sum graph.Sum
	for v, w := range p.g.Weight {
		if chosen(v) {
			sum.Add(w)
		}
	}
	return sum.Value()
}

// moved is the weight of the nodes that have left their part of Start.
func (p *Problem) moved(part []int32) float64 {
	return p.weightOf(func(v int) bool { return p.Start[v] != graph.None && p.Start[v] != part[v] })
}

// numbered reports whether the parts' numbers mean something.
func (p *Problem) numbered() bool { return p.Sizes != nil || p.Fixed != nil || p.Start != nil }

// Evaluate implements [problem.Rules], in O(n + m).
func (p *Problem) Evaluate(part []int32) search.Value {
	capacity := p.g.CutOn(p.pool, part)
	if p.Breach(part) != nil {
		return search.Forbidden(capacity)
	}
	return search.Value{Capacity: capacity, Objective: capacity}
}

// Breach implements [problem.Explainer].
func (p *Problem) Breach(part []int32) problem.Breach {
	for v, fixed := range p.Fixed {
		if fixed != graph.None && fixed != part[v] {
			return func() string {
				return fmt.Sprintf("%s is fixed in part %d, and lies in part %d", p.names.Of(graph.Node(v)), fixed, part[v])
			}
		}
	}
	if !problem.AllUsed(part, p.parts) {
		return func() string {
			return fmt.Sprintf("part %d is empty", slices.Index(graph.PartWeights(graph.Filled(len(part), 1.0), part, p.parts), 0))
		}
	}
	for _, w := range p.weights {
		for own, sum := range graph.PartWeightsOn(p.pool, w.of, part, p.parts) {
			if limit := w.limit[own]; sum > limit {
				return func() string {
					return fmt.Sprintf("part %d weighs %.12g%s, which is %.6g above its limit of %.12g", own, sum, w.name, sum-limit, limit)
				}
			}
		}
	}
	if p.MaxMoved != nil {
		if moved := p.moved(part); moved > p.maxMoved {
			return func() string { return fmt.Sprintf("nodes of weight %.12g move, and %s", moved, p.mayMove()) }
		}
	}
	if p.Connected {
		return problem.Disconnected(p.g, part, p.parts, p.names)
	}
	return nil
}

func (p *Problem) mayMove() string {
	return fmt.Sprintf("at most %.12g may (%g of the %.12g that the start lists)", p.maxMoved, *p.MaxMoved, p.listed)
}

// Parts implements [problem.Rules].
func (p *Problem) Parts() int { return p.parts }

// Renumber implements [problem.Rules].
func (p *Problem) Renumber(part []int32) {
	if !p.numbered() {
		problem.RenumberInterchangeable(p.g, part, p.parts, p.pool)
	}
}

// Advice implements [problem.Rules].
func (p *Problem) Advice() string {
	need, remedy := fmt.Sprintf("the nodes must fit in %d", p.parts), "allow more imbalance"
	if p.Connected {
		need += " connected"
	}
	need += " parts of weight"
	for d, w := range p.weights {
		if d > 0 {
			need += " and"
		}
		if least, most := slices.Min(w.limit), slices.Max(w.limit); least < most {
			need += fmt.Sprintf(" at most %.6g to", least)
		}
		need += fmt.Sprintf(" %.6g%s", slices.Max(w.limit), w.name)
	}
	if p.Fixed != nil {
		need, remedy = need+", with the fixed nodes in place", remedy+", or fix fewer nodes"
	}
	if p.MaxMoved != nil {
		need, remedy = need+fmt.Sprintf(", moving a weight of %.6g at most", p.maxMoved), remedy+", or let more move"
	}
	if p.closest != nil {
		if breach := p.Breach(p.closest); breach != nil {
			need += "; in the closest attempt, " + breach()
		}
	}
	return need + "; " + remedy
}
