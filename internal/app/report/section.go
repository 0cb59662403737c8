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
	Scenarios      *scenarioView
}

// view is one cut. An alternative that is not drawn has no Parts.
type view struct {
	*model.Cut
	Verdict, Proof string
	Assumption     string // on which the verdict rests
	Query          string // the start of a command that queries the database
	Figures        []figure
	Proven         float64 // the bound in per cent of the objective
	Against        string  // how it compares with the best cut
	Names          string  // of its largest links

	Drawing, CloseUp *drawing
	Tables           []pairTable
	Lists            []list
	Upgrade          *upgrade
	PartRows         []partRow
	ExamplePart      int // whose members a command lists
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

func (s *subject) countLinks() string {
	switch s.cuts[0].Direction {
	case model.Duplex:
		return words.Count(s.graph.Edges, "duplex link")
	case model.Directed:
		return words.Count(s.graph.Edges, "pair") + " with a link one way or both"
	}
	return words.Count(s.graph.Edges, "link")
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
		Facts: fmt.Sprintf("%s · %s · run %d · %s", words.Count(s.graph.Nodes, "node"), s.countLinks(),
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
			if p := &out.Problems[last+1]; c.RateAtMost != nil {
				p.Scenarios = s.scenarioView(p.Best.Assumption)
			}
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
	for _, start := range []string{" This assumes that ", " The capacities of both directions "} {
		if at := strings.LastIndex(v.Verdict, start); at >= 0 && c.Rank == 1 {
			v.Verdict, v.Assumption = v.Verdict[:at], v.Verdict[at+1:]+v.Assumption
		}
	}
	v.Names, v.PartRows, v.ExamplePart = m.nameLinks(c), m.partRows(c), min(1, c.Parts-1)
	v.UnlistedParts = max(0, c.Parts-maxPartRows)
	switch {
	case c.problem.OfNodes:
		v.Figures = []figure{{"Nodes to remove", words.Number(float64(len(c.separator())))}, {"Their weight", words.Number(c.Objective)}}
		v.Lists, v.ExamplePart = []list{m.separatorList(c)}, separatorPart
	case c.Parts > 1:
		m.fillLinks(v, c)
	}
	if c.Moved != nil && c.StartCapacity != nil {
		v.Figures = append(v.Figures, figure{"The start's cut", words.Number(*c.StartCapacity)}, figure{"Its weight that moves", percent(*c.Moved)})
		v.Lists = append(v.Lists, m.movesList(c))
	}
	if c.routed() {
		v.Lists = append(v.Lists, m.hottestList(c))
	}
	if v.Upgrade = m.upgrade(c); m.overview != nil {
		v.Drawing = m.overview.draw(c)
		if v.Upgrade != nil && v.Upgrade.Lists != nil && v.Drawing.Tags == nil {
			v.Upgrade.Drawing = m.overview.drawPlan(c)
		}
	}
	unnamed := m.ids.Len() > maxLabelled && len(c.Links) <= closeUpLinks
	if len(c.Links) > 0 && (m.overview == nil || unnamed) {
		v.CloseUp = m.closeUp(c, m.neighbours)
	}
}

// fillLinks gives the figures and tables of what crosses.
func (m composer) fillLinks(v *view, c *cut) {
	if c.Rank == 1 && c.RateAtMost != nil {
		v.Figures = []figure{{"Rate at least", atLeast(c.RateAtLeast)}, {"Rate at most", atMost(*c.RateAtMost)}}
	}
	if name := c.problem.Objective; c.problem.Ratio {
		v.Figures = append(v.Figures, figure{strings.ToUpper(name[:1]) + name[1:], words.Number(c.Objective)})
	}
	v.Figures = append(v.Figures, figure{"Crossing links", words.Number(float64(len(c.Links)))}, figure{"Their capacity", words.Number(c.Capacity)})
	v.Tables = []pairTable{m.pairs(c, "link", "Capacity", c.Links)}
	if demands, where := m.crossingDemands(c); len(demands) > 0 {
		table := m.pairs(c, "demand", "Demand", demands)
		table.Title += where
		v.Tables = append(v.Tables, table)
		v.Figures = append(v.Figures, figure{"Crossing demand", words.Number(total(demands))})
	} else if len(c.Links) > maxRows && c.Capacity > 0 {
		v.Tables = append(v.Tables, m.busiest(c))
	}
	if c.problem.Needs != problems.Demands {
		v.Figures = append(v.Figures, figure{"Lightest part", percent(c.Balance)})
	}
}
