// Package solve takes one graph to its results. It is shared by the job and the
// SQL aggregate, and so knows no database driver and no file format.
package solve

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/option"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/words"
)

// Task is one graph to be solved.
type Task struct {
	Input    *model.Input
	Options  option.Set
	Reuse    []algorithms.JTree // j-trees of the same graph, in place of new ones
	Starting func(step string)  // if not nil, is told of each problem as it starts

	graph *algorithms.Graph // once there is a solver
}

// Graph solves a graph's problems on one decomposition. A problem that fails,
// or that ctx ends, is listed in the solution, and does not stop the others.
func Graph(ctx context.Context, task Task) model.Solution {
	solution := model.Solution{Input: task.Input}
	chosen, unknown := problems.Chosen(task.Options, task.Input)
	task.Options = ShareTime(task.Options, 1/float64(len(chosen)))
	solver, err := task.newSolver()
	if err := cmp.Or(unknown, err); err != nil {
		solution.Failures = []error{err}
		return solution
	}
	for _, p := range chosen {
		if err := task.solve(ctx, solver, p, &solution); err != nil {
			solution.Failures = append(solution.Failures, fmt.Errorf("%s: %w", p.Name, err))
		}
	}
	if option.CutTree.In(task.Options) && len(solution.Cuts) > 0 {
		if solution.CutTree, err = solver.CutTree(ctx, task.progress("cut tree: edge")); err != nil {
			solution.Failures = append(solution.Failures, fmt.Errorf("cut tree: %w", err))
		}
	}
	if keep := option.KeepJTrees.In(task.Options); keep > 0 && len(solution.Cuts) > 0 {
		task.announce("j-trees")
		if solution.JTrees, err = solver.Decompose(ctx, keep); err != nil {
			solution.Failures = append(solution.Failures, fmt.Errorf("keep j-trees: %w", err))
		}
	}
	return solution
}

// ShareTime returns the options with a fraction of their time limit, if they have one.
func ShareTime(options option.Set, fraction float64) option.Set {
	limit := option.TimeLimit.In(options)
	if limit == 0 || fraction >= 1 {
		return options
	}
	return option.TimeLimit.With(options, max(1, time.Duration(float64(limit)*fraction)))
}

func (t Task) announce(step string) {
	if t.Starting != nil {
		t.Starting(step)
	}
}

// progress returns what announces how far a step has come, and the time that is left.
func (t Task) progress(step string) func(done, total int) {
	start := time.Now()
	return func(done, total int) {
		if done > 0 {
			left := time.Since(start).Seconds() * float64(total-done) / float64(done)
			t.announce(fmt.Sprintf("%s %d of %d, about %v left", step, done, total, time.Duration(math.Ceil(left))*time.Second))
		}
	}
}

// NewGraph returns an input's graph, with its direction and its nodes without transit.
func NewGraph(in *model.Input) (*algorithms.Graph, error) {
	build := algorithms.NewGraph
	if in.Direction.OneWay() {
		build = algorithms.NewDirectedGraph
	}
	g, err := build(in.IDs.Len(), in.Links(), in.Weights)
	if err != nil {
		return nil, err
	}
	return g.WithoutTransit(in.NoTransit)
}

func (t *Task) newSolver() (*algorithms.Solver, error) {
	if t.Input.Err != nil {
		return nil, t.Input.Err
	}
	g, err := NewGraph(t.Input)
	if err != nil {
		return nil, err
	}
	t.graph = g
	options := t.Options.Solver()
	if options.JTrees = t.Reuse; options.Gap > 0 {
		options.Progress = func(gap float64) { t.announce(fmt.Sprintf("gap %s, on the way to %g", words.Number(gap), options.Gap)) }
	}
	return algorithms.NewSolver(g, options)
}

// dropFrom is the number of edges from which their list is worth making twice.
const dropFrom = 1 << 20

// dropEdges lets go of the input's list of edges until restore is called, if the graph can give
// it back. A proof needs more memory than any other step, and the list is a sixth of that.
func (t Task) dropEdges() (restore func()) {
	in := t.Input
	if len(in.Edges) < dropFrom || t.Options.Solver().NoBound || in.Direction.OneWay() ||
		slices.ContainsFunc(in.Edges, func(e algorithms.Edge) bool { return e.Capacity == 0 }) {
		return func() {}
	}
	in.Edges = nil
	return func() { in.Edges = t.graph.Edges() }
}

// solve adds a problem's results to a solution. It may add some, and still fail.
func (t Task) solve(ctx context.Context, solver *algorithms.Solver, p *problems.Problem, solution *model.Solution) error {
	problem, err := p.On(t.Input, t.Options)
	if err != nil {
		return err
	}
	if demand, ok := problem.(algorithms.Demand); ok {
		demand.Progress = t.progress("scenario")
		problem = demand
	}
	t.announce(p.Name)
	restore := t.dropEdges()
	result, err := solver.Solve(ctx, problem)
	restore()
	if err != nil {
		return err
	}
	cuts := t.rows(p, result)
	if cuts[0].Evidence.Certificate = result.Certificate; result.Traffic != nil {
		solution.Scenarios, err = t.scenarios(result.Scenarios, len(solution.Cuts)), t.addTraffic(result, cuts)
	}
	if wanted := option.Gap.In(t.Options); wanted > 0 && (cuts[0].Gap == nil || *cuts[0].Gap > wanted) {
		why := "more work had stopped closing it; a time limit lets the proof go on"
		if most := cuts[0].RateAtMost; most != nil && *most*wanted < cuts[0].Objective {
			why = "a routing cannot prove it, as no cut found is the limit; the two rates bracket what the network carries"
		} else if option.TimeLimit.In(t.Options) > 0 {
			why = "the time ran out, or more work closed nothing"
		}
		t.Input.Notes = append(t.Input.Notes, fmt.Sprintf("%s: the gap of %g was not reached: %s", p.Name, wanted, why))
	}
	solution.Cuts = append(solution.Cuts, cuts...)
	return err
}

func (t Task) rows(p *problems.Problem, result *algorithms.Result) []model.Cut {
	cuts := make([]model.Cut, len(result.Cuts))
	for i, found := range result.Cuts {
		cut := model.Cut{
			Graph: t.Input.Name, Problem: p.Name, Rank: i + 1, Part: found.Part, Parts: found.Parts,
			Capacity: found.Capacity, Objective: found.Objective, Balance: found.Balance,
			Method: found.Method, Seconds: result.Elapsed.Seconds(), Direction: cmp.Or(t.Input.Direction, model.Undirected),
		}
		if cut.Links = p.Links(t.Input, &cut); p.Annotate != nil {
			p.Annotate(t.Input, &cut)
		}
		if p.Ratio {
			cut.Sparsity = new(found.Objective)
		}
		if result.HasBound {
			cut.LowerBound, cut.Gap = new(result.LowerBound), Gap(found.Objective, result.LowerBound)
		}
		if !math.IsInf(found.Unrefined, 0) {
			cut.Unrefined = new(found.Unrefined)
		}
		cuts[i] = cut
	}
	return cuts
}

// Gap is objective / bound: 1 for a proven optimum, even of 0, and nil where the
// bound proves nothing.
func Gap(objective, bound float64) *float64 {
	if objective == bound {
		return new(1.0)
	}
	if gap := objective / bound; bound > 0 && !math.IsInf(gap, 0) {
		return &gap
	}
	return nil
}
