package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/words"
)

const (
	maxRows     = 12
	maxPartRows = 16
	maxExamples = 12 // members named for a part
)

// pairTable lists the largest links, or demands, that cross a cut.
type pairTable struct {
	Title, Amount string
	Nodes         bool // each row is one node, in From
	OneWay        bool
	Rows          []pairRow
	Rest, Command string // what is left out, and how to list it all
}

type pairRow struct {
	From, To      end
	Amount, Share string
	Bar           int // in per cent of the largest
}

type end struct{ Name, Class string }

type partRow struct {
	Name, Class, Nodes, Share, Examples string
}

func largestFirst(edges []algorithms.Edge) []algorithms.Edge {
	slices.SortStableFunc(edges, func(a, b algorithms.Edge) int { return cmp.Compare(b.Capacity, a.Capacity) })
	return edges
}

// crossingDemands returns those that a cut counts, the largest first. Of a demand's
// matrices it takes the one in which the most crosses, which gives the objective.
func (s *subject) crossingDemands(c *cut) (demands []algorithms.Edge, where string) {
	in := s.demanded
	if in == nil {
		return nil, ""
	}
	crossing := func(all []algorithms.Edge) []algorithms.Edge {
		return slices.DeleteFunc(c.Crossing(all), func(e algorithms.Edge) bool { return e.Capacity == 0 || c.oneWay() && c.Part[e.Src] == 1 })
	}
	if c.Scenario != nil {
		for _, m := range in.Matrices {
			if own := crossing(m.Demands); total(own) > total(demands) {
				demands, where = own, " in the matrix "+clip(m.Name, 40)
			}
		}
		return largestFirst(demands), where
	}
	if demands = in.Demands; c.oneWay() {
		demands = in.Traffic()
	}
	if in.Matrices != nil {
		where = ", summed over the matrices"
	}
	return largestFirst(crossing(demands)), where
}

func total(edges []algorithms.Edge) (sum float64) {
	for _, e := range edges {
		sum += e.Capacity
	}
	return sum
}

func percent(share float64) string {
	if share > 0 && share < 0.001 {
		return "<0.1%"
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", 100*share), ".0") + "%"
}

// pairs tabulates links or demands, which come largest first.
func (s *subject) pairs(c *cut, noun, amount string, edges []algorithms.Edge) pairTable {
	t := pairTable{Title: words.Count(len(edges), "crossing "+noun), Amount: amount, OneWay: c.oneWay(), Rows: s.pairRows(c, edges, total(edges))}
	if rest := edges[len(t.Rows):]; len(rest) > 0 {
		t.Rest = fmt.Sprintf("And %s, with a total %s of %s.", words.Count(len(rest), "more "+noun), strings.ToLower(amount), words.Number(total(rest)))
		t.Command = fmt.Sprintf("%s crossing_%ss --param cut=%d", s.query, noun, c.ID)
	}
	return t
}

// busiest tabulates the nodes at which the most capacity crosses.
func (s *subject) busiest(c *cut) pairTable {
	at := make([]algorithms.Edge, len(c.Part))
	for _, e := range c.Links {
		for _, v := range [2]int32{e.Src, e.Dst} {
			at[v] = algorithms.Edge{Src: v, Dst: v, Capacity: at[v].Capacity + e.Capacity}
		}
	}
	at = largestFirst(slices.DeleteFunc(at, func(e algorithms.Edge) bool { return e.Capacity == 0 }))
	return pairTable{Title: "Nodes with the most crossing capacity", Amount: "Capacity", Nodes: true, Rows: s.pairRows(c, at, c.Capacity)}
}

func (s *subject) pairRows(c *cut, edges []algorithms.Edge, sum float64) (rows []pairRow) {
	at := func(v int32) end { return end{s.name(v), partClass(c.Part[v])} }
	for _, e := range edges[:min(len(edges), maxRows)] {
		if c.Part[e.Src] > c.Part[e.Dst] {
			e.Src, e.Dst = e.Dst, e.Src
		}
		rows = append(rows, pairRow{
			From: at(e.Src), To: at(e.Dst), Amount: words.Number(e.Capacity),
			Share: percent(share(e.Capacity, sum)), Bar: int(100 * share(e.Capacity, edges[0].Capacity)),
		})
	}
	return rows
}

// partRows describes the first parts of a cut.
func (s *subject) partRows(c *cut) []partRow {
	shown := min(c.numbered(), maxPartRows)
	counts, names := make([]int, shown), make([][]string, shown)
	for v, p := range c.Part {
		if int(p) >= shown {
			continue
		}
		if counts[p]++; counts[p] <= maxExamples {
			names[p] = append(names[p], clip(s.ids.Text(int32(v)), 24))
		}
	}
	rows := make([]partRow, shown)
	for p, count := range counts {
		rows[p] = partRow{
			Name: fmt.Sprintf("Part %d", p), Class: partClass(int32(p)), Nodes: words.Number(float64(count)),
			Share: percent(float64(count) / float64(len(c.Part))), Examples: strings.Join(names[p], ", "),
		}
		if count > maxExamples {
			rows[p].Examples += ", …"
		}
		if c.problem.Needs == problems.Terminals && p < len(s.labels) {
			rows[p].Name += ": " + clip(s.labels[p], 24)
		}
		if c.problem.OfNodes && p == separatorPart {
			rows[p].Name += ": the separator"
		}
	}
	return slices.DeleteFunc(rows, func(r partRow) bool { return c.problem.OfNodes && r.Nodes == "0" })
}
