package report

import (
	"fmt"
	"math"
	"strconv"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/problems"
	"github.com/cutsql/cutsql/internal/words"
)

// list is a table with a name and some numbers in each row.
type list struct {
	Title, Head   string
	Columns       []string // of the numbers
	Rows          []listRow
	Note, Command string
}

type listRow struct {
	Class, Name string // the class is that of a swatch, if there is one
	Numbers     []string
}

func (l *list) add(class, name string, numbers ...string) {
	l.Rows = append(l.Rows, listRow{class, name, numbers})
}

// rest says how many of so many rows the list leaves out, if any.
func (l *list) rest(rows int) {
	if rows > len(l.Rows) {
		l.Note = fmt.Sprintf("And %s more. %s", words.Number(float64(rows-len(l.Rows))), l.Note)
	}
}

func first[T any](rows []T) []T { return rows[:min(len(rows), maxRows)] }

// atLeast and atMost round a rate outwards, as the verdict does.
func atLeast(rate *float64) string {
	if rate == nil {
		return bound(nil)
	}
	return bound(new(*rate * (1 + 1e-9)))
}

func atMost(rate float64) string {
	if rate == 0 {
		return "0"
	}
	return words.Ceiling(rate * (1 - 1e-9))
}

// routing names the traffic that a cut's loads are of.
func routing(c *cut) string {
	if c.Scenario != nil {
		return fmt.Sprintf("one routing of %s times the matrix %s", atLeast(c.RateAtLeast), clip(*c.Scenario, 40))
	}
	return fmt.Sprintf("one routing of %s times the demands", atLeast(c.RateAtLeast))
}

func (s *subject) hottestList(c *cut) list {
	l := list{
		Title: "The hottest links", Head: "Link", Columns: []string{"Load", "Capacity", "Utilisation"},
		Note:    "In " + routing(c) + ". Another may fill other links.",
		Command: fmt.Sprintf("%s hottest_links --param cut=%d", s.query, c.ID),
	}
	for _, e := range first(c.hottest()) {
		l.add("key "+heatClass(e.utilisation()), s.pair(c.oneWay(), e.Edge), words.Number(e.load), words.Number(e.Capacity), percent(e.utilisation()))
	}
	return l
}

// upgrade is the plan of --upgrade-to.
type upgrade struct {
	Verdict string
	Drawing *drawing // nil if the cut's own drawing shows the plan
	Lists   []list
}

func (s *subject) upgrade(c *cut) *upgrade {
	if c.UpgradeTo == nil || c.UpgradeCost == nil || c.UpgradeAtLeast == nil {
		return nil
	}
	plan, priced := c.plan(), false
	added := make([]algorithms.Edge, len(plan))
	for i, e := range plan {
		added[i], priced = algorithms.Edge{Src: e.Src, Dst: e.Dst, Capacity: e.added}, priced || math.Abs(e.cost-e.added) > 1e-9*e.added
	}
	u := &upgrade{Verdict: problems.Upgrade(&c.Cut, added)}
	if len(plan) == 0 {
		return u
	}
	l := list{Title: "Capacity to add", Head: "Link", Columns: []string{"Capacity", "Add", "Cost"}, Command: fmt.Sprintf("%s upgrades --param cut=%d", s.query, c.ID)}
	if !priced {
		l.Columns = l.Columns[:2]
	}
	for _, e := range first(plan) {
		l.add("", s.pair(c.oneWay(), e.Edge), []string{words.Number(e.Capacity), e.addition(), words.Number(e.cost)}[:len(l.Columns)]...)
	}
	l.rest(len(plan))
	u.Lists = []list{l}
	return u
}

func (l link) addition() string { return "+" + problems.Enough(l.added) }

func (s *subject) movesList(c *cut) list {
	moves := c.moves()
	l := list{
		Title: words.Count(len(moves), "node") + " to move", Head: "Node", Columns: []string{"From part", "To part", "Weight"},
		Command: fmt.Sprintf("%s moves --param cut=%d", s.query, c.ID),
	}
	for _, m := range first(moves) {
		l.add(partClass(m.To), s.name(m.Node), strconv.Itoa(int(m.From)), strconv.Itoa(int(m.To)), words.Number(m.Weight))
	}
	if fresh := len(c.Evidence.Moves) - len(moves); fresh > 0 {
		l.Note = "Besides, it places " + words.Count(fresh, "node") + " that the start does not list."
	}
	l.rest(len(moves))
	return l
}

func (s *subject) separatorList(c *cut) list {
	nodes := c.separator()
	l := list{Title: words.Count(len(nodes), "node") + " to remove", Head: "Node"}
	if s.input != nil {
		l.Columns = []string{"Weight"}
	}
	for _, v := range first(nodes) {
		if l.add(partClass(separatorPart), s.name(v)); s.input != nil {
			l.Rows[len(l.Rows)-1].Numbers = []string{words.Number(s.input.WeightOf(v))}
		}
	}
	l.rest(len(nodes))
	return l
}
