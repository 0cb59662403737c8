package main

import (
	"fmt"
	"iter"
	"math"
	"slices"
)

// question is a problem with its parameters.
type question struct {
	problem   string
	parts     int
	imbalance float64
	demands   []edge
	terminals [][]int64
}

// bisection has the imbalance of the records for k = 2.
func bisection() question { return question{problem: "partition", parts: 2, imbalance: 0.05} }

func partition(parts int) question {
	if parts == 2 {
		return bisection()
	}
	return question{problem: "partition", parts: parts, imbalance: 0.03}
}

func (q question) overweight(part []int32) bool {
	return slices.Max(sizes(part)) > (1+q.imbalance)*math.Ceil(float64(len(part))/float64(q.parts))+1e-6
}

func sizes(part []int32) []float64 {
	size := make([]float64, slices.Max(part)+1)
	for _, p := range part {
		size[p]++
	}
	return size
}

func crossing(edges iter.Seq[edge], part []int32) (total float64) {
	for e := range edges {
		if part[e.Src] != part[e.Dst] {
			total += e.Capacity
		}
	}
	return total
}

// score recomputes the objective, and fails on a cut that the question does not allow.
func (q question) score(g *graph, part []int32) float64 {
	require := func(holds bool, what string) {
		if !holds {
			check(fmt.Errorf("a %s cut of %s breaks the rule that %s", q.problem, g.name, what))
		}
	}
	require(len(part) == g.nodes && slices.Min(part) >= 0, "every node has a part")
	capacity, size := crossing(g.edges, part), sizes(part)
	switch q.problem {
	case "partition":
		require(len(size) == q.parts && slices.Min(size) > 0 && !q.overweight(part), "parts are neither empty nor overweight")
		return capacity
	case "multiway":
		for label, nodes := range q.terminals {
			require(!slices.ContainsFunc(nodes, func(v int64) bool { return int(part[v]) != label }), "terminals are in their parts")
		}
		return capacity
	case "multicut":
		require(!slices.ContainsFunc(q.demands, func(e edge) bool { return part[e.Src] == part[e.Dst] }), "pairs are apart")
		return capacity
	}
	require(len(size) == 2, "there are two sides")
	switch q.problem {
	case "demand":
		return capacity / crossing(slices.Values(q.demands), part)
	case "balanced":
		require(3*slices.Min(size) >= float64(g.nodes), "each side has a third")
	case "conductance":
		clear(size)
		for e := range g.edges {
			size[part[e.Src]] += e.Capacity
			size[part[e.Dst]] += e.Capacity
		}
	}
	return capacity / slices.Min(size)
}
