package report

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/problems"
)

// randomSubject has as many drawn cuts as a graph can, and names that grow the
// most when they are escaped.
func randomSubject(nodes, edges int, part func(cut, node int) int32) *subject {
	random := rand.New(rand.NewPCG(1, 2))
	s := &subject{input: &model.Input{}}
	for v := range nodes {
		s.ids.Texts = append(s.ids.Texts, fmt.Sprint(strings.Repeat("&", 40), v, strings.Repeat("&", 40)))
	}
	for range edges {
		a := random.Int32N(int32(nodes) - 1)
		s.input.Edges = append(s.input.Edges, algorithms.Edge{Src: a, Dst: a + 1 + random.Int32N(int32(nodes)-1-a), Capacity: 1})
	}
	s.demanded = &model.Input{Demands: s.input.Edges[:1000]}
	for _, e := range s.input.Edges {
		s.network = append(s.network, link{Edge: e, load: random.Float64(), added: random.Float64()})
	}
	for i := range maxDrawnCuts {
		c := &cut{problem: problems.Implied(problems.Demands), Cut: model.Cut{ID: int64(i), Problem: "demand", Rank: i + 1, Parts: 2, Part: make([]int32, nodes)}}
		for v := range c.Part {
			c.Part[v] = part(i, v)
		}
		if c.Links = c.Crossing(s.input.Edges); i == 0 {
			c.network, c.RateAtLeast, c.RateAtMost = s.network, new(1.0), new(1.0)
			c.UpgradeTo, c.UpgradeCost, c.UpgradeAtLeast = new(2.0), new(1.0), new(1.0)
		}
		s.cuts, s.drawn = append(s.cuts, c.Cut), append(s.drawn, c)
	}
	return s
}

func TestOneGraphAlwaysFitsThePage(t *testing.T) {
	for name, s := range map[string]*subject{
		"a million edges": randomSubject(200_000, 1_000_000, func(cut, v int) int32 { return int32(v >> cut & 1) }),
		"a tooltip on each crossing link": randomSubject(maxWholeNodes, 50_000, func(cut, v int) int32 {
			if v/22 == cut {
				return 1
			}
			return 0
		}),
	} {
		html, err := render("section", s.section())
		if err != nil || len(html) > maxSectionBytes {
			t.Errorf("%s: %d bytes, %v", name, len(html), err)
		}
		t.Logf("%s: %d bytes", name, len(html))
	}
}

func TestNoClusterStraddlesACut(t *testing.T) {
	s := randomSubject(10_000, 20_000, func(cut, v int) int32 { return int32(min(1, max(0, v-500*cut-2))) })
	a := &atlas{dots: s.outline()}
	a.cluster(s)
	for _, c := range s.drawn {
		parts := a.parts(c)
		for v, dot := range a.dotOf {
			if parts[dot] != c.Part[v] {
				t.Fatalf("cut %d: node %d is drawn in the wrong part", c.ID, v)
			}
		}
	}
}
