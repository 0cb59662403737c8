package multilevel

import (
	"github.com/cutsql/cutsql/algorithms/internal/refine"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Partition adds partitions with little capacity between their parts to t.Found.
func Partition(t *search.Task, goal refine.Goal) {
	if packComponents(t, t.Graph.Weight, len(goal.Max)) {
		return
	}
	p := newPopulation(t, t.Graph, goal)
	p.search(nil)
	p.packNodes()
}
