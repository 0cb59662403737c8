package assemble

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/rows"
)

// sums adds up rows in a map.
type sums map[[2]int32]float64

func (s sums) add(u, v int32, x float64) {
	if u != v {
		s[[2]int32{u, v}] += x
	}
}

func (s sums) sorted() (list []algorithms.Edge) {
	for _, ends := range slices.SortedFunc(maps.Keys(s), func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) }) {
		list = append(list, algorithms.Edge{Src: ends[0], Dst: ends[1], Capacity: s[ends]})
	}
	return list
}

func TestArcsAndMatricesEqualSumsInMaps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range [][2]int32{{3, 20}, {40, 900}, {5000, 60}, {700, 5000}} {
		n, names := size[0], []string{"2", "10", "a"}
		s := NewSingle(func(rows.Kind) string { return "rows" }, Options{Direction: model.Directed})
		arcs, edges, traffic, demands, matrices := sums{}, sums{}, sums{}, sums{}, []sums{{}, {}, {}}
		draw := func(oneWay, both sums, more ...sums) (u, v, x rows.Value) {
			a, b, amount := random.Int32N(n), random.Int32N(n), float64(random.IntN(4))
			both.add(min(a, b), max(a, b), amount)
			for _, list := range append(more, oneWay) {
				list.add(a, b, amount)
			}
			return rows.Int(int64(a)), rows.Int(int64(b)), rows.Float(amount)
		}
		for range size[1] { // Finish returns any error
			_ = s.Edge(draw(arcs, edges))
		}
		for v := range n {
			_ = s.Transit(rows.Int(int64(v)), rows.Int(int64(v)))
		}
		for i := range size[1] {
			u, v, x := draw(traffic, demands, matrices[i%3])
			_ = s.ScenarioDemand(text(names[i%3]), u, v, x)
		}
		in := s.Finish(t.Context())
		if in.Err != nil || !slices.Equal(in.NoTransit, []int32{0}) {
			t.Fatal(in.Err, in.NoTransit)
		}
		got := [][]algorithms.Edge{in.Arcs, in.Edges, in.OneWayDemands, in.Demands, in.Matrices[0].Demands, in.Matrices[1].Demands, in.Matrices[2].Demands}
		for i, want := range append([]sums{arcs, edges, traffic, demands}, matrices...) {
			if !slices.Equal(got[i], want.sorted()) {
				t.Errorf("%d nodes: list %d differs", n, i)
			}
		}
	}
}
