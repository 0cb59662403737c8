package search

import (
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
)

func TestRankingKeepsTheBestOfEachKindOfCut(t *testing.T) {
	g := graphtest.Grid(1, 100)
	task := &Task{Graph: g, Found: NewRanking(g, 3), Evaluate: func(part []int32) Value {
		return Value{Capacity: g.Cut(part), Objective: g.Cut(part) / slices.Min(graph.PartWeights(g.Weight, part, 2))}
	}}
	for _, length := range []int{10, 11, 49, 50, 45, 1, 2, 0} {
		part := make([]int32, 100)
		for v := range length {
			part[v] = 1
		}
		task.Found.Add(task.Judge(part, ""))
	}
	var got []float64
	for _, cut := range task.Found.Cuts() {
		got = append(got, cut.Objective)
	}
	if want := []float64{1.0 / 50, 1.0 / 11, 1.0 / 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSwappedSidesAreTheSameCut(t *testing.T) {
	if !alike(graphtest.Grid(1, 6), []int32{0, 0, 0, 1, 1, 1}, []int32{1, 1, 1, 0, 0, 0}) {
		t.Error("a cut differs from its mirror")
	}
}
