package shard

import (
	"fmt"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
)

// Cut is a cut whose values were recomputed from its members.
type Cut struct {
	Parts                        int
	Capacity, Objective, Balance float64

	// Members and Edges hold Parquet files, with the rows of cut_members and cut_edges.
	Members, Edges Dataset
	Crossing       int // the rows of Edges
}

// Solve cuts the graph. Of a partition's constraints it heeds only the sizes.
func (g *Graph) Solve(p algorithms.Problem, cutID int64) (Cut, error) {
	goal, err := g.goal(p)
	if err != nil {
		return Cut{}, err
	}
	h, err := g.coarsen(goal)
	if err != nil {
		return Cut{}, err
	}
	last, solver := h.levels[len(h.levels)-1], g.solver
	if solver.Effort == algorithms.EffortFast && 8*min(last.Edges, g.taskEdges) <= g.Edges {
		solver.Effort = algorithms.EffortDefault // it costs little here, and no region can redraw the core's cut
	}
	down := g.run("core", step{Goal: *goal, Solver: solver}, last.shards, h.core)
	_, core, err := reportsOf(g.engine, down)
	if err != nil {
		return Cut{}, err
	}
	if count := h.joined + core.Components; !h.sampled || count == h.atLeast {
		g.Components = count
	}
	for i := len(h.levels) - 1; i > 0; i-- {
		down = g.run("descend", step{}, h.levels[i-1].shards, h.levels[i].graph, down)
	}
	s := step{Goal: *goal, CutID: cutID, Text: g.TextIDs}
	settled := g.run("settle", s, g.shards, h.levels[0].graph, down)
	moved, err := g.propagate(s, h.levels[0], settled, core.Regions)
	if err != nil {
		return Cut{}, err
	}
	inputs := []Dataset{g.rosters, moved}
	if core.Regions > 0 {
		if down, s.Pocket, err = g.refine(s, h.levels[0], settled, moved, core.Regions); err != nil {
			return Cut{}, err
		}
		inputs = append(inputs, down)
	}
	return g.write(s, g.run("assign", s, g.shards, inputs...))
}

func (g *Graph) goal(p algorithms.Problem) (*goal, error) {
	goal, ok := goalOf(p)
	switch {
	case !ok:
		return nil, fmt.Errorf("%T cannot be solved in shards", p)
	case goal.Sizes != nil && len(goal.Sizes) != goal.Parts:
		return nil, fmt.Errorf("there are %d sizes for %d parts", len(goal.Sizes), goal.Parts)
	case goal.Parts > g.Nodes:
		return nil, fmt.Errorf("%w: %d nodes cannot fill %d parts; ask for fewer", algorithms.ErrInfeasible, g.Nodes, goal.Parts)
	case goal.ByVolume:
		goal.setLimits(g.sums.Volume, !g.sums.Fractions[1])
	default:
		goal.setLimits(g.sums.Weight, !g.sums.Fractions[0])
	}
	return &goal, nil
}

const (
	moveRounds   = 6
	sharedRounds = 4  // of rebalancing, after which one shard at a time does it
	mostRounds   = 24 // after which rebalancing gives up
	regionRounds = 3

	// The share of the cut that a round must gain, for another to follow.
	worthAMove, worthARegion = 0.01, 0.015
)

// propagate moves single nodes until the parts are balanced, and while that pays. The regions
// cannot trade much weight with one another, so a cut that most nodes touch needs this first.
func (g *Graph) propagate(s step, l level, state Dataset, regions int) (Dataset, error) {
	pays, repairs := 2*regions > l.shards, 0
	for round := 0; ; round++ {
		shards, sum, err := reportsOf(g.engine, state)
		overweight := s.Goal.overweight(sum.Weights)
		pays = pays && round < moveRounds && (round == 0 || sum.Gain > worthAMove*sum.Cut)
		switch {
		case err != nil || !overweight && !pays:
			return state, err
		case repairs == mostRounds:
			return state, s.Goal.notFound()
		case overweight:
			repairs++
		}
		for i := 0; round == 0 && i < len(shards); i++ { // hashing gives each shard as much of each border
			shards[i].Boundary = slices.Repeat([]float64{1}, s.Goal.Parts)
		}
		s.Goal.allot(&s, shards, sum, overweight && repairs > sharedRounds)
		state = g.run("move", s, l.shards, l.graph, state)
	}
}

// refine deals the nodes near the cut out to their regions, and improves the cut there. It
// returns the parts of those nodes, and 1 + the region of a pocket that beats the cut.
func (g *Graph) refine(s step, input level, settled, moved Dataset, regions int) (down Dataset, pocket int, err error) {
	s.Anchors = s.Goal.Parts
	admitted := g.run("census", s, input.shards, g.run("nominate", s, regions, settled))
	coarse := g.run("spread", s, input.shards, input.graph, moved, admitted)
	graph := g.run("build", s, regions, g.run("contract", s, regions, input.graph, moved, coarse))
	if s.Solver = g.solver; regions > 2 && s.Solver.Effort != algorithms.EffortStrong {
		s.Solver.Effort = algorithms.EffortFast
	}
	best, least, err := g.improve(s, graph, regions)
	if err != nil {
		return 0, 0, err
	}
	if s.Goal.pockets() {
		pockets := g.run("pocket", s, regions, graph)
		found, _, err := reportsOf(g.engine, pockets)
		if err != nil {
			return 0, 0, err
		}
		for region, r := range found {
			if r.Ratio < least {
				best, least, s.Pocket = pockets, r.Ratio, 1+region
			}
		}
	}
	return g.run("descend", s, input.shards, graph, best), s.Pocket, nil
}

// improve returns the best state that rounds of improvement reach. Regions move at the same
// time, so a round may lose; the step after it tells.
func (g *Graph) improve(s step, graph Dataset, regions int) (best Dataset, least float64, err error) {
	state := g.run("settle", s, regions, graph)
	shards, sum, err := reportsOf(g.engine, g.run("measure", s, regions, graph, state))
	best, least = state, math.Inf(1)
	for round, last := 0, false; err == nil && !last; round++ {
		operation := "improve"
		if last = round == regionRounds || round > 0 && sum.Gain <= worthARegion*sum.Cut; last {
			operation = "measure"
		}
		s.Goal.allot(&s, shards, sum, false)
		next, before := g.run(operation, s, regions, graph, state), sum
		shards, sum, err = reportsOf(g.engine, next)
		if value := s.Goal.objective(sum.Cut, before.Weights, before.Count); value < least {
			best, least = state, value
		}
		state = next
	}
	return best, least, err
}

// write makes the rows of a cut, and values it from them.
func (g *Graph) write(s step, assigned Dataset) (Cut, error) {
	_, members, err := reportsOf(g.engine, assigned)
	if err != nil {
		return Cut{}, err
	}
	s.Swap = s.Goal.Parts == 2 && s.Goal.Sizes == nil && members.Weights[0] < members.Weights[1]
	cut := Cut{Parts: s.Goal.Parts, Members: g.run("members", s, g.shards, assigned), Edges: g.run("crossing", s, g.shards, g.chunks, assigned)}
	_, crossing, err := reportsOf(g.engine, cut.Edges)
	if err != nil {
		return Cut{}, err
	}
	measure := members.Weights
	if s.Goal.ByVolume {
		measure = members.Volumes
	}
	cut.Capacity, cut.Crossing, cut.Objective = crossing.Cut, crossing.Edges, s.Goal.objective(crossing.Cut, measure, members.Count)
	if math.IsInf(cut.Objective, 1) {
		return Cut{}, s.Goal.notFound()
	}
	if g.sums.Weight > 0 {
		cut.Balance = slices.Min(members.Weights) / g.sums.Weight
	}
	return cut, nil
}
