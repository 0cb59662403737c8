package layout

import (
	"math/cmplx"
	"slices"
	"testing"
)

func unitGraph(n int) Graph { return Graph{Size: slices.Repeat([]float64{1}, n)} }

func grid(width, height int32) Graph {
	g := unitGraph(int(width * height))
	for v := range width * height {
		if v%width > 0 {
			g.Links = append(g.Links, Link{v - 1, v, 1})
		}
		if v >= width {
			g.Links = append(g.Links, Link{v - width, v, 1})
		}
	}
	return g
}

func star(n int32) Graph {
	g := unitGraph(int(n))
	for v := int32(1); v < n; v++ {
		g.Links = append(g.Links, Link{0, v, 1})
	}
	return g
}

func TestGridIsPlacedWithoutFolds(t *testing.T) {
	const width, height = 40, 20
	points := grid(width, height).Place()
	turns := map[bool]int{}
	for v := range width * (height - 1) {
		if v%width < width-1 {
			turns[imag((points[v+1]-points[v])/(points[v+width]-points[v])) > 0]++
		}
	}
	if folded := min(turns[true], turns[false]); folded > width*height/100 {
		t.Errorf("%d squares are turned over", folded)
	}
	if low, high := Bounds(points); real(high-low) < 1.3*imag(high-low) {
		t.Errorf("the grid stands upright in %v", high-low)
	}
	if !slices.Equal(points, grid(width, height).Place()) {
		t.Error("a second layout differs")
	}
}

func TestEveryNodeGetsItsOwnPlace(t *testing.T) {
	for name, g := range map[string]Graph{"one": unitGraph(1), "two": star(2), "star": star(300), "no links": unitGraph(40)} {
		seen := map[Point]bool{}
		for _, p := range g.Place() {
			if cmplx.IsNaN(p) || cmplx.IsInf(p) || seen[p] {
				t.Fatalf("%s: a node is at %v", name, p)
			}
			seen[p] = true
		}
	}
}

func TestCoarsenKeepsGroupsApart(t *testing.T) {
	for name, g := range map[string]Graph{"grid": grid(50, 40), "star": star(2000), "no links": unitGraph(2000)} {
		group := make([]int32, len(g.Size))
		for v := range group {
			group[v] = int32(v / 700)
		}
		cluster, count := g.Coarsen(group, 100)
		if _, pieces := Refine(cluster, group); count != 100 || pieces != count {
			t.Errorf("%s: %d clusters in %d pieces, want 100 whole ones", name, count, pieces)
		}
	}
}

func TestCoarsenMeetsItsLimitWhenGroupsAreTooMany(t *testing.T) {
	if _, count := grid(30, 30).Coarsen(Identity(900), 50); count != 50 {
		t.Errorf("got %d clusters, want 50", count)
	}
}

func TestContractSums(t *testing.T) {
	got := grid(3, 2).Contract([]int32{1, 1, 0, 1, 1, 0}, 2)
	if !slices.Equal(got.Size, []float64{2, 4}) || !slices.Equal(got.Links, []Link{{0, 1, 2}}) {
		t.Errorf("got %v", got)
	}
}

func TestComponents(t *testing.T) {
	got, count := Components(6, []Link{{4, 5, 1}, {3, 4, 1}, {1, 5, 1}})
	if count != 3 || !slices.Equal(got, []int32{0, 1, 2, 1, 1, 1}) {
		t.Errorf("got %v and %d", got, count)
	}
}

func TestCompletePlacesNodesBesideNeighbours(t *testing.T) {
	g := unitGraph(4)
	g.Links = []Link{{1, 2, 1}}
	points := []Point{0, 100, cmplx.NaN(), cmplx.NaN()}
	g.Complete(points)
	if points[0] != 0 || points[1] != 100 || !(cmplx.Abs(points[2]-100) < 2) || !(cmplx.Abs(points[3]-50) < 2) {
		t.Errorf("got %v", points)
	}
}
