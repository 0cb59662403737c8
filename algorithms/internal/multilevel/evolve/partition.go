package evolve

import (
	"github.com/cutsql/cutsql/algorithms/internal/multilevel/constraint"
	"github.com/cutsql/cutsql/algorithms/internal/search"
)

// Partition adds partitions with little capacity between their parts to t.Found.
func Partition(t *search.Task, goal constraint.Goal) {
	p := newPopulation(t, t.Graph, goal)
	if p.packComponents() {
		return
	}
	p.search(nil)
	p.packNodes()
}
