package bound

import (
	"fmt"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
)

func BenchmarkRatio(b *testing.B) {
	for _, side := range []int{8, 700, 2240} {
		b.Run(fmt.Sprint("grid", side), func(b *testing.B) {
			g, gap := graphtest.Grid(side, side), 0.0
			p := sparsest(g)
			for b.Loop() {
				gap = 2 / float64(side) / p.prove(p.task(1))
			}
			b.ReportMetric(gap, "gap")
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*g.Edges()), "ns/edge")
		})
	}
}
