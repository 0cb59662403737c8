package partition

import (
	"slices"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/algorithms/internal/graphtest"
	"github.com/cutsql/cutsql/algorithms/internal/problem"
)

func TestABreachNamesTheConstraint(t *testing.T) {
	share := 0.2
	for want, c := range map[string]Constraints{
		"node 2 is fixed in part 0, and lies in part 1": {Fixed: []int32{-1, -1, 0, -1, -1, -1}},
		"part 2 is empty": {Sizes: []float64{9, 9, 1}},
		"part 1 weighs 3, which is 1 above its limit of 2":               {Sizes: []float64{2, 1}},
		"part 0 weighs 5 in weight 2, which is 1 above its limit of 4":   {MoreWeights: [][]float64{{3, 1, 1, 1, 1, 1}}},
		"nodes of weight 2 move, and at most 1 may (0.2 of the 5 that":   {Start: []int32{0, 0, 0, 1, 1, -1}, MaxMoved: &share},
		"part 0 is not connected: no path within it joins nodes 0 and 4": {Connected: true},
	} {
		p, err := New(graphtest.Grid(1, 6), max(2, len(c.Sizes)), 0, &c, nil)
		if err != nil {
			t.Fatal(err)
		}
		if err := problem.Explain(p, []int32{0, 0, 1, 1, 0, 1}); !strings.Contains(err.Error(), want) {
			t.Errorf("got %q, want %q", err, want)
		}
	}
}

func TestSizesInAnyUnitGiveTheSameLimits(t *testing.T) {
	for _, sizes := range [][]float64{{1, 2, 7}, {0.1, 0.2, 0.7}, {1e-9, 2e-9, 7e-9}, {1.1, 2.2, 7.7}} {
		p, err := New(graphtest.Grid(10, 30), 0, 0, &Constraints{Sizes: sizes}, nil)
		if err != nil || !slices.Equal(p.weights[0].limit, []float64{30, 60, 210}) {
			t.Errorf("%v gives %v, %v", sizes, p.weights[0].limit, err)
		}
	}
}
