package feed

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/internal/rows"
	"github.com/cutsql/cutsql/internal/words"
)

// explain notes the columns that a user might expect to count, and that do not.
func (c *choice) explain() {
	var others, lengths, rivals []string
	for _, at := range c.unused() {
		if !slices.Contains(rowIDNames, c.plain[at]) && c.plain[at] != "" {
			others = append(others, c.names[at])
		}
		if slices.Contains(lengthNames, c.plain[at]) {
			lengths = append(lengths, c.names[at])
		} else if slices.Contains(usualNames(c.Kind)[rows.Amount], c.plain[at]) {
			rivals = append(rivals, c.names[at])
		}
	}
	if c.Kind == rows.Edges || c.Kind == rows.Demands {
		if c.is(rows.Amount, "weight") && c.Named[rows.Amount] == "" { // the least telling of the names
			for _, at := range c.qualified() {
				if !slices.Contains(rivals, c.names[at]) {
					rivals, c.guessed = append(rivals, c.names[at]), true
				}
			}
		}
		c.describe()
	}
	if c.Kind == rows.Edges {
		c.pointOutIdleLinks()
	}
	if c.Kind == rows.Demands && c.index[rows.Scenario] < 0 && !c.declined(rows.Scenario) {
		c.suggestScenarios(others)
	}
	noun, flag := c.Kind.Columns()[rows.Amount], c.flag(rows.Amount)
	switch chosen := c.index[rows.Amount]; {
	case c.Kind == rows.Terminals && c.index[rows.Label] < 0 && len(others) > 0:
		c.Note("no column is named label, so each node has its own; not used: %s", rows.List(others))
	case c.Kind == rows.Nodes && chosen < 0 && c.Named[rows.Amount] == "" && c.index[rows.X] < 0 && len(others) > 0:
		c.Note("no column is named weight, so every node weighs 1; not used: %s", rows.List(others))
	case c.Kind != rows.Edges && c.Kind != rows.Demands || c.Named[rows.Amount] != "":
	case chosen >= 0 && len(rivals) > 0:
		c.Note("took column %s for the %s, not %s; %s chooses", rows.Quote(c.names[chosen]), noun, rows.List(rivals), flag)
	case chosen < 0 && len(lengths) > 0:
		c.Note("did not use %s, since a cost or a length is no %s; every row counts as 1 unless %s names a column",
			rows.List(lengths), noun, flag)
	case chosen < 0 && len(others) > 0:
		c.Note("found no %s column, so every row counts as 1; %s can name one of %s", noun, flag, rows.List(others))
	}
	for i, constant := range c.Constants {
		if constant.Varies && c.free(c.own+i) && !slices.Contains(c.names[:c.own], constant.Name) && !c.declined(rows.Graph) {
			c.Note("read the folders of every %s together; --graph-col %[1]s makes a graph of each", rows.Quote(constant.Name))
		}
	}
}

// pointOutIdleLinks warns of the lines that a grid model lists as out of service.
func (c *choice) pointOutIdleLinks() {
	at := c.unusedNamed(serviceNames...)
	if at < 0 || c.Costly {
		return
	}
	if slices.ContainsFunc(c.profile(at).cells, func(cell string) bool { on, _ := rows.Text([]byte(cell)).Truth(); return !on }) {
		c.Reading("read the rows whose %s is 0 or false like the others; remove them if they are out of service", rows.Quote(c.names[at]))
	}
}

// suggestScenarios names a column that is likely to tell matrices apart. Failing
// that, it leaves the unused ones to be named if pairs turn out to recur.
func (c *choice) suggestScenarios(unused []string) {
	at := slices.IndexFunc(unused, func(name string) bool { return slices.Contains(scenarioNames, strings.TrimSuffix(plain(name), "id")) })
	if at < 0 {
		c.spare = unused
		return
	}
	c.Note("took the rows of every %s together; --scenario-col %s keeps a matrix for each", rows.Quote(unused[at]), words.Shell(unused[at]))
}

// couldBeAmounts reports whether a column has numbers that do not just name its rows.
func (c *choice) couldBeAmounts(at int) bool {
	name := c.plain[at]
	if name == "" || name == "name" || slices.Contains(rowIDNames, name) || strings.HasSuffix(strings.ToLower(c.names[at]), "_id") {
		return false
	}
	return c.couldBeNumbers(at) && (at > 0 || c.sample == nil || !c.profile(at).counter)
}

// describe says what was read, if a guess decided it or numbers that could be the amounts went unused.
func (c *choice) describe() {
	chosen := c.index[rows.Amount]
	if !c.guessed && (chosen >= 0 || c.Named[rows.Amount] != "") {
		return
	}
	label := func(at int) string {
		if c.unnamed && at < c.own {
			return "column " + c.names[at]
		}
		return words.Printable(c.names[at])
	}
	var unused []string
	for _, at := range c.unused() {
		if c.couldBeAmounts(at) {
			unused = append(unused, label(at))
		}
	}
	amount := "none, so 1"
	if chosen >= 0 {
		amount = label(chosen)
	}
	if lanes := c.index[rows.Lanes]; lanes >= 0 {
		amount += " × " + label(lanes)
	}
	line := fmt.Sprintf("ends: %s, %s; %s: %s", label(c.index[rows.Src]), label(c.index[rows.Dst]), c.Kind.Columns()[rows.Amount], amount)
	const most = 6
	if len(unused) > most+1 {
		unused = append(unused[:most], fmt.Sprintf("and %d more", len(unused)-most))
	}
	switch {
	case len(unused) > 0 && c.sample == nil:
		line += "; unused columns: " + strings.Join(unused, ", ")
	case len(unused) > 0:
		line += "; unused numbers: " + strings.Join(unused, ", ")
	case !c.guessed:
		return
	}
	c.Reading("%s", line)
}
