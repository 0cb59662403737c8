package report

import (
	"fmt"
	"strings"

	"github.com/cutsql/cutsql/internal/app/report/layout"
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/words"
)

const (
	maxNotes        = 10
	maxAlternatives = 20 // listed for one problem
)

// section is what section.html shows of one graph.
type section struct {
	Name, Facts string
	Named       bool // the name is the user's
	Ranked      bool // the run asked for alternatives
	Warning     string
	Notes       []string
	LinksID     string
	Links       stroke
	Problems    []problem
}

// problem is a best cut and its alternatives.
type problem struct {
	Name, Question string
	Best           view
	Alternatives   []view
	Unlisted       int
}

// view is one cut. An alternative that is not drawn has no Parts.
type view struct {
	*model.Cut
	Verdict, Proof string
	Query          string // the start of a command that queries the database
	Figures        []figure
	Proven         float64 // the bound in per cent of the objective
	Against        string  // how it compares with the best cut
	Names          string  // of its largest links

	Drawing, CloseUp *drawing
	Tables           []pairTable
	PartRows         []partRow
	UnlistedParts    int
}

type figure struct{ Name, Value string }

// question is empty for a problem that this version does not know.
func question(c *model.Cut) string {
	if p, err := problems.Named(c.Problem); err == nil {
		return p.Question
	}
	return ""
}

// composer holds what the views of one graph share.
type composer struct {
	*subject
	overview   *overview // nil if the graph cannot be drawn
	neighbours [][]layout.Link
}

func (s *subject) section() section {
	out := section{
		Name: clip(s.graph.Name, 80), Named: s.named(), Ranked: s.ranked(),
		Warning: s.warning, LinksID: fmt.Sprintf("links-%d", s.cuts[0].ID),
		Facts: fmt.Sprintf("%s · %s · run %d · %s", words.Count(s.graph.Nodes, "node"), words.Count(s.graph.Edges, "link"),
			s.run.ID, strings.NewReplacer("T", " ", "Z", " UTC").Replace(s.run.StartedAt)),
	}
	for note := range strings.Lines(s.graph.Notes) {
		if len(out.Notes) < maxNotes {
			out.Notes = append(out.Notes, clip(strings.TrimSpace(note), 400))
		}
	}
	m := composer{subject: s, overview: newOverview(s, out.LinksID)}
	if m.overview != nil {
		out.Links = m.overview.links()
	}
	if s.input != nil {
		m.neighbours = s.outline().Adjacency()
	}
	for i := range s.cuts {
		c, last := &s.cuts[i], len(out.Problems)-1
		if last < 0 || out.Problems[last].Name != c.Problem {
			out.Problems = append(out.Problems, problem{Name: c.Problem, Question: question(c), Best: m.view(c)})
		} else if p := &out.Problems[last]; len(p.Alternatives) < maxAlternatives {
			p.Alternatives = append(p.Alternatives, m.view(c).against(p.Best.Objective))
		} else {
			p.Unlisted++
		}
	}
	return out
}

func (m composer) view(row *model.Cut) view {
	v := view{Cut: row, Verdict: "A cut of capacity " + words.Number(row.Capacity) + ".", Proof: problems.Proof(row), Query: m.query}
	if row.Gap != nil {
		v.Proven = float64(int(1000 / *row.Gap)) / 10
	}
	for _, c := range m.drawn {
		if c.ID == row.ID {
			m.fill(&v, c)
		}
	}
	return v
}

func (v view) against(best float64) view {
	if v.Objective == best {
		v.Against = "as good as the best"
	} else if best > 0 {
		v.Against = words.Number(v.Objective/best) + " × the best"
	}
	return v
}

func (m composer) fill(v *view, c *cut) {
	v.Verdict = problems.Verdict(&c.Cut)
	if name := c.problem.Objective; c.problem.Ratio {
		v.Figures = append(v.Figures, figure{strings.ToUpper(name[:1]) + name[1:], words.Number(c.Objective)})
	}
	v.Figures = append(v.Figures, figure{"Crossing links", words.Number(float64(len(c.Links)))}, figure{"Their capacity", words.Number(c.Capacity)})
	v.Tables = []pairTable{m.pairs(c, "link", "Capacity", c.Links)}
	if demands := m.crossingDemands(c); len(demands) > 0 {
		v.Tables = append(v.Tables, m.pairs(c, "demand", "Demand", demands))
		v.Figures = append(v.Figures, figure{"Crossing demand", words.Number(total(demands))})
	} else if len(c.Links) > maxRows && c.Capacity > 0 {
		v.Tables = append(v.Tables, m.busiest(c))
	}
	if c.problem.Needs != problems.Demands {
		v.Figures = append(v.Figures, figure{"Lightest part", percent(c.Balance)})
	}
	v.Names = m.nameLinks(c.Links)
	v.PartRows = m.partRows(c)
	v.UnlistedParts = c.Parts - len(v.PartRows)
	if m.overview != nil {
		v.Drawing = m.overview.draw(c)
	}
	unnamed := m.ids.Len() > maxLabelled && len(c.Links) <= closeUpLinks
	if len(c.Links) > 0 && (m.overview == nil || unnamed) {
		v.CloseUp = m.closeUp(c, m.neighbours)
	}
}
